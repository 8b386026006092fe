import { InputError, type Place, parseFlag, parseInteger, parseNumber, type Vec3, vectorAt } from "@simpipe/core";
import { type BondedKind, bondedFormNames, checkBondedForm } from "../force-field/bonded-forms.ts";
import { allowOnly, blocksNamed, findCall, inIndexOrder, requireCall, requireKeyword } from "./block-parts.ts";
import type { Block } from "./statements.ts";
import {
  type AtomDefinition,
  type AtomGroup,
  type BondedDefinition,
  type ConstraintDefinition,
  findKeyword,
  type MoleculeDefinition,
} from "./types.ts";

const PARTS = ["atom", "bond", "bend", "torsion", "inversion", "rigidBody", "cutoffGroup", "constraint"];
/** Old files state counts that the blocks now imply. */
const COUNTS = ["nAtoms", "nBonds", "nBends", "nTorsions", "nInversions", "nRigidBodies", "nCutoffGroups"];
const MEMBER_COUNTS = { bond: [2], bend: [3, 2], torsion: [4, 3] } as const;

function vectorIn(block: Block, name: string): Vec3 | undefined {
  const call = findCall(block, name, [3]);
  return call && vectorAt(call.numbers, 0);
}

function toAtom(block: Block): AtomDefinition {
  allowOnly(block, { keywords: ["type"], calls: ["position", "orientation", "charge"] });
  const { text: type, place } = requireKeyword(block, "type");
  const charge = findCall(block, "charge", [1])?.numbers[0];
  return { type, position: vectorIn(block, "position"), orientation: vectorIn(block, "orientation"), charge, place };
}

function groupOf(members: readonly number[], place: Place, atoms: number): AtomGroup {
  const wrong = members.find((atom) => !Number.isInteger(atom) || atom < 0 || atom >= atoms);
  if (wrong !== undefined) {
    throw new InputError(place, `the molecule has no atom ${wrong}`, `Its atoms are numbered from 0 to ${atoms - 1}.`);
  }
  if (new Set(members).size === members.length) return { members, place };
  throw new InputError(place, `(${members.join(", ")}) names an atom twice`, "Name each atom once.");
}

function membersOf(block: Block, atoms: number, counts?: readonly number[]): AtomGroup {
  const { numbers, place } = requireCall(block, "members", counts);
  return groupOf(numbers, place, atoms);
}

function overrideIn(block: Block, kind: BondedKind): Pick<BondedDefinition, "override"> {
  const call = bondedFormNames(kind)
    .map((form) => findCall(block, form))
    .find(Boolean);
  return { override: call && checkBondedForm(kind, call.name, call.numbers, call.place) };
}

function toBonded(block: Block, kind: keyof typeof MEMBER_COUNTS, atoms: number): BondedDefinition {
  const keywords = [kind === "bond" ? "bondOrder" : "ghostVectorSource"];
  allowOnly(block, { keywords, calls: ["members", ...bondedFormNames(kind)] });
  const group = { ...membersOf(block, atoms, MEMBER_COUNTS[kind]), ...overrideIn(block, kind) };
  const [full] = MEMBER_COUNTS[kind];
  if (group.members.length === full && !findKeyword(block.keywords, "ghostVectorSource")) return group;
  const { text, place } = requireKeyword(block, "ghostVectorSource");
  const ghostVectorSource = parseInteger(text, place, "ghostVectorSource");
  if (group.members.length < full && group.members.includes(ghostVectorSource)) return { ...group, ghostVectorSource };
  const remedy = `A ghost ${kind} has ${full - 1} members, and the source is one of them.`;
  throw new InputError(place, `atom ${text} cannot be the ghostVectorSource of this ${kind}`, remedy);
}

function toInversion(block: Block, atoms: number): BondedDefinition {
  allowOnly(block, { calls: ["center", "satellites", ...bondedFormNames("inversion")] });
  const { numbers, place } = requireCall(block, "center", [1]);
  const members = [...numbers, ...(findCall(block, "satellites", [3])?.numbers ?? [])];
  return { ...groupOf(members, place, atoms), ...overrideIn(block, "inversion") };
}

function toConstraint(block: Block, atoms: number): ConstraintDefinition {
  allowOnly(block, { keywords: ["constrainedDistance", "printConstraintForce"], calls: ["members"] });
  const { text, place } = requireKeyword(block, "constrainedDistance");
  const distance = parseNumber(text, place, "constrainedDistance");
  if (distance <= 0) throw new InputError(place, `constrainedDistance is ${text}`, "It must be above 0 (in Å).");
  const print = findKeyword(block.keywords, "printConstraintForce");
  const printForce = print ? parseFlag(print.text, print.place, print.key) : false;
  return { ...membersOf(block, atoms, [2]), distance, printForce };
}

function toGroups(blocks: readonly Block[], atoms: number): AtomGroup[] {
  const taken = new Set<number>();
  return blocks.map((block) => {
    allowOnly(block, { keywords: ["nMembers"], calls: ["members"] });
    const group = membersOf(block, atoms);
    const shared = group.members.find((atom) => taken.has(atom));
    if (shared !== undefined) {
      throw new InputError(group.place, `atom ${shared} is in a second ${block.name}`, "Keep it in only one.");
    }
    for (const atom of group.members) taken.add(atom);
    return group;
  });
}

/** A chain of atoms read backwards is the same chain. */
function withoutRepeats<T extends AtomGroup>(groups: T[], what: string): T[] {
  const seen = new Set<string>();
  for (const { members, place } of groups) {
    if (seen.has(members.join())) {
      throw new InputError(place, `the ${what} (${members.join(", ")}) is defined twice`, "Remove one of the two.");
    }
    seen.add(members.join()).add(members.toReversed().join());
  }
  return groups;
}

export function toMolecule(block: Block): MoleculeDefinition {
  allowOnly(block, { keywords: ["name", "constrainTotalCharge", ...COUNTS], blocks: PARTS });
  const atoms = inIndexOrder(blocksNamed(block, "atom")).map(toAtom);
  if (atoms.length === 0) throw new InputError(block.place, "this molecule has no atom", "Add an atom[0]{…} block.");
  const read = <T extends AtomGroup>(name: string, convert: (each: Block) => T): T[] =>
    withoutRepeats(blocksNamed(block, name).map(convert), name);
  const keepsCharge = findKeyword(block.keywords, "constrainTotalCharge");
  return {
    name: requireKeyword(block, "name").text,
    atoms,
    bonds: read("bond", (each) => toBonded(each, "bond", atoms.length)),
    bends: read("bend", (each) => toBonded(each, "bend", atoms.length)),
    torsions: read("torsion", (each) => toBonded(each, "torsion", atoms.length)),
    inversions: read("inversion", (each) => toInversion(each, atoms.length)),
    rigidBodies: toGroups(inIndexOrder(blocksNamed(block, "rigidBody")), atoms.length),
    cutoffGroups: toGroups(blocksNamed(block, "cutoffGroup"), atoms.length),
    constraints: read("constraint", (each) => toConstraint(each, atoms.length)),
    ...(keepsCharge && { constrainTotalCharge: parseFlag(keepsCharge.text, keepsCharge.place, keepsCharge.key) }),
    place: block.place,
  };
}
