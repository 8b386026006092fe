import { BOLTZMANN_KCAL, InputError, option, type Row, sum, wrapperOf } from "@simpipe/core";
import { type Clock, intervalOf } from "../clock.ts";
import { defineModule } from "../module.ts";
import { blocksOf, INDEX, required, type Section, type Settings, TIME_SCALE } from "../settings.ts";
import { massMoments } from "../system/motion.ts";
import { checkedMolecule, objectsOfMolecule, type System } from "../system/system.ts";
import type { Tally } from "../tally.ts";

const KEYWORDS = {
  zconsTime: option.number("Time between rows of z-constraint forces; by default statusTime", TIME_SCALE),
  zconsTol: option.number("A molecule this near to its zPos is fixed", {
    unit: "Å",
    bounds: { positive: true },
    default: 0.01,
  }),
  zconsForcePolicy: option.choice("How the free objects share the reaction", ["byMass", "byNumber"], {
    default: "byMass",
  }),
  zconsGap: option.number("Added to zPos once a molecule has been fixed for zconsFixtime", { unit: "Å" }),
  zconsFixtime: option.number("Needed with zconsGap", TIME_SCALE),
  zconsUsingSMD: option.switch("Pull by a spring whose anchor travels to zPos at cantVel"),
} as const;

const BLOCK = {
  molIndex: option.number("The molecule, counted from 0", INDEX),
  zPos: option.number("Where its centre of mass is held; by default where it starts", { unit: "Å" }),
  kRatio: option.number("The spring that pulls it there, in kT over the square of half the box", {
    bounds: { min: 0 },
    default: 1,
  }),
  cantVel: option.number("The speed of the spring's anchor, for zconsUsingSMD", { unit: "Å/fs" }),
} as const;

type ZConstraintBlock = Section<typeof BLOCK>;

/** The spring constant's temperature, in K, where the input has no targetTemp. */
const DEFAULT_TEMPERATURE = 298;

/** One molecule's part of a frame's state. */
type ZState = {
  readonly molecule: number;
  /** Where it started, and the kT/(L/2)² of that moment. */
  readonly home: number;
  readonly unitStiffness: number;
  /** How often zconsGap has moved its target. */
  readonly gaps: number;
  readonly fixed: boolean;
  /** When it was last fixed or let go, and where it then was. */
  readonly since: number;
  readonly from: number;
};

interface HeldMolecule {
  readonly index: number;
  /** None, if it is another rank's. */
  readonly objects: readonly number[];
}

function heldMolecules(system: System, blocks: readonly ZConstraintBlock[]): HeldMolecule[] {
  const seen = new Set<number>();
  return blocks.map((block) => {
    const index = checkedMolecule(system, block.values.molIndex, block.place);
    if (seen.has(index))
      throw new InputError(block.place, `molecule ${index} has a z-constraint already`, "Remove one.");
    seen.add(index);
    return { index, objects: objectsOfMolecule(system, index) };
  });
}

/**
 * Marrink and Berendsen's z-constraint. A molecule at its target loses the z force on its centre of mass; one that is
 * not yet there is pulled by a spring. The free objects take the reaction, so the whole system stays where it is.
 * Every rank follows every held molecule.
 */
class ZConstraints {
  state: readonly ZState[];
  private readonly system: System;
  private readonly settings: Settings<typeof KEYWORDS>;
  private readonly blocks: readonly ZConstraintBlock[];
  private readonly tolerance: number;
  private readonly clock: Clock;
  private readonly held: readonly HeldMolecule[];
  private readonly masses: Float64Array;
  private readonly free: { readonly mass: number; readonly objects: number };
  /** As of the last `apply`, before anything was cancelled. */
  private forces: Float64Array = new Float64Array(0);
  private heights: Float64Array;

