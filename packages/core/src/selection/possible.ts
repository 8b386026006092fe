// What can be said about a selection from the topology alone, in three-valued logic.
import { describePlace, InputError, quote } from "../errors.ts";
import type { StuntDoubleKind, StuntDoubles } from "../stunt-doubles.ts";
import { listNames, nearestName } from "../suggest.ts";
import { warn } from "../warnings.ts";
import { fitsLabel, knownLabels } from "./labels.ts";
import { hasName, selectableNames } from "./names.ts";
import { holds, kindValue } from "./properties.ts";
import { type Expression, type LabelExpression, type NameExpression, operandsOf, type Source } from "./syntax.ts";

const NEVER = 0;
const MAYBE = 0.5;
const ALWAYS = 1;

/** In a structure file there may be fewer, since bonds join its residues. */
function moleculeCount({ topology }: StuntDoubles): number | undefined {
  return topology.components.length ? topology.components.reduce((total, { count }) => total + count, 0) : undefined;
}

function verdict(node: Expression, operands: number[][], kind: StuntDoubleKind, k: number, all: StuntDoubles): number {
  switch (node.kind) {
    case "all":
      return ALWAYS;
    case "none":
      return NEVER;
    case "name":
      return Number(hasName(node, kind));
    case "molecules":
      return node.from < Math.min(node.to, moleculeCount(all) ?? Infinity) ? MAYBE : NEVER;
    case "compare": {
      const value = kindValue(node.property, kind, all.topology);
      return value === undefined || Number.isNaN(value) ? MAYBE : Number(holds(node, value));
    }
    case "label":
    case "class":
    case "resid":
      return MAYBE;
    case "hull":
      return (node.operands.length > 0 ? operands[0][k] !== NEVER : !kind.member) ? MAYBE : NEVER;
    case "same":
    case "bonded":
    case "within":
      return operands[0].some(Boolean) ? MAYBE : NEVER;
    case "not":
      return ALWAYS - operands[0][k];
    case "and":
      return operands.reduce((least, each) => Math.min(least, each[k]), ALWAYS);
    case "or":
      return operands.reduce((most, each) => Math.max(most, each[k]), NEVER);
  }
}

interface Findings {
  /** A name that nothing has. */
  readonly unknown?: NameExpression;
  /** How many there are, where a frame has shown that. */
  readonly molecules?: number;
}

function whatExists(all: StuntDoubles, { unknown, molecules: counted }: Findings): string {
  const names = selectableNames(all.kinds);
  const nearest = unknown && nearestName(unknown.name, names);
  const numbers = all.topology.atomTypes.flatMap(({ number }) => (number === undefined ? [] : String(number)));
  const molecules = counted ?? (all.topology.hierarchy ? undefined : moleculeCount(all));
  return [
    nearest && `Did you mean ${quote(nearest)}?`,
    `The names here are: ${listNames(names)}.`,
    numbers.length && `The type numbers are: ${listNames(numbers)}.`,
    molecules && `Molecules run from 0 to ${molecules - 1}.`,
    counted && all.topology.hierarchy && "Residues are selected by resid.",
  ]
    .filter(Boolean)
    .join(" ");
}

export function neverMatches({ text, place }: Source, all: StuntDoubles, findings: Findings): InputError {
  const { unknown } = findings;
  const cause = unknown ? `: nothing is named ${quote(unknown.name)}` : "";
  return new InputError(place, `the selection ${quote(text)} can never match${cause}`, whatExists(all, findings));
}

const NAMING_REMEDY = "Name a structure that has them, such as a PDB file, with --topology.";

/** What is wrong with the labels of a node, if one of them fits nothing. */
function labelFault({ field, patterns }: LabelExpression, all: StuntDoubles) {
  const known = knownLabels(field, all);
  const unknown = patterns.filter((pattern) => !known.some((label) => fitsLabel(field, pattern, label)));
  if (unknown.length === 0) return undefined;
  const listed = known.filter((label) => label !== "");
  return {
    problem: `nothing has the ${field} ${quote(unknown[0].text)}`,
    remedy: listed.length ? `Those here are: ${listNames(listed)}.` : `This trajectory has none. ${NAMING_REMEDY}`,
    fitsNothing: unknown.length === patterns.length,
  };
}

/** Without this, "not water" would keep the water of an XYZ file in silence. */
function requireResidues(nodes: readonly Expression[], { topology }: StuntDoubles, { place }: Source): void {
  const node = nodes.find((each) => each.kind === "class");
  if (!node || topology.hierarchy || topology.components.length > 0) return;
  throw new InputError(
    place,
    `"${node.name}" needs residues or molecules, and this trajectory names none`,
    NAMING_REMEDY,
  );
}

/** Refuses a selection that no frame could satisfy, and warns of a name that nothing has. Operands come first. */
export function checkPossible(nodes: readonly Expression[], all: StuntDoubles, source: Source): void {
  const verdicts = new Map<Expression, number[]>();
  const never = (node: Expression): boolean => !verdicts.get(node)?.some(Boolean);
  requireResidues(nodes, all, source);
  const faults = [];
  for (const node of nodes) {
    const fault = node.kind === "label" ? labelFault(node, all) : undefined;
    if (fault) faults.push(fault);
    const operands = operandsOf(node).map((each) => verdicts.get(each) as number[]);
    verdicts.set(
      node,
      all.kinds.map((kind, k) => (fault?.fitsNothing ? NEVER : verdict(node, operands, kind, k, all))),
    );
  }
  const unknown = nodes.filter((node) => node.kind === "name").find(never);
  if (never(nodes[nodes.length - 1])) {
    const fault = faults.find(({ fitsNothing }) => fitsNothing);
    throw fault ? new InputError(source.place, fault.problem, fault.remedy) : neverMatches(source, all, { unknown });
  }
  for (const { problem, remedy } of faults) warn(`${describePlace(source.place)}: ${problem}. ${remedy}`);
  if (unknown)
    warn(`${describePlace(source.place)}: nothing is named ${quote(unknown.name)}. ${whatExists(all, { unknown })}`);
}
