import type { Communicator, KernelPool, Precision } from "@simpipe/compute";
import type { Box, Topology } from "@simpipe/core";
import type { Tally } from "./tally.ts";

/**
 * This rank's atoms, members of rigid bodies included, molecule after molecule and in each in the template's order.
 * The arrays lie in the pool's heap. Positions are in Å and are not wrapped.
 */
export interface Atoms {
  readonly count: number;
  readonly position: Float64Array;
  /** In kcal/(mol Å). */
  readonly force: Float64Array;
  /** Four values an atom, or none if no atom is directional. */
  readonly quaternion: Float64Array;
  /** In the lab frame, in kcal/mol. Three values an atom, or none if no atom is directional. */
  readonly torque: Float64Array;
}

/** Molecule m of the whole system belongs to rank m mod size. These arrays run over this rank's molecules. */
export interface OwnMolecules {
  readonly count: number;
  /** Index in `Topology.molecules`. */
  readonly template: Int32Array;
  /** Index in `Atoms` of its first atom, and one more entry for the end. */
  readonly firstAtom: Int32Array;
}

/** Charges that are coordinates of their own. All but `atoms` run over `Atoms`, and lie in the pool's heap. */
export interface FluctuatingCharges {
  /** Those of this rank's atoms that have one, in rising order. */
  readonly atoms: Int32Array;
  /** q, in e. */
  readonly charge: Float64Array;
  /** In e/fs. */
  readonly velocity: Float64Array;
  /** The atom's fixed charge, and that and q together. */
  readonly fixed: Float64Array;
  readonly total: Float64Array;
  /** ∂U/∂q, to which every term that involves charges adds. It means nothing for the other atoms. */
  readonly gradient: Float64Array;
}

/** What every term of the force field is built from. */
export interface ForceContext {
  readonly pool: KernelPool;
  readonly world: Communicator;
  readonly precision: Precision;
  readonly topology: Topology;
  readonly periodic: boolean;
  readonly molecules: OwnMolecules;
  readonly atoms: Atoms;
  /** Present on every rank if any atom type has a fluctuating charge. */
  readonly fluctuating?: FluctuatingCharges;
}

/** This rank's share of the totals. Terms add to it, and the caller sums over ranks. */
export interface ForceReport {
  /** In kcal/mol, under the name that the term has in a frame's stats. Every rank reports the same names. */
  readonly energies: Record<string, number>;
  /** Σ r ⊗ f over atoms, by rows, in kcal/mol: minus the energy's derivative by a strain of the atoms' positions. */
  readonly virial: Float64Array;
  /** The same of the bonded terms, which is kept apart. */
  readonly bondedVirial: Float64Array;
  /** Of an energy in the potential, by its name. Absent: 1. */
  readonly weights: Record<string, number>;
  /** If present, a term also gives each atom its share. */
  readonly tally?: Tally;
}

export interface ForceTerm {
  /** Adds to the atoms' forces and torques. They come out the same, bit for bit, with and without a `report`. */
  compute(box: Box, report?: ForceReport): void;
}

/** Of dynamics since the lists were built: its steps, and their time in fs. */
export type ListAge = { readonly steps: number; readonly time: number };

export const NEW_LISTS: ListAge = { steps: 0, time: 0 };

/** The atoms' positions and the box when neighbour lists were built. Sums run in list order, so rounding follows it. */
export interface ListOrigin {
  readonly position: Float64Array;
  readonly box: Box;
  readonly age: ListAge;
}

export interface NeighbourLists {
  /** Dynamics is about to take a step of `dt` fs. Lists may miss pairs only by the time that they serve. */
  noteStep(dt: number): void;
  /** The next `compute` builds the lists afresh. Done at each scheduled frame, which then needs no `listOrigin`. */
  forgetLists(): void;
  /** For the state of a frame off the schedule. */
  listOrigin(): ListOrigin;
  /** Builds the lists as they were. */
  restoreLists(origin: ListOrigin): void;
}
