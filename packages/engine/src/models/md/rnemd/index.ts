// Reverse non-equilibrium dynamics: a flux is imposed between two regions, and the gradient that carries it back is measured.

import type { RnemdReport } from "@simpipe/core";
import { type DataObject, describePlace, norm, warn } from "@simpipe/core";
import { intervalOf } from "../clock.ts";
import { DRAW_KEYWORDS } from "../controls/velocity-draws.ts";
import { type ControlHooks, defineModule, type Motion, type Reporter, type Setup } from "../module.ts";
import { blocksOf, placeOf, type Settings, watchedSection } from "../settings.ts";
import type { System } from "../system/system.ts";
import { type Amounts, added, scaled, shareDelivered, targetFlux } from "./amounts.ts";
import { fieldsOf, NEEDS_FIELD } from "./fields.ts";
import { RNEMD_BLOCK, type RnemdBlock } from "./keywords.ts";
import type { Exchanger, Method } from "./method.ts";
import { nivs } from "./nivs.ts";
import { particleFlux } from "./particle-flux.ts";
import { type Measures, type Placement, placementOf } from "./placement.ts";
import { Profile } from "./profile.ts";
import { RnemdRecord, type SavedRecord } from "./record.ts";
import { Regions } from "./regions.ts";
import { swap } from "./swap.ts";
import { vss } from "./vss.ts";

const METHODS: Readonly<Record<RnemdBlock["values"]["method"], Method>> = {
  VSS: vss,
  NIVS: nivs,
  Swap: swap,
  SPF: particleFlux,
};

/** Velocities change little in fewer steps. */
const STEPS_PER_SAMPLE = 10;
const USUAL_OUTPUT_STEPS = 1000;
/** Fewer say little about the share that fails. */
const LEAST_TRIALS = 20;

type WatchedBlock = RnemdBlock & Pick<Settings, "used">;
type Saved = { readonly record?: SavedRecord; readonly method?: DataObject; readonly measures?: Measures };

/** The atom types of the objects in `mask`, on any rank. */
function typesAmong({ topology, kinds, objects, world }: System, mask: Uint8Array): number[] {
  const isPresent = new Float64Array(topology.atomTypes.length);
  for (const kind of new Set(objects.kind.filter((_, i) => mask[i]))) {
    for (const { atom } of kinds[kind].members) isPresent[kinds[kind].template.atoms[atom].type] = 1;
  }
  world.max(isPresent);
  return [...isPresent.keys()].filter((type) => isPresent[type]);
}

class Rnemd implements ControlHooks {
  readonly description: readonly string[];
  readonly mixStates: ControlHooks["mixStates"];
  private readonly system: System;
  private readonly motion: Motion;
  private readonly block: WatchedBlock;
  private readonly method: Method;
  private readonly flux: Amounts;
  private readonly placement: Placement;
  private readonly regions: Regions;
  private readonly exchanger: Exchanger;
  private readonly shown: () => Uint8Array;
  private readonly profile: Profile;
  private readonly record: RnemdRecord;
  /** In steps. */
  private readonly intervals: Readonly<Record<"exchange" | "sample" | "output", number>>;
  private readonly isFresh: boolean;
  private lastFailure?: string;
  private hasWarned = false;

  constructor(
    { system, settings, description, frame, overrideOf }: Setup<Record<never, never>>,
    motion: Motion,
    block: WatchedBlock,
  ) {
    const { values } = block;
    const { clock, rattle } = motion;
    const saved = (motion.isContinued ? (motion.saved.rnemd ?? {}) : {}) as Saved;
    this.system = system;
    this.motion = motion;
    this.block = block;
    this.method = METHODS[values.method];
    this.flux = targetFlux(block, this.method.fluxTypes);
    this.placement = placementOf(
      system,
      block,
      this.flux,
      frame,
      overrideOf(/^RNEMD\.(sphere|selection|dividing)/i) ? undefined : saved.measures,
    );
    this.regions = new Regions({ system, rattle, frame, block, ...this.placement });
    this.exchanger = this.method.create({
      system,
      settings,
      motion,
      block,
      regions: this.regions,
      saved: saved.method,
    });
    this.mixStates = this.exchanger.mixStates?.bind(this.exchanger);
    this.shown = this.regions.selection(values.outputSelection ?? values.objectSelection, "outputSelection");
    const fields = fieldsOf(block, system.periodic);
    const wants = (word: RegExp): boolean => fields.some((field) => word.test(field.word));
    this.profile = new Profile(system, description, this.regions, {
      bins: values.outputBins,
      flows: norm(this.flux.momentum) > 0 || norm(this.flux.angularMomentum) > 0,
      circles: !system.periodic || wants(/ANGULAR/),
      types: wants(/ACTIVITY/) ? this.typesShown() : [],
      field: wants(NEEDS_FIELD) ? () => motion.tally({ probes: true }).field : undefined,
    });
    // Means over two kinds of run would be of neither.
    const record = overrideOf(/^RNEMD\b/i) ? undefined : saved.record;
    this.isFresh = record === undefined;
    this.record = new RnemdRecord(this.profile, fields, record);
    const output = intervalOf(block, "outputTime", clock.dt, USUAL_OUTPUT_STEPS);
    this.intervals = {
      exchange: intervalOf(block, "exchangeTime", clock.dt),
      sample: Math.min(STEPS_PER_SAMPLE, output),
      output,
    };
    this.description = [`RNEMD ${values.method} ${values.fluxType} across ${this.placement.area().toFixed(1)} Å²`];
  }

