// The tables that bonded.kernel.as.ts reads. A row holds two successive terms of one kind and shape, one in each lane.
import { offsetsOf } from "../system/system.ts";
import { mapNodes } from "./maps.ts";
import { BONDED_KINDS, type BondedPotential, type BondedTerm, type Polynomial } from "./terms.ts";

const SHAPES: readonly BondedPotential["shape"][] = [
  "length",
  "morse",
  "inverse",
  "angle",
  "cosine",
  "restricted",
  "pair",
  "fourier",
  "dihedral",
  "map",
];
const ROW_WIDTH = 20;
const ENDS = [4, 12];

/** In the order of the kernel's totals. A pair's Coulomb energy follows its other. */
export const TOTALLED_KINDS = [...BONDED_KINDS, "cmap", "dihedralRestraint", "pair"] as const;

export interface PackedTerms {
  readonly rows: Int32Array;
  readonly curves: readonly number[];
  /** The first row of each template, and one more entry for the end. */
  readonly firstRow: readonly number[];
}

function goTogether(a: BondedTerm, b: BondedTerm | undefined): boolean {
  return a.kind === b?.kind && a.potential.shape === b.potential.shape && a.vectors.length === b.vectors.length;
}

function inRows(terms: readonly BondedTerm[]): BondedTerm[][] {
  const rows: BondedTerm[][] = [];
  for (let t = 0; t < terms.length; t += rows[rows.length - 1].length) {
    rows.push(terms.slice(t, goTogether(terms[t], terms[t + 1]) ? t + 2 : t + 1));
  }
  return rows;
}

class Curves {
  readonly values: number[] = [];
  private readonly starts = new Map<unknown, number>();

  /** Where the curve of these two potentials starts. The shorter of two polynomials is filled with zeros. */
  startOf(first: BondedPotential, second: BondedPotential): number {
    const [a, b] = [this.partsOf(first), this.partsOf(second)];
    const packed = a.numbers.flatMap((value, k) => [value, b.numbers[k]]);
    for (const [n, own] of a.polynomials.entries()) {
      const other = b.polynomials[n];
      const length = Math.max(own.length, other.length);
      packed.push(length, length);
      for (let k = 0; k < length; k++) packed.push(own[k] ?? 0, other[k] ?? 0);
    }
    return this.stored(packed.join(), () => packed);
  }

  private stored(key: unknown, make: () => readonly number[]): number {
    if (!this.starts.has(key)) {
      this.starts.set(key, this.values.length);
      for (const value of make()) this.values.push(value);
    }
    return this.starts.get(key) as number;
  }

  private partsOf(potential: BondedPotential): { numbers: number[]; polynomials: Polynomial[] } {
    const shape = SHAPES.indexOf(potential.shape);
    switch (potential.shape) {
      case "morse":
        return { numbers: [shape, potential.origin, potential.depth, potential.beta], polynomials: [] };
      case "pair":
        return { numbers: [shape, 0, potential.c6, potential.c12, potential.coulomb], polynomials: [] };
      case "dihedral":
        return { numbers: [shape, potential.origin, potential.stiffness, potential.play], polynomials: [] };
      case "map": {
        const { values } = potential;
        return {
          numbers: [shape, this.stored(values, () => [values.length, ...mapNodes(values), 0])],
          polynomials: [],
        };
      }
      case "cosine":
      case "fourier":
        return { numbers: [shape, 0], polynomials: [potential.p, potential.q] };
      case "restricted":
        return { numbers: [shape, 0], polynomials: [potential.p] };
      default:
        return { numbers: [shape, potential.origin], polynomials: [potential.p] };
    }
  }
}

export function packTerms(byTemplate: readonly (readonly BondedTerm[])[]): PackedTerms {
  const grouped = byTemplate.map(inRows);
  const firstRow = offsetsOf(grouped.map(({ length }) => length));
  const rows = new Int32Array(ROW_WIDTH * firstRow[grouped.length]);
  const curves = new Curves();
  for (const [index, terms] of grouped.flat().entries()) {
    // A lone term fills the other lane too, where it does not count.
    const [first, second = first] = terms;
    const start = ROW_WIDTH * index;
    const curve = curves.startOf(first.potential, second.potential);
    rows.set([TOTALLED_KINDS.indexOf(first.kind), first.vectors.length, terms.length, curve], start);
    rows.set(first.vectors.flat(), start + ENDS[0]);
    rows.set(second.vectors.flat(), start + ENDS[1]);
  }
  return { rows, curves: curves.values, firstRow };
}
