import { BOLTZMANN_KCAL, type FluctuatingCharge } from "@simpipe/core";
import { BlowUp } from "../blow-up.ts";
import type { SystemDescription } from "../description.ts";
import type { FluctuatingCharges, ForceReport } from "../force-term.ts";
import { perAtom } from "../nonbonded/own-atoms.ts";
import type { System } from "../system/system.ts";
import { ChargeGroups } from "./groups.ts";

/** In e. No atom gains or loses as much, but a charge that has begun to run away soon does. */
const LARGEST_CHARGE = 5;

const REMEDY =
  "If dt is too long for the charges, lower it or raise their chargeMass. If atoms are too close for the hardness of " +
  "their charges, the energy has no minimum: move them apart, or keep charge within molecules by constrainTotalCharge.";

const METAL_REMEDY =
  "The energy of DREAM1 falls without limit as an atom gives up its last valence electrons, and some alloys have no " +
  "minimum before that. Lower dt, raise nValence, or use DREAM2, whose energy has a limit.";

/** This rank's fluctuating charges. Vectors have a value for each, in the order of `arrays.atoms`. */
export class Charges {
  readonly system: System;
  readonly arrays: FluctuatingCharges;
  readonly groups: ChargeGroups;
  readonly masses: Float64Array;
  /** In e: the most that a search may change a charge at a time, without stepping over its limit. */
  readonly longestMove: number;
  private readonly types: Int32Array;
  private readonly laws: readonly FluctuatingCharge[];
  /** For each atom type. In DREAM1 an atom must keep some of its valence electrons. */
  private readonly highest: readonly number[];
  private readonly level: (vector: Float64Array) => void;

  constructor(system: System, arrays: FluctuatingCharges, description: SystemDescription, byRegion: boolean) {
    const { topology, atoms } = system;
    const { atomTypes, readjustment } = description.nonbonded;
    const types = perAtom(
      system,
      new Int32Array(atoms.count),
      (template, atom) => topology.molecules[template].atoms[atom].type,
    );
    this.system = system;
    this.arrays = arrays;
    this.groups = new ChargeGroups(system, description, byRegion);
    this.types = arrays.atoms.map((atom) => types[atom]);
    this.laws = Array.from(this.types, (type) => atomTypes[type].fluctuatingCharge as FluctuatingCharge);
    this.masses = Float64Array.from(this.laws, ({ mass }) => mass);
    this.highest = atomTypes.map(({ eam, fluctuatingCharge }) => {
      const valence = eam && readjustment !== "DREAM2" ? fluctuatingCharge?.electrons?.valence : undefined;
      return Math.min(LARGEST_CHARGE, valence ?? Infinity);
    });
    this.longestMove = Math.min(...this.highest) / 10;
    this.level = this.groups.projection(this.masses.map(() => 1));
  }

  /** The values that an array over all atoms has for the charges. */
  taken(ofAtoms: Float64Array, vector = new Float64Array(this.masses.length)): Float64Array {
    const { atoms } = this.arrays;
    for (let n = 0; n < atoms.length; n++) vector[n] = ofAtoms[atoms[n]];
    return vector;
  }

  put(vector: Float64Array, ofAtoms: Float64Array): void {
    const { atoms } = this.arrays;
    for (let n = 0; n < atoms.length; n++) ofAtoms[atoms[n]] = vector[n];
  }

  /** Before the forces are found. */
  prepare(): void {
    const { atoms, charge, fixed, total, gradient } = this.arrays;
    this.checkLimits();
    total.set(fixed);
    for (let n = 0; n < atoms.length; n++) total[atoms[n]] += charge[atoms[n]];
    gradient.fill(0);
  }

  /** Σ cₙ qⁿ of each, by Horner's rule. */
  addSelfEnergies(report?: ForceReport): void {
    const { atoms, charge, gradient } = this.arrays;
    let sum = 0;
    for (let n = 0; n < atoms.length; n++) {
      const { selfEnergy } = this.laws[n];
      const q = charge[atoms[n]];
      let energy = 0;
      let slope = 0;
      for (let power = selfEnergy.length - 1; power >= 0; power--) {
        slope = slope * q + energy;
        energy = energy * q + selfEnergy[power];
      }
      gradient[atoms[n]] += slope;
      sum += energy;
      report?.tally?.addOwnEnergy(atoms[n], energy);
    }
    if (report) report.energies.electrostaticPotential = (report.energies.electrostaticPotential ?? 0) + sum;
  }

  /** ∂U/∂q, less its mean over each group: what is left to move charge. */
  freeGradient(): Float64Array {
    const gradient = this.taken(this.arrays.gradient);
    this.level(gradient);
    return gradient;
  }

  /** Over all ranks, in kcal/mol. */
  kineticEnergy(): number {
    const { atoms, velocity } = this.arrays;
    let twice = 0;
    for (let n = 0; n < atoms.length; n++) twice += this.masses[n] * velocity[atoms[n]] ** 2;
    return this.overRanks(twice / 2);
  }

  temperatureOf(kineticEnergy: number): number {
    return (2 * kineticEnergy) / (Math.max(1, this.groups.degreesOfFreedom) * BOLTZMANN_KCAL);
  }

  overRanks(own: number): number {
    const total = Float64Array.of(own);
    this.system.world.sum(total);
    return total[0];
  }

  /** All ranks throw alike. */
  private checkLimits(): void {
    const { world, topology } = this.system;
    const { atoms, charge } = this.arrays;
    const culprit = Float64Array.of(-1);
    for (let n = 0; n < atoms.length; n++) {
      const q = charge[atoms[n]];
      if (!(q > -LARGEST_CHARGE && q < this.highest[this.types[n]])) culprit[0] = Math.max(culprit[0], this.types[n]);
    }
    world.max(culprit);
    const [type] = culprit;
    if (type < 0) return;
    const problem = `the fluctuating charges ran away: that of an atom of type ${topology.atomTypes[type].name}`;
    const valence = this.highest[type];
    if (valence === LARGEST_CHARGE) throw new BlowUp(`${problem} is beyond ±${LARGEST_CHARGE} e`, REMEDY);
    throw new BlowUp(
      `${problem} left the range from −${LARGEST_CHARGE} e to its valence of ${valence} e`,
      METAL_REMEDY,
    );
  }
}
