// Each atom's share of the energy and the virial, which force terms add to when a report carries a tally.
import type { Vec3 } from "@simpipe/core";

/** The energy and a metal's density are always tallied. */
export interface TallyRequest {
  readonly virial?: boolean;
  readonly flux?: boolean;
  /** The electric potential and field. */
  readonly probes?: boolean;
  /** 1 for each of this rank's atoms that counts for `selectionEnergy`, and otherwise 0. */
  readonly selected?: Float64Array;
}

/** Adds factor × a ⊗ b to an atom's tensor, if such tensors are wanted. */
export function addOuterAt(tensors: Float64Array, atom: number, factor: number, a: Vec3, b: Vec3): void {
  if (tensors.length === 0) return;
  for (let row = 0; row < 3; row++) {
    for (let column = 0; column < 3; column++) tensors[9 * atom + 3 * row + column] += factor * a[row] * b[column];
  }
}

/** Arrays over this rank's atoms, in kcal/mol, Å and e. One that was not asked for is empty. Tensors go by rows. */
export class Tally {
  readonly request: TallyRequest;
  /** Uᵢ, of what acts between atoms. A term of n atoms gives each 1/n. */
  readonly energy: Float64Array;
  /** Of fields and springs on atoms that act from outside. No heat carries it. */
  readonly outerEnergy: Float64Array;
  /** The same of springs on whole objects, over this rank's objects. */
  readonly objectEnergy: Float64Array;
  /** Of Σ r ⊗ f, shared like the energy. */
  readonly virial: Float64Array;
  /** Σⱼ (rᵢ − rⱼ) ⊗ −∂Uⱼ/∂rᵢ. Times the atom's velocity, it is the energy that its forces conduct. */
  readonly flux: Float64Array;
  /** The same of its torques, for its angular velocity. */
  readonly spinFlux: Float64Array;
  /** ∂U/∂q. */
  readonly potential: Float64Array;
  readonly field: Float64Array;
  /** ρ of a metal atom. */
  readonly density: Float64Array;
  /** This rank's share of all terms in which a selected atom takes part. */
  selectionEnergy = 0;

  constructor(count: number, objects: number, isDirectional: boolean, request: TallyRequest) {
    const array = (width: number, isWanted: boolean | undefined): Float64Array =>
      new Float64Array(isWanted ? width * count : 0);
    this.request = request;
    this.energy = array(1, true);
    this.outerEnergy = array(1, true);
    this.objectEnergy = new Float64Array(objects);
    this.virial = array(9, request.virial);
    this.flux = array(9, request.flux);
    this.spinFlux = array(9, request.flux && isDirectional);
    this.potential = array(1, request.probes);
    this.field = array(3, request.probes);
    this.density = array(1, true);
  }

  /** An energy of one atom alone. */
  addOwnEnergy(atom: number, energy: number): void {
    this.energy[atom] += energy;
    this.selectionEnergy += (this.request.selected?.[atom] ?? 0) * energy;
  }

  /** For a sum over pairs, in which the two tensors are the same. */
  addPairVirial(atom: number, entry: number, value: number): void {
    if (this.request.virial) this.virial[9 * atom + entry] += value;
    if (this.request.flux) this.flux[9 * atom + entry] += value;
  }

  /** A share of an energy that goes as 1/V. */
  addVolumeTerm(atom: number, energy: number, virial = energy): void {
    this.energy[atom] += energy;
    for (let entry = 0; entry < 9; entry += 4) this.addPairVirial(atom, entry, virial);
  }

  addProbe(atom: number, potential: number, field: Vec3): void {
    if (!this.request.probes) return;
    this.potential[atom] += potential;
    for (let axis = 0; axis < 3; axis++) this.field[3 * atom + axis] += field[axis];
  }

  /** Multiplies the energies and forces so far, as thermodynamic integration does. */
  weigh(weight: number): void {
    for (const values of [this.energy, this.outerEnergy, this.virial, this.flux, this.spinFlux]) {
      for (let i = 0; i < values.length; i++) values[i] *= weight;
    }
    this.selectionEnergy *= weight;
  }
}