  start(): void {
    if (!this.isFresh) return;
    this.regions.check();
    this.warnOfUnused();
  }

  afterStep(): void {
    const { clock } = this.motion;
    const { intervals, record } = this;
    const area = this.placement.area();
    record.add({ duration: clock.dt, exposure: area * clock.dt });
    if (clock.isDue(intervals.exchange)) this.exchange(scaled(this.flux, area * intervals.exchange * clock.dt));
    if (!clock.isDue(intervals.sample) && !clock.isDue(intervals.output)) return;
    const mask = this.shown().slice();
    for (const object of this.exchanger.hidden?.() ?? []) mask[object] = 0;
    this.regions.update();
    record.addSample(this.profile.sample(mask));
  }

  report({ add }: Reporter): void {
    if (!this.motion.clock.isDue(this.intervals.output) || this.motion.clock.step === 0) return;
    const { profile, flux } = this.record.close();
    add("rnemd", profile);
    add("rnemdFlux", [flux]);
  }

  state(): DataObject {
    return {
      rnemd: {
        record: this.record.state(),
        method: this.exchanger.state?.(),
        measures: this.placement.measures,
        report: this.summary(),
      },
    };
  }

  /** A selection that moves may come to hold any type. */
  private typesShown(): number[] {
    const mask = this.shown();
    const isFixed = this.shown() === mask;
    return typesAmong(this.system, isFixed ? mask : mask.map(() => 1));
  }

  private exchange(asked: Amounts): void {
    const { regions, record } = this;
    regions.update();
    const before = record.whole;
    const empty = regions.emptySide();
    const owed = added(added(before.asked, asked), scaled(before.delivered, -1));
    const outcome = empty ? `region ${empty} is empty` : this.exchanger.exchange(asked, owed);
    if (typeof outcome === "string") {
      this.lastFailure = outcome;
      record.add({ asked, trials: 1, failures: 1 });
    } else {
      record.add({ asked, trials: 1, delivered: outcome });
      this.motion.refresh();
    }
    if (!this.hasWarned) this.warnIfShort();
  }

  /** Once the regions have been found, every keyword that counts has been read. */
  private warnOfUnused(): void {
    const { block } = this;
    for (const key of Object.keys(block.places) as (keyof typeof RNEMD_BLOCK)[]) {
      if (key === "useRNEMD" || block.used.has(key)) continue;
      warn(`${describePlace(placeOf(block, key))}: ${key} has no effect on this run.`);
    }
  }

  private warnIfShort(): void {
    const { asked, delivered, trials, failures } = this.record.whole;
    const share = shareDelivered(delivered, asked);
    const isEarly = trials < LEAST_TRIALS || (asked.particles !== 0 && Math.abs(asked.particles) < 1);
    if (isEarly || share >= this.method.expectedShare) return;
    this.hasWarned = true;
    const cause = this.lastFailure
      ? ` ${failures} of ${trials} exchanges failed, the last because ${this.lastFailure}.`
      : "";
    const place = describePlace(this.block.place);
    warn(`${place}: RNEMD has delivered only ${Math.round(100 * share)}% of the flux.${cause} ${this.method.remedy}`);
  }

  private summary(): RnemdReport {
    const { method, fluxType = "", objectSelection, outputSelection = objectSelection } = this.block.values;
    const { duration, exposure, delivered, trials, failures } = this.record.whole;
    return {
      method,
      fluxType,
      coordinate: this.regions.geometry.coordinate,
      exchangeTime: this.intervals.exchange * this.motion.clock.dt,
      selections: {
        objectSelection,
        selectionA: this.regions.describe("A"),
        selectionB: this.regions.describe("B"),
        outputSelection,
      },
      duration,
      area: duration > 0 ? exposure / duration : this.placement.area(),
      target: this.flux,
      delivered,
      trials,
      failures,
      columns: this.record.columns(),
    };
  }
}

export const rnemd = defineModule({
  name: "Reverse non-equilibrium dynamics",
  keywords: DRAW_KEYWORDS,
  blocks: { RNEMD: RNEMD_BLOCK },
  control(setup, motion) {
    const given = blocksOf(setup.settings, "RNEMD", RNEMD_BLOCK).at(-1);
    if (!given?.values.useRNEMD) return undefined;
    const { values } = setup.settings;
    if (values.tempSet && values.thermalTime !== undefined) {
      const place = describePlace(placeOf(setup.settings, "thermalTime"));
      warn(`${place}: tempSet draws new velocities every thermalTime, which wipes out the gradients of RNEMD.`);
    }
    return new Rnemd(setup, motion, watchedSection(given));
  },
});
