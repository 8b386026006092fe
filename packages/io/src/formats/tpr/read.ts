// The topology in GROMACS's run input. The coordinates and settings behind it are not read.
import { type AtomType, elementOfNumber, guessElement, InputError } from "@simpipe/core";
import type { ByteSource } from "../../bytes/source.ts";
import { ByteReader } from "../binary/reader.ts";
import { type ListedAtom, type Structure, structureOf } from "../residues.ts";
import { EndOfInput } from "../text/rows.ts";
import { Fields } from "./fields.ts";
import { BONDING, type InteractionKind, interactionKinds } from "./interactions.ts";

type Bond = readonly [number, number];

interface MoleculeType {
  readonly name: string;
  readonly atoms: readonly { readonly type: AtomType; readonly residue: number }[];
  readonly residues: readonly { readonly name: string; readonly number: number; readonly insertion: string }[];
  readonly bonds: readonly Bond[];
}

interface MoleculeBlock {
  readonly type: MoleculeType;
  readonly count: number;
}

async function skipParameters(fields: Fields, kinds: readonly InteractionKind[]): Promise<void> {
  const _atomTypes = await fields.count();
  const used = await fields.list(() => fields.oneOf(kinds));
  // The power of the repulsion is always in double precision, and the scale of 1-4 charges is a real.
  await fields.reader.skip(8 + fields.realBytes);
  await fields.reader.skip(used.reduce((sum, { reals, integers }) => sum + reals * fields.realBytes + 4 * integers, 0));
}

/** Each kind has a list, in which an interaction is the index of its parameters and then its atoms. */
async function readBonds(fields: Fields, kinds: readonly InteractionKind[], atoms: number): Promise<Bond[]> {
  const bonds: Bond[] = [];
  for (const { name } of kinds) {
    const list = await fields.integers(await fields.count());
    const partners = name === "settle" ? 2 : Number(BONDING.includes(name));
    for (let at = 0; partners > 0 && at < list.length; at += 2 + partners) {
      for (let k = 0; k < partners; k++) bonds.push([list[at + 1], list[at + 2 + k]]);
    }
  }
  if (bonds.every((ends) => ends.every((atom) => atom >= 0 && atom < atoms))) return bonds;
  throw fields.reader.damaged("a bond names an atom that does not exist");
}

async function readAtom(fields: Fields, residues: number) {
  // The other two are those of state B.
  const [mass, charge] = await fields.reals(4);
  const _types = await fields.repeat(2, () => fields.small(2));
  const _particleKind = await fields.count();
  const residue = await fields.count(residues - 1);
  return { mass, charge, residue, atomicNumber: await fields.reader.int32() };
}

async function readMoleculeType(
  fields: Fields,
  symbols: readonly string[],
  kinds: readonly InteractionKind[],
): Promise<MoleculeType> {
  const symbol = (): Promise<string> => fields.oneOf(symbols);
  const name = await symbol();
  const atomCount = await fields.count();
  const residueCount = await fields.count();
  const listed = await fields.repeat(atomCount, () => readAtom(fields, residueCount));
  const [names, types] = await fields.repeat(3, () => fields.repeat(atomCount, symbol));
  const residues = await fields.repeat(residueCount, async () => ({
    name: await symbol(),
    number: await fields.reader.int32(),
    insertion: String.fromCharCode(await fields.small(1)).replace(/[\0 ]/, ""),
  }));
  const bonds = await readBonds(fields, kinds, atomCount);
  const chargeGroups = await fields.count();
  await fields.reader.skip(4 * (chargeGroups + 1));
  const [exclusionLists, exclusions] = await fields.repeat(2, () => fields.count());
  await fields.reader.skip(4 * (exclusionLists + 1 + exclusions));
  const atoms = listed.map(({ mass, charge, residue, atomicNumber }, k) => {
    const element = elementOfNumber(atomicNumber)?.symbol ?? guessElement([names[k], types[k]], mass);
    return { type: { name: names[k], baseTypes: [types[k]], element, mass, charge }, residue };
  });
  return { name, atoms, residues, bonds };
}

async function readBlock(fields: Fields, types: readonly MoleculeType[]): Promise<MoleculeBlock> {
  const type = await fields.oneOf(types);
  const [count] = await fields.repeat(2, () => fields.count());
  // The reference positions of restraints, in states A and B.
  await fields.repeat(2, async () => fields.skipReals(3 * (await fields.count())));
  return { type, count: type.atoms.length > 0 ? count : 0 };
}

/** As in GROMACS's own output, molecules of one residue count on from the highest number in a longer one. */
function structureOfBlocks(blocks: readonly MoleculeBlock[]): Structure {
  const atoms: ListedAtom[] = [];
  const bonds: Bond[] = [];
  const inChains = blocks.flatMap(({ type }) => (type.residues.length > 1 ? type.residues : []));
  let lastNumber = inChains.reduce((highest, { number }) => Math.max(highest, number), 0);
  for (const { type: molecule, count } of blocks) {
    const isLone = molecule.residues.length === 1;
    for (let copy = 0; copy < count; copy++) {
      if (isLone) lastNumber++;
      for (const [a, b] of molecule.bonds) bonds.push([atoms.length + a, atoms.length + b]);
      for (const { type, residue } of molecule.atoms) {
        const { name, number, insertion } = molecule.residues[residue];
        const residueNumber = `${isLone ? lastNumber : number}${insertion}`;
        atoms.push({ type, residueName: name, residueNumber, chain: "", segment: molecule.name });
      }
    }
  }
  return structureOf(atoms, bonds);
}

async function readStructure(fields: Fields): Promise<Structure> {
  const atoms = await fields.readOpening();
  const kinds = interactionKinds(fields.version);
  const symbols = await fields.list(() => fields.text());
  const _title = await fields.oneOf(symbols);
  await skipParameters(fields, kinds);
  const types = await fields.list(() => readMoleculeType(fields, symbols, kinds));
  const blocks = await fields.list(() => readBlock(fields, types));
  const found = blocks.reduce((sum, { type, count }) => sum + count * type.atoms.length, 0);
  if (found !== atoms || (await fields.count()) !== atoms) {
    throw fields.reader.damaged(`the molecules do not add up to ${atoms} atoms`);
  }
  return structureOfBlocks(blocks);
}

export async function readTprTopology(source: ByteSource): Promise<Structure> {
  const reader = new ByteReader(source);
  try {
    return await readStructure(new Fields(reader));
  } catch (error) {
    if (!(error instanceof EndOfInput)) throw error;
    throw new InputError({ file: source.name }, "the input ended early, inside its topology", "Copy the file again.");
  } finally {
    await reader.close();
  }
}
