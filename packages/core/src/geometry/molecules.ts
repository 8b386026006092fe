// What holds together: the molecules that the source defines, joined wherever a bond runs between two of them.
import { type Column, type Frame, isSameColumn, NO_OBJECTS } from "../frame.ts";
import { polymerBonds } from "../residues.ts";
import type { StuntDoubles } from "../stunt-doubles.ts";
import { bondsAmong } from "./bonds.ts";

/** Only a topology with molecule templates gives the same StuntDoubles again. */
const known = new WeakMap<StuntDoubles, { links: Column | undefined; bonds: Int32Array }>();

/** The listed bonds and those along polymer chains, as pairs of StuntDoubles. Do not change them. */
export function holdingBonds(all: StuntDoubles, frame: Frame): Int32Array {
  const { links } = frame.columns;
  const before = known.get(all);
  if (before && isSameColumn(before.links, links)) return before.bonds;
  const everything = new Int32Array(all.count).map((_, index) => index);
  const bonds = Int32Array.from([...bondsAmong(all, frame, everything), ...polymerBonds(all)]);
  known.set(all, { links, bonds });
  return bonds;
}

const numbered = new WeakMap<Int32Array, Int32Array>();

/** `all.molecule`, except for a structure file: there each residue has a template, and bonds join them into molecules. */
export function moleculeNumbers(all: StuntDoubles, frame: Frame): Int32Array {
  if (!all.topology.hierarchy) return all.molecule;
  const bonds = holdingBonds(all, frame);
  const numbers = numbered.get(bonds) ?? bondedMolecules(all, bonds);
  numbered.set(bonds, numbers);
  return numbers;
}

const joined = new WeakMap<StuntDoubles, { links: Column | undefined; all: StuntDoubles }>();

/** The same StuntDoubles, whose `molecule` is `moleculeNumbers`. That is worked out only if it is asked for. */
export function withJoinedResidues(all: StuntDoubles, frame: Frame): StuntDoubles {
  if (!all.topology.hierarchy) return all;
  // Without templates each frame has StuntDoubles of its own.
  if (all.topology.components.length === 0) return { ...all, molecule: moleculeNumbers(all, frame) };
  const { links } = frame.columns;
  const before = joined.get(all);
  if (before && isSameColumn(before.links, links)) return before.all;
  const bonded: Frame = { ...NO_OBJECTS, columns: links ? { links } : {} };
  let numbers: Int32Array | undefined;
  const made = {
    ...all,
    get molecule() {
      numbers ??= moleculeNumbers(all, bonded);
      return numbers;
    },
  };
  joined.set(all, { links, all: made });
  return made;
}

/** For each StuntDouble, the number of its molecule. They count from 0 in the order of their first atoms. */
export function bondedMolecules(all: StuntDoubles, bonds: Int32Array): Int32Array {
  const firstOfMolecule = new Map<number, number>();
  // A forest in which each StuntDouble points at an earlier one of its molecule, and the first at itself.
  const earlier = all.molecule.map((molecule, index) => {
    if (!firstOfMolecule.has(molecule)) firstOfMolecule.set(molecule, index);
    return firstOfMolecule.get(molecule) as number;
  });
  function firstOf(start: number): number {
    let index = start;
    while (earlier[index] !== index) {
      earlier[index] = earlier[earlier[index]];
      index = earlier[index];
    }
    return index;
  }
  for (let k = 0; k < bonds.length; k += 2) {
    const a = firstOf(bonds[k]);
    const b = firstOf(bonds[k + 1]);
    earlier[Math.max(a, b)] = Math.min(a, b);
  }
  const numbers = new Int32Array(all.count);
  let next = 0;
  for (let index = 0; index < all.count; index++) {
    numbers[index] = earlier[index] === index ? next++ : numbers[earlier[index]];
  }
  return numbers;
}
