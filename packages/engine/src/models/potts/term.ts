import type { Copy } from "./api.ts";
import type { LatticeCell } from "./cell.ts";
import type { Kernel } from "./kernel/kernel.ts";
import { MEDIUM } from "./kernel/layout.as.ts";

export interface LatticeCopy extends Copy {
  readonly gainer: LatticeCell | null;
  readonly loser: LatticeCell | null;
}

/** An energy term. One that does work on the cells, as chemotaxis does, has no total. */
export interface Term {
  readonly name: string;
  /** The bit of a term that the kernel weighs. The sweep then never calls `change`. */
  readonly bit?: number;
  /** It takes the place of the kernel's Volume or Surface, whose name it has. */
  readonly replaces?: boolean;
  /** Comes before the attempts of a step, and before a single copy is weighed. */
  prepare?(): void;
  change(copy: LatticeCopy): number;
  total?(): number;
}

export function kernelTerm(kernel: Kernel, name: string, bit: number): Term {
  const change = ({ source, target, gainer, loser }: LatticeCopy): number =>
    kernel.termsChange(source, target, gainer?.slot ?? MEDIUM, loser?.slot ?? MEDIUM, bit);
  return { name, bit, change };
}
