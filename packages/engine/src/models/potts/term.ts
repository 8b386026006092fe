import type { Copy } from "./api.ts";
import type { LatticeCell } from "./cell.ts";

export interface LatticeCopy extends Copy {
  readonly gainer: LatticeCell | null;
  readonly loser: LatticeCell | null;
}

/** An energy term that is written in JavaScript. One that does work on the cells, as chemotaxis does, has no total. */
export interface Term {
  readonly name: string;
  change(copy: LatticeCopy): number;
  total?(): number;
}
