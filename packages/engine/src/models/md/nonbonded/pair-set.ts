import type { NonbondedParameters } from "../description.ts";
import type { ForceContext } from "../force-term.ts";
import type { Screening } from "./electrostatics/method.ts";
import type { KernelBox } from "./kernel/kernel-box.ts";
import type { PairKernel } from "./kernel/pair-kernel.ts";
import type { Particles } from "./kernel/particles.ts";

/** What the searched pairs and the special pairs are both built from. */
export interface PairContext extends ForceContext {
  readonly forceField: NonbondedParameters;
  readonly screening: Screening;
  readonly box: KernelBox;
  /** Whether any cutoff group has several atoms. The groups' centres then decide what is within the cutoff. */
  readonly grouped: boolean;
  /** Whether tallies will ask for the electric potential and field. */
  readonly isProbed: boolean;
  /** Only the special pairs act. */
  readonly areMoleculesAlone?: boolean;
}

/** A kernel whose energy is the electric potential at one side of each pair. */
export interface Probe {
  readonly side: 0 | 1;
  readonly kernel: PairKernel;
}

/** Kernels, and the particles that they read and write. */
export interface PairSet {
  readonly particles: readonly Particles[];
  readonly kernels: readonly PairKernel[];
  readonly probes: readonly Probe[];
}
