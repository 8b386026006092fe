// Writes metadata back as text that needs no include, and that OpenMD reads too.
import { tryNumber } from "@simpipe/core";
import type { AtomDefinition, BondedDefinition, Keyword, MetaData, MoleculeDefinition } from "./types.ts";

/** A number that JavaScript writes as 1e-7 or 12 is one that OpenMD reads. */
function call(name: string, numbers: readonly number[] | undefined): string[] {
  return numbers?.length ? [`${name}(${numbers.join(", ")});`] : [];
}

function assignment({ key, text, quoted }: Omit<Keyword, "place">): string {
  const isBare = !quoted && (tryNumber(text) !== undefined || /^(true|false|\([^"]*\))$/.test(text));
  return `${key} = ${isBare ? text : `"${text.replace(/["\n]/g, " ")}"`};`;
}

const inline = (head: string, statements: readonly string[]): string => `${head}{ ${statements.join(" ")} }`;
const block = (head: string, lines: readonly string[]): string => [`${head}{`, ...lines].join("\n  ").concat("\n}");

function atomLine({ type, position, orientation, charge }: AtomDefinition, index: number): string {
  // OpenMD takes a charge only with a decimal point or an exponent.
  const charged = charge === undefined ? [] : [`charge(${Number.isInteger(charge) ? charge.toFixed(1) : charge});`];
  const named = assignment({ key: "type", text: type, quoted: true });
  return inline(`atom[${index}]`, [
    named,
    ...call("position", position),
    ...call("orientation", orientation),
    ...charged,
  ]);
}

function bondedLine(kind: string, { members, ghostVectorSource, override }: BondedDefinition): string {
  const atoms =
    kind === "inversion"
      ? [...call("center", members.slice(0, 1)), ...call("satellites", members.slice(1))]
      : call("members", members);
  const ghost = ghostVectorSource === undefined ? [] : [`ghostVectorSource = ${ghostVectorSource};`];
  return inline(kind, [...atoms, ...ghost, ...(override ? call(override.form, override.parameters) : [])]);
}

function moleculeBlock(molecule: MoleculeDefinition): string {
  return block("molecule", [
    assignment({ key: "name", text: molecule.name, quoted: true }),
    ...molecule.atoms.map(atomLine),
    ...molecule.bonds.map((bond) => bondedLine("bond", bond)),
    ...molecule.bends.map((bend) => bondedLine("bend", bend)),
    ...molecule.torsions.map((torsion) => bondedLine("torsion", torsion)),
    ...molecule.inversions.map((inversion) => bondedLine("inversion", inversion)),
    ...molecule.rigidBodies.map((body, index) => bondedLine(`rigidBody[${index}]`, body)),
    ...molecule.cutoffGroups.map((group) => bondedLine("cutoffGroup", group)),
    ...molecule.constraints.map(({ members, distance, printForce }) =>
      inline("constraint", [
        ...call("members", members),
        `constrainedDistance = ${distance};`,
        `printConstraintForce = ${printForce};`,
      ]),
    ),
    ...(molecule.constrainTotalCharge ? ["constrainTotalCharge = true;"] : []),
  ]);
}

export function formatMetaData({ molecules, components, keywords, blocks }: MetaData): string {
  const lastOfEach = new Map(keywords.map((keyword) => [keyword.key.toLowerCase(), keyword]));
  const componentLines = components.map(({ molecule, count, region }) =>
    block("component", [
      assignment({ key: "type", text: molecules[molecule].name, quoted: true }),
      `nMol = ${count};`,
      ...(region === undefined ? [] : [`region = ${region};`]),
    ]),
  );
  return [
    ...molecules.map(moleculeBlock),
    componentLines.join("\n"),
    [...lastOfEach.values()].map(assignment).join("\n"),
    ...blocks.map(({ name, keywords: own }) => block(name, own.map(assignment))),
  ].join("\n\n");
}
