import type { Expression, Precision } from "@simpipe/compute";
import type { Vec3 } from "@simpipe/core";
import type { FluctuatingCharges, ForceContext, ForceTerm } from "../../force-term.ts";
import type { Cutoff } from "../potentials/truncation.ts";
import type { Separation } from "../site-pair.ts";

/** The dipole and quadrupole of one atom in the lab frame, in e Å and e Å². */
export interface Multipole {
  readonly atom: number;
  readonly dipole: Vec3;
  readonly quadrupole: readonly Vec3[];
}

/** The electric moments of this rank's atoms, for the terms that involve the whole box. */
export interface LabMoments {
  readonly charges: Float64Array;
  /** If present, the `charges` of these atoms change from call to call, and a term adds its ∂U/∂q. */
  readonly fluctuating?: Pick<FluctuatingCharges, "atoms" | "gradient">;
  /** Of the atoms that have any, as they are turned now. */
  multipoles(): Multipole[];
}

/** How Coulomb's law is damped, and where it ends. */
export interface Screening extends Cutoff {
  readonly electrostatics: ElectrostaticMethod;
  /** In 1/Å. Zero is undamped. */
  readonly alpha: number;
  /** Whether a lattice sum's real-space part is shifted to zero at the cutoff. */
  readonly shiftsRealSpace?: boolean;
  /** The error that a mesh may have, as ewaldTolerance. Zero for a method without one. */
  readonly tolerance: number;
  /** Of the medium beyond the cutoff. */
  readonly dielectric: number;
  readonly precision: Precision;
  /** The furthest that two interacting atoms may be apart, in Å. Beyond `radius` only with cutoff groups. */
  readonly furthest: number;
  /** Whether the Sutton-Chen density falls to zero where it ends. */
  readonly shiftsDensity: boolean;
}

/** What multiplies a contraction of two moments whose ranks add up to `rank`, of which `along` indices meet r̂. */
export type RadialFunction = (rank: number, along: number) => Expression;

/** What multiplies q², μ² and (tr Q)² + 2 Q:Q in an atom's energy with itself. */
export type SelfFactors = readonly [charge: number, dipole: number, quadrupole: number];

/** A way to sum the energy of charges and multipoles. It joins the list in index.ts. */
export interface ElectrostaticMethod {
  /** What a keyword may call it. The first is used in messages. */
  readonly names: readonly string[];
  readonly usesDielectric?: boolean;
  /** Its lattice sum is made on a mesh, which takes charges and no multipoles. */
  readonly hasMesh?: boolean;
  /** Between two sites within the cutoff. */
  direct(separation: Separation, screening: Screening): RadialFunction;
  /** What stands in for 1/r between two sites that are excluded from each other. Absent: nothing. */
  indirect?(separation: Separation, screening: Screening): Expression;
  selfFactors(screening: Screening): SelfFactors;
  /** An atom's charge counts in its self energy together with those of the atoms that it is excluded from. */
  readonly selfCountsExcluded?: boolean;
  /**
   * The smooth part of the sum over all atoms and images. A method that has one is always damped, and its `indirect`
   * takes back, at any distance, the share of a pair that is scaled or excluded.
   */
  latticeSum?(context: ForceContext, moments: LabMoments, screening: Screening): ForceTerm;
}
