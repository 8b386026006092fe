// The scaled particle flux: Drisko and Gezelter (2024). One molecule at a time fades out of one slab and into the other, as
// λ goes from 0 to 1, and the heat of both slabs pays for the change in the potential energy.
import {
  AMU_A2_PER_FS2_PER_KCAL,
  type DataObject,
  InputError,
  Random,
  reciprocalVectors,
  scale,
  sum,
  type Vec3,
  vectorAt,
} from "@simpipe/core";
import { applied, transposed } from "../matrices.ts";
import type { Totals } from "../module.ts";
import { placeOf } from "../settings.ts";
import { netCharge } from "../system/ions.ts";
import { spinEnergy } from "../system/kinds.ts";
import { objectsOfMolecule, type System } from "../system/system.ts";
import { type Amounts, NOTHING } from "./amounts.ts";
import { flowOf, rigidMotion } from "./flow.ts";
import { type Side, Slabs } from "./geometry.ts";
import { type Exchanger, type ExchangeSetup, type Method, withClustersWhole } from "./method.ts";
import { SIDES } from "./regions.ts";
import { TwoPlaces } from "./two-places.ts";

/** λ slows down while the new place is so crowded that a step would scale the velocities by more than this share. */
const LARGEST_SCALING = 1e-3;
const MOST_HALVINGS = 6;
/** In e. A molecule with less is neutral. */
const LEAST_CHARGE = 1e-6;

/** The molecule that is on its way. */
type Transit = {
  readonly molecule: number;
  /** To its new place, in lattice vectors. */
  readonly shift: Vec3;
  readonly lambda: number;
  /** What its whole passage adds to the flux from A to B: ±1, or its charge. */
  readonly load: number;
};

function chargesOf({ topology }: System): number[] {
  return topology.components.flatMap(({ molecule, count }) =>
    new Array<number>(count).fill(netCharge(topology, molecule)),
  );
}

class ParticleFlux implements Exchanger {
  private readonly setup: ExchangeSetup;
  private readonly slabs: Slabs;
  private readonly places: TwoPlaces;
  /** For a current: of each molecule of the whole system. */
  private readonly charges?: readonly number[];
  /** The objects whose heat pays. */
  private readonly paying: () => Uint8Array;
  private readonly power: number;
  private readonly scalesAlike: boolean;
  private readonly seed: number;
  private transit?: Transit;
  /** Only λ has changed since the forces were computed. */
  private isReweighed = false;

  constructor(setup: ExchangeSetup, slabs: Slabs) {
    const { system, settings, block, regions, saved } = setup;
    const { fluxType, outputSelection, objectSelection } = block.values;
    if (system.fluctuating) {
      const problem = "simpipe does not have the scaled particle flux with fluctuating charges";
      throw new InputError(placeOf(block, "method"), problem, "Use a model with fixed charges.");
    }
    this.setup = setup;
    this.slabs = slabs;
    this.places = new TwoPlaces(system);
    this.charges = fluxType === "CurrentDensity" ? chargesOf(system) : undefined;
    this.paying = regions.selection(outputSelection ?? objectSelection, "outputSelection");
    this.power = block.values.spfScalingPower;
    this.scalesAlike = block.values.spfUniformKineticScaling;
    this.seed = settings.values.seed;
    this.transit = saved as Transit | undefined;
  }

  mixStates(compute: (isPresent: boolean) => Totals): Totals {
    const { transit } = this;
    if (!transit) return compute(true);
    if (!this.isReweighed) this.places.evaluate(compute, transit.molecule, this.shiftOf(transit));
    return this.places.mix(transit.lambda ** this.power);
  }

  exchange(asked: Amounts): Amounts | string {
    const { motion } = this.setup;
    if (asked.particles === 0) return NOTHING;
    if (!this.transit) {
      this.transit = this.choose(Math.sign(asked.particles));
      if (!this.transit) return "the slab that gives has no molecule to give";
      motion.computeForces();
    }
    const { transit } = this;
    const lambda = withClustersWhole(this.setup, () => this.advance(transit, asked));
    if (lambda === undefined) {
      // Nothing has moved yet, so another molecule and place may be tried.
      if (transit.lambda === 0) this.transit = undefined;
      return "the molecule's new place is too crowded";
    }
    if (lambda === 1) this.places.move(transit.molecule, this.shiftOf(transit));
    this.transit = lambda === 1 ? undefined : { ...transit, lambda };
    this.isReweighed = lambda < 1;
    motion.computeForces();
    this.isReweighed = false;
    return { ...NOTHING, energy: asked.energy, particles: (lambda - transit.lambda) * transit.load };
  }

  hidden(): readonly number[] {
    return this.transit ? objectsOfMolecule(this.setup.system, this.transit.molecule) : [];
  }

  state(): DataObject | undefined {
    return this.transit;
  }