  constructor(system: System, settings: Settings<typeof KEYWORDS>, clock: Clock, saved: readonly ZState[] = []) {
    this.blocks = blocksOf(settings, "zconstraint", BLOCK);
    if (settings.values.zconsGap) required(settings, "zconsFixtime", "zconsGap");
    for (const block of settings.values.zconsUsingSMD ? this.blocks : []) required(block, "cantVel", "zconsUsingSMD");
    this.tolerance = settings.values.zconsTol;
    this.system = system;
    this.settings = settings;
    this.clock = clock;
    this.held = heldMolecules(system, this.blocks);
    this.masses = this.totals((i) => system.objects.mass[i]);
    this.free = {
      mass: system.census.mass - sum(this.masses),
      objects: system.census.objects - sum(this.totals(() => 1)),
    };
    this.heights = this.means(system.objects.position);
    const halfBox = Math.max(system.box[0], system.box[4], system.box[8]) / 2;
    const unitStiffness = (BOLTZMANN_KCAL * (settings.values.targetTemp ?? DEFAULT_TEMPERATURE)) / halfBox ** 2;
    this.state = this.held.map(({ index: molecule }, k) => {
      const fresh = { molecule, home: this.heights[k], unitStiffness, gaps: 0, fixed: false, since: clock.time };
      return saved.find((state) => state.molecule === molecule) ?? { ...fresh, from: this.heights[k] };
    });
  }

  /** Returns this rank's share of the springs' energy. */
  apply(tally?: Tally): number {
    const { force, position } = this.system.objects;
    this.heights = this.means(position);
    this.forces = this.totals((i) => force[3 * i + 2]);
    let energy = 0;
    const added = this.state.map(({ fixed, unitStiffness }, k) => {
      if (fixed) return -this.forces[k];
      const stiffness = unitStiffness * this.blocks[k].values.kRatio;
      const stretch = this.nearest(this.heights[k] - this.anchor(k));
      const ofSpring = (stiffness * stretch ** 2) / 2;
      const { objects } = this.held[k];
      energy += ofSpring;
      if (tally) for (const i of objects) tally.objectEnergy[i] += ofSpring / objects.length;
      return -stiffness * stretch;
    });
    const byMass = this.settings.values.zconsForcePolicy === "byMass";
    const share = this.free.objects === 0 ? 0 : -sum(added) / (byMass ? this.free.mass : this.free.objects);
    const each = byMass ? 0 : share;
    const perMass = byMass ? share : 0;
    this.addToAll(force, each, perMass);
    this.addToHeld(force, (k, mass) => (added[k] * mass) / this.masses[k] - each - perMass * mass);
    return this.system.world.rank === 0 ? energy : 0;
  }

  /** Fixes the molecules that have arrived, and lets go of those that are due elsewhere. Says whether any changed. */
  update(): boolean {
    const { zconsGap, zconsFixtime = Infinity } = this.settings.values;
    const { time } = this.clock;
    const before = this.state;
    this.state = before.map((state, k) => {
      const gaps = state.gaps + Number(Boolean(zconsGap) && state.fixed && time - state.since >= zconsFixtime);
      const fixed = Math.abs(this.nearest(this.heights[k] - this.target(k, gaps))) <= this.tolerance;
      return fixed === state.fixed && gaps === state.gaps
        ? state
        : { ...state, gaps, fixed, since: time, from: this.heights[k] };
    });
    return this.state.some((state, k) => state !== before[k]);
  }

  /** Takes the z velocity from the fixed molecules, and the z momentum from all the others together. */
  stopFixedMolecules(): void {
    const { system } = this;
    const { velocity } = system.objects;
    const speeds = this.means(velocity);
    const ofFixed = (value: (k: number) => number): number =>
      sum(this.state.map(({ fixed }, k) => (fixed ? value(k) : 0)));
    const momentum = system.census.mass * massMoments(system, velocity, velocity).mean[2];
    const mobileMass = system.census.mass - ofFixed((k) => this.masses[k]);
    const drift = this.free.objects === 0 ? 0 : (momentum - ofFixed((k) => this.masses[k] * speeds[k])) / mobileMass;
    this.addToAll(velocity, -drift, 0);
    this.addToHeld(velocity, (k) => (this.state[k].fixed ? drift - speeds[k] : 0));
  }

