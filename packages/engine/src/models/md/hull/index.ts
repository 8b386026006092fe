// The Langevin hull (Vardeman, Stocker and Gezelter 2011): a bath outside the system presses on each facet of its hull,
// and gives it friction and noise. Every rank finds the same hull, from all positions.
import {
  BOLTZMANN_KCAL,
  describePlace,
  findAreaVector,
  type Hull,
  hullOfFacets,
  InputError,
  Random,
  type Row,
  sum,
  warn,
} from "@simpipe/core";
import { DRIFT_KEYWORDS } from "../controls/drift-removal.ts";
import { VISCOSITY } from "../controls/langevin.ts";
import { TARGET_PRESSURE, type Target } from "../controls/targets.ts";
import type { Ensemble } from "../ensembles.ts";
import { type ControlHooks, defineModule, type Motion, type Setup } from "../module.ts";
import { ATM_PER_KCAL_PER_A3 } from "../pressure.ts";
import { placeOf } from "../settings.ts";
import { kineticEnergies } from "../system/motion.ts";
import type { System } from "../system/system.ts";
import { keepOwnVectors, sharing } from "../system/whole.ts";
import { FacetFriction } from "./facet-friction.ts";
import { SURFACE_KEYWORDS, Surface } from "./surface.ts";

const KEYWORDS = { ...SURFACE_KEYWORDS, ...VISCOSITY, ...TARGET_PRESSURE, ...DRIFT_KEYWORDS } as const;
type HullSetup = Setup<typeof KEYWORDS>;

const LANGEVIN_HULL: Ensemble = {
  names: ["LangevinHull", "LHull", "SMIPD"],
  summary: "Without a box: pressure, friction and noise on the facets of the system's hull",
  noise: "onEachObject",
  hasHull: true,
};
const [NAME] = LANGEVIN_HULL.names;

/** As in OpenMD, the bath goes without what the input does not set. */
function warnOfMissing({ settings }: HullSetup, key: string, held: string): undefined {
  warn(`${describePlace(placeOf(settings, "ensemble"))}: without ${key}, the hull does not hold the ${held}.`);
  return undefined;
}

/** A step of friction and noise on the facets, given all positions. */
type Kick = (facets: Int32Array, position: Float64Array) => void;

function thermalKick(setup: HullSetup, { clock, targets }: Motion): Kick | undefined {
  const { system, settings } = setup;
  const { viscosity, seed } = settings.values;
  if (viscosity === 0) return undefined;
  if (viscosity === undefined) return warnOfMissing(setup, "viscosity", "temperature");
  if (!targets.hasTemperature) return warnOfMissing(setup, "targetTemp", "temperature");
  const temperature = targets.temperature(NAME);
  const friction = new FacetFriction(viscosity, clock.dt);
  const mass = sharing(system, system.objects.mass, 1)();
  const velocities = sharing(system, system.objects.velocity, 3);
  return (facets, position) => {
    const velocity = velocities();
    friction.kick(facets, { position, velocity, mass }, BOLTZMANN_KCAL * temperature(), new Random(seed, clock.step));
    keepOwnVectors(system, velocity, system.objects.velocity);
  };
}

class LangevinHull implements ControlHooks {
  readonly description: readonly string[];
  readonly removedFreedoms: number;
  private readonly system: System;
  private readonly motion: Motion;
  private readonly surface: Surface;
  private readonly positions: () => Float64Array;
  /** For each object of the whole system: its index on this rank, or −1. */
  private readonly ownIndex: Int32Array;
  private readonly pressureInAtm?: Target;
  private readonly kick?: Kick;
  private position: Float64Array;
  private hull: Hull;
  private facetsBefore: Int32Array;
  /** What friction, noise and the jumps of an alpha hull have added to E + P₀V, in kcal/mol. */
  private heat: number;

  constructor(setup: HullSetup, motion: Motion) {
    const { system, settings } = setup;
    const { targets, isContinued, saved } = motion;
    this.system = system;
    this.motion = motion;
    this.surface = new Surface(settings);
    this.positions = sharing(system, system.objects.position, 3);
    this.position = this.positions();
    this.hull = this.surface.around(this.position);
    this.facetsBefore = this.hull.facets;
    this.ownIndex = new Int32Array(system.census.objects).fill(-1);
    for (const [own, row] of system.objects.globalIndex.entries()) this.ownIndex[row] = own;
    this.pressureInAtm = targets.hasPressure
      ? targets.pressure(NAME)
      : warnOfMissing(setup, "targetPressure", "pressure");
    this.kick = thermalKick(setup, motion);
    this.heat = isContinued ? Number(saved.hullHeat ?? 0) : 0;
    this.removedFreedoms = settings.values.conserveAngularMomentum ? 3 : 0;
    this.description = [this.surface.alpha === undefined ? "convex hull" : `alpha hull of ${this.surface.alpha} Å`];
  }

  /** Each corner takes a third of −P₀ A n̂, which makes its force −P₀ ∂V/∂r. The virial has only the system's own forces. */
  addObjectForces(): void {
    const { force } = this.system.objects;
    this.position = this.positions();
    this.hull = this.surface.around(this.position);
    this.system.hullVolume = this.hull.volume;
    const { facets } = this.hull;
    // A ramp moves on only after the step, but these forces belong to its end.
    const share = this.pressure(this.motion.clock.time) / 3;
    const area = new Float64Array(3);
    for (let at = 0; at < facets.length; at += 3) {
      findAreaVector(this.position, facets[at], facets[at + 1], facets[at + 2], area);
      for (let k = at; k < at + 3; k++) {
        const own = this.ownIndex[facets[k]];
        if (own >= 0) for (let axis = 0; axis < 3; axis++) force[3 * own + axis] -= share * area[axis];
      }
    }
  }

  beforeStep(): Record<string, never> {
    this.facetsBefore = this.hull.facets;
    return {};
  }

  afterStep(): void {
    const { system, hull, position } = this;
    // An alpha hull gains and loses whole tetrahedra, which no force has moved.
    if (this.surface.alpha !== undefined) {
      this.heat += this.pressure() * (hull.volume - hullOfFacets(position, this.facetsBefore).volume);
    }
    if (!this.kick) return;
    const before = sum(kineticEnergies(system));
    this.kick(hull.facets, position);
    this.motion.constrainMomenta("random");
    this.heat += sum(kineticEnergies(system)) - before;
  }

  bathEnergy(): number {
    return this.pressure() * this.hull.volume - this.heat;
  }

  stats(): Row {
    return { hullArea: this.hull.area };
  }

  state(): { hullHeat: number } {
    return { hullHeat: this.heat };
  }

  /** P₀, in kcal/(mol Å³). */
  private pressure(time?: number): number {
    return (this.pressureInAtm?.(time) ?? 0) / ATM_PER_KCAL_PER_A3;
  }
}

export const langevinHull = defineModule({
  name: "The Langevin hull",
  keywords: KEYWORDS,
  ensembles: [LANGEVIN_HULL],
  units: { hullArea: "Å²" },
  measures: true,
  control(setup, motion) {
    if (!motion.ensemble.hasHull) return undefined;
    if (!setup.system.periodic) return new LangevinHull(setup, motion);
    const remedy = "Set usePeriodicBoundaryConditions = false, or use NPTi.";
    throw new InputError(placeOf(setup.settings, "ensemble"), `${NAME} is for a system without a periodic box`, remedy);
  },
});
