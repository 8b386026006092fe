import { type DataObject, type Frame, type Header, type Row, SeriesBuffer, sum } from "@simpipe/core";
import type { Simulation } from "../../model.ts";
import { type Assembly, rattleFor, restoreLists, type SavedLists, saveLists, tidyPositions } from "./assembly.ts";
import { namingStep } from "./blow-up.ts";
import { Clock, type ClockOrigin, type Schedule, scheduleOf } from "./clock.ts";
import { type TargetSettings, Targets } from "./controls/targets.ts";
import { type BathKeywords, ensembleOf } from "./ensembles.ts";
import { Forces } from "./forces.ts";
import type { ControlHooks, Flow, Motion, Reporter } from "./module.ts";
import { ENSEMBLE_CHOICES, MODULES } from "./modules.ts";
import { required, type Settings } from "./settings.ts";
import { statsOf } from "./stats.ts";
import { gatherColumns } from "./system/columns.ts";
import type { System } from "./system/system.ts";
import { verletStep } from "./verlet.ts";

/** A frame's state, beside the modules' own members. One with a clock is continued, and any other is a fresh start. */
interface DynamicsState extends DataObject {
  readonly clock?: ClockOrigin;
  readonly lists?: SavedLists;
}

function clockOf({ settings, frame }: Assembly, origin: ClockOrigin | undefined): Clock {
  const dt = required(settings, "dt", "a run");
  if (origin) return new Clock(origin.dt === dt ? origin : { step: frame.step, time: frame.time, dt }, frame.step);
  return new Clock({ step: 0, time: settings.values.useInitialTime ? frame.time : 0, dt }, 0);
}

class Dynamics implements Simulation {
  readonly series = new SeriesBuffer();
  readonly motion: Motion;
  private readonly assembly: Assembly;
  private readonly system: System;
  private readonly schedule: Schedule;
  private readonly parts: ControlHooks[] = [];
  private readonly forces: Forces;
  private readonly writesForces: boolean;
  /** The step at which the run ends, by --steps or by its input. */
  private readonly finalStep: number;
  private needsTotals = true;
  private statNames: readonly string[] = [];

  constructor(assembly: Assembly, steps: number | undefined, isBuilt: boolean) {
    const { system, settings, frame } = assembly;
    const saved: DynamicsState = frame.state ?? {};
    const ensemble = ensembleOf(settings as Settings<BathKeywords>, ENSEMBLE_CHOICES);
    const clock = clockOf(assembly, saved.clock);
    this.assembly = assembly;
    this.system = system;
    this.schedule = scheduleOf(settings, clock, steps);
    this.finalStep = steps === undefined ? this.schedule.lastStep : clock.step + steps;
    this.writesForces = settings.values.outputForceVector;
    this.forces = new Forces(system, this.parts);
    this.motion = {
      clock,
      ensemble,
      targets: new Targets(settings as TargetSettings, clock.time),
      rattle: rattleFor(assembly, "byMass"),
      isContinued: saved.clock !== undefined,
      isBuilt,
      hasVelocities: true,
      saved,
      degreesOfFreedom: () =>
        Math.max(1, system.census.degreesOfFreedom - sum(this.parts.map(({ removedFreedoms = 0 }) => removedFreedoms))),
      totals: () => this.forces.totals(),
      tally: (request) => this.forces.tally(request),
      bathEnergy: () => sum(this.parts.map((part) => part.bathEnergy?.() ?? 0)),
      constrainMomenta: (origin) => {
        for (const part of this.parts) part.constrainMomenta?.(origin);
      },
      computeForces: () => this.forces.compute(this.needsTotals),
      refresh: () => {
        for (const part of this.parts) part.refresh?.();
      },
    };
  }

  get header(): Header {
    return this.assembly.header(this.statNames, this.forces.units);
  }

  get description(): string[] {
    const { ensemble, clock } = this.motion;
    return [
      `${this.system.census.objects} objects`,
      ensemble.names[0],
      `dt ${clock.dt} fs`,
      ...this.forces.description,
    ];
  }

  get threads(): number {
    return this.system.pool.threads;
  }

  get step(): number {
    return this.motion.clock.step;
  }

  get lastStep(): number {
    return this.schedule.lastStep;
  }

  get frameInterval(): number {
    return this.schedule.frame;
  }

  /** Makes the modules that the input asks for, and finds the first forces. */
  async start(): Promise<void> {
    const { assembly, motion, system, forces } = this;
    for (const module of MODULES) {
      const made = [await module.force?.(assembly, motion), await module.control?.(assembly, motion)];
      this.parts.push(...made.filter((part) => part !== undefined));
    }
    namingStep(this, () => {
      if (motion.isContinued) restoreLists(system, forces.lists, (motion.saved as DynamicsState).lists);
      else tidyPositions(system, motion.rattle);
      for (const part of this.parts) part.start?.();
      forces.compute(true);
      motion.refresh();
      if (!motion.isContinued) this.report();
    });
    this.statNames = Object.keys(this.stats());
  }

  advance(steps: number): void {
    namingStep(this, () => {
      for (let taken = 0; taken < steps; taken++) this.takeStep();
    });
  }

  frame(): Frame {
    const { system, forces, parts } = this;
    const { clock } = this.motion;
    const { origin } = this.assembly.frame;
    const stats = this.stats();
    const state: DynamicsState = {
      clock: clock.origin,
      ...Object.assign({}, ...parts.map((part) => part.state?.())),
      lists: clock.isDue(this.schedule.frame) ? undefined : saveLists(system, forces.lists),
    };
    const columns = gatherColumns(system, this.writesForces, forces.columns());
    return {
      step: clock.step,
      time: clock.time,
      box: system.box,
      ...(origin && { origin }),
      stats,
      columns,
      series: this.series.take(),
      state,
    };
  }

  close(): void {
    this.system.pool.close();
  }

  private takeStep(): void {
    const { system, schedule, parts } = this;
    const { clock, rattle, computeForces } = this.motion;
    clock.step++;
    this.forces.lists?.noteStep(clock.dt);
    if (clock.isDue(schedule.frame)) this.forces.lists?.forgetLists();
    this.needsTotals =
      clock.isDue(schedule.frame) ||
      clock.isDue(schedule.status) ||
      clock.step === this.finalStep ||
      parts.some((part) => part.needsTotals);
    const flow: Flow = {};
    for (const part of parts) Object.assign(flow, part.beforeStep?.());
    verletStep(system, rattle, clock.dt, flow, () => {
      for (const part of parts) part.midStep?.();
      computeForces();
    });
    for (const part of parts) part.afterStep?.();
    this.report();
  }

  private report(): void {
    const { clock } = this.motion;
    const reporter: Reporter = {
      isStatusStep: clock.isDue(this.schedule.status),
      add: (name, rows) => this.series.add(name, clock.time, rows),
    };
    if (reporter.isStatusStep) reporter.add("stats", [this.stats()]);
    for (const part of this.parts) part.report?.(reporter);
  }

  private stats(): Row {
    const measure = (): Row => statsOf(this.system, this.motion, this.forces.stats());
    const solvent = this.parts.find(({ statsInFlow }) => statsInFlow);
    return namingStep(this, () => solvent?.statsInFlow?.(measure) ?? measure());
  }
}

/** `steps` is from --steps. A state that `isBuilt` from a density has no velocities yet. */
export async function createDynamics(
  assembly: Assembly,
  steps: number | undefined,
  isBuilt: boolean,
): Promise<Simulation> {
  const dynamics = new Dynamics(assembly, steps, isBuilt);
  await dynamics.start();
  return dynamics;
}