  /** For each fixed molecule, the z force that was cancelled, in kcal/(mol Å). */
  rows(): Row[] {
    return this.state.flatMap(({ molecule, fixed }, k) =>
      fixed ? [{ molecule, force: this.forces[k], z: this.heights[k], target: this.target(k) }] : [],
    );
  }

  private target(k: number, gaps = this.state[k].gaps): number {
    return (this.blocks[k].values.zPos ?? this.state[k].home) + gaps * (this.settings.values.zconsGap ?? 0);
  }

  /** In steered dynamics the spring's other end travels from where the molecule was let go, and stops at the target. */
  private anchor(k: number): number {
    if (!this.settings.values.zconsUsingSMD) return this.target(k);
    const { from, since } = this.state[k];
    const way = this.nearest(this.target(k) - from);
    const travelled = Math.abs(this.blocks[k].values.cantVel ?? 0) * (this.clock.time - since);
    return from + Math.sign(way) * Math.min(Math.abs(way), travelled);
  }

  private nearest(separation: number): number {
    const vector = [0, 0, separation];
    if (this.system.periodic) wrapperOf(this.system.box)(vector);
    return vector[2];
  }

  /** For each held molecule, the sum over its objects. */
  private totals(ofObject: (object: number) => number): Float64Array {
    const totals = Float64Array.from(this.held, ({ objects }) => sum(objects.map(ofObject)));
    this.system.world.sum(totals);
    return totals;
  }

  /** For each held molecule, the mass-weighted mean of the z components. */
  private means(vectors: Float64Array): Float64Array {
    const { mass } = this.system.objects;
    return this.totals((i) => mass[i] * vectors[3 * i + 2]).map((total, k) => total / this.masses[k]);
  }

  private addToAll(vectors: Float64Array, each: number, perMass: number): void {
    const { kernels, objects } = this.system;
    kernels.addAlongZ(objects.count, objects.mass, vectors, each, perMass);
  }

  private addToHeld(vectors: Float64Array, amount: (k: number, mass: number) => number): void {
    this.held.forEach(({ objects }, k) => {
      for (const i of objects) vectors[3 * i + 2] += amount(k, this.system.objects.mass[i]);
    });
  }
}

export const zConstraints = defineModule({
  name: "Z-constraints",
  keywords: KEYWORDS,
  blocks: { zconstraint: BLOCK },

  control({ system, settings }, motion) {
    if (blocksOf(settings, "zconstraint", BLOCK).length === 0) return undefined;
    const { clock, saved, isContinued } = motion;
    const held = new ZConstraints(system, settings, clock, isContinued ? (saved.zConstraints as ZState[]) : []);
    const interval = settings.values.zconsTime === undefined ? undefined : intervalOf(settings, "zconsTime", clock.dt);
    return {
      start() {
        if (!isContinued) held.update();
      },
      addObjectForces(report) {
        const energy = held.apply(report?.tally);
        if (report) report.energies.zConstraintPotential = energy;
      },
      constrainMomenta: () => held.stopFixedMolecules(),
      afterStep() {
        if (!held.update()) return;
        held.stopFixedMolecules();
        motion.computeForces();
        motion.refresh();
      },
      report({ isStatusStep, add }) {
        if (interval ? clock.isDue(interval) : isStatusStep) add("zconstraint", held.rows());
      },
      state: () => ({ zConstraints: held.state }),
    };
  },

  /** Makes Σ m z zero over each held molecule. */
  restriction({ system, settings }) {
    const { mass } = system.objects;
    const held = heldMolecules(system, blocksOf(settings, "zconstraint", BLOCK));
    return (vectors) => {
      for (const { objects } of held) {
        const excess = sum(objects.map((i) => mass[i] * vectors[3 * i + 2])) / sum(objects.map((i) => mass[i] ** 2));
        for (const i of objects) vectors[3 * i + 2] -= excess * mass[i];
      }
    };
  },
});