  /** Pays for the step of λ that was asked, or else for a half, a quarter and so on of it, and gives the new λ. */
  private advance({ lambda: from, load }: Transit, asked: Amounts): number | undefined {
    for (let halvings = 0; halvings <= (from === 0 ? 0 : MOST_HALVINGS); halvings++) {
      const lambda = Math.min(1, from + Math.abs(asked.particles / load) / 2 ** halvings);
      const work = (lambda ** this.power - from ** this.power) * this.places.energyGap;
      if (this.pay(work, asked.energy)) return lambda;
    }
    return undefined;
  }

  private shiftOf({ shift }: Transit): Vec3 {
    return applied(transposed(this.setup.system.box), shift);
  }

  /** The molecules of the whole system that have an object in this slab. */
  private moleculesIn(side: Side): number[] {
    const { system, regions } = this.setup;
    const { molecules, census, world } = system;
    const isIn = new Float64Array(census.molecules);
    let own = 0;
    for (const object of regions.members[side]) {
      while (molecules.firstObject[own + 1] <= object) own++;
      isIn[own * world.size + world.rank] = 1;
    }
    world.sum(isIn);
    return [...isIn.keys()].filter((molecule) => isIn[molecule]);
  }

  /** A current is carried by cations one way and by anions the other, as chance has it. */
  private choose(direction: number): Transit | undefined {
    const { slabs, charges } = this;
    const { system, motion } = this.setup;
    // The baths draw from the seed itself.
    const random = new Random(this.seed + 1, motion.clock.step);
    const sign = charges && random.uniform() < 0.5 ? -1 : 1;
    const [source, sink] = direction * sign > 0 ? SIDES : SIDES.toReversed();
    const candidates = this.moleculesIn(source).filter((each) => !charges || sign * charges[each] > LEAST_CHARGE);
    if (candidates.length === 0) return undefined;
    const molecule = candidates[random.below(candidates.length)];
    const [first] = objectsOfMolecule(system, molecule);
    const position =
      first === undefined ? new Float64Array(3) : system.objects.position.slice(3 * first, 3 * first + 3);
    system.world.sum(position);
    const from = applied(reciprocalVectors(system.box).flat(), vectorAt(position, 0));
    const shift = from.map((fraction, axis) => {
      const offset = random.uniform() - 0.5;
      const to = axis === slabs.axis ? (slabs.centre(sink) + offset * slabs.width()) / slabs.height : offset;
      return to - fraction - Math.round(to - fraction);
    });
    return { molecule, shift: vectorAt(shift, 0), lambda: 0, load: direction * Math.abs(charges?.[molecule] ?? 1) };
  }

  /** Takes `work` from the heat of both slabs, and moves `heat` from B to A. Both are in kcal/mol. */
  private pay(work: number, heat: number): boolean {
    const { system, regions } = this.setup;
    const { velocity, angularMomentum, kind } = system.objects;
    const spins = angularMomentum.length > 0;
    const members = regions.among(this.paying());
    const slabs = SIDES.map((side) => {
      const flow = flowOf(system, members[side]);
      const { drift, energy } = rigidMotion(flow);
      const ofSpins = new Float64Array(1);
      for (const i of spins ? members[side] : [])
        ofSpins[0] += spinEnergy(system.kinds[kind[i]], vectorAt(angularMomentum, i));
      system.world.sum(ofSpins);
      return { side, drift, thermal: (sum(flow.kinetic) - energy + ofSpins[0]) / AMU_A2_PER_FS2_PER_KCAL };
    });
    const factors = slabs.map(({ side, thermal }) => {
      const share = this.scalesAlike ? thermal / sum(slabs.map((slab) => slab.thermal)) : 0.5;
      return Math.sqrt(1 + ((side === "A" ? heat : -heat) - share * work) / thermal);
    });
    if (!factors.every((factor) => Math.abs(factor - 1) < LARGEST_SCALING)) return false;
    for (const [k, { side, drift }] of slabs.entries()) {
      const shift = scale(drift, 1 - factors[k]);
      for (const i of members[side]) {
        for (let axis = 0; axis < 3; axis++) {
          velocity[3 * i + axis] = factors[k] * velocity[3 * i + axis] + shift[axis];
          if (spins) angularMomentum[3 * i + axis] *= factors[k];
        }
      }
    }
    return true;
  }
}

export const particleFlux: Method = {
  fluxTypes: /^(Particle|CurrentDensity)/,
  expectedShare: 0.25,
  remedy: "Use a smaller flux, or exchange at every step.",
  create(setup) {
    const { regions, block } = setup;
    const { geometry } = regions;
    if (geometry instanceof Slabs && !SIDES.some((side) => regions.isSelected(side)))
      return new ParticleFlux(setup, geometry);
    const remedy = "Use a periodic box, and place the slabs with slabAcenter and slabBcenter.";
    throw new InputError(placeOf(block, "method"), "the particle flux runs only between slabs", remedy);
  },
};
