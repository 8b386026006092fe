// The stats and columns of a run, for frames that it did not make. Nothing moves, and no bath acts.
import { makingWhole, transformed, unwrapping } from "@simpipe/analysis";
import {
  type Box,
  type DataObject,
  type Frame,
  type Header,
  InputError,
  type Row,
  RunError,
  SeriesBuffer,
  sameName,
  sum,
  type Trajectory,
  warn,
} from "@simpipe/core";
import { withFirstFrame } from "@simpipe/io";
import type { ModelOptions } from "../../model.ts";
import { type Assembly, assemble, rattleFor } from "./assembly.ts";
import { namingStep } from "./blow-up.ts";
import { fittedColumns } from "./build/fitting.ts";
import { Clock } from "./clock.ts";
import { type TargetSettings, Targets } from "./controls/targets.ts";
import { type BathKeywords, ENSEMBLES, ensembleOf } from "./ensembles.ts";
import { Forces } from "./forces.ts";
import type { MdInput } from "./front-end.ts";
import { refuseUnused } from "./idle-keywords.ts";
import { frontEndOfDump, frontEndOfFile, poolFor } from "./index.ts";
import type { ControlHooks, Motion } from "./module.ts";
import { ENSEMBLE_CHOICES, MODULES } from "./modules.ts";
import type { Settings } from "./settings.ts";
import { checkedStats, statsOf } from "./stats.ts";
import { chargeColumnsOf, loadCharges } from "./system/charges.ts";
import { gatherColumns, loadColumns, normalizeOrientations } from "./system/columns.ts";
import { volumeOf } from "./system/system.ts";

export interface RerunOptions extends ModelOptions {
  /** Where the force field comes from: an input, or the end of a dump. Absent: the trajectory's own header. */
  readonly system?: { readonly path: string; readonly ending?: { readonly header: Header; readonly frame: Frame } };
  /** Keywords that are switched on, whatever the front end calls them. */
  readonly switches: readonly string[];
}

/** It shows the step and the time of the present frame. */
class FrameClock extends Clock {
  present = 0;

  override get time(): number {
    return this.present;
  }
}

class Evaluation {
  private readonly assembly: Assembly;
  private readonly parts: ControlHooks[] = [];
  private readonly forces: Forces;
  private readonly clock: FrameClock;
  private readonly motion: Motion;
  private readonly writesForces: boolean;
  /** Those that have rows for their series. */
  private readonly reporting: ControlHooks[] = [];

  constructor(assembly: Assembly) {
    const { system, settings, frame } = assembly;
    const clock = new FrameClock({ step: 0, time: 0, dt: settings.values.dt ?? 1 }, frame.step);
    const idle = (): void => {};
    this.assembly = assembly;
    this.forces = new Forces(system, this.parts);
    this.clock = clock;
    this.writesForces = settings.values.outputForceVector;
    this.motion = {
      clock,
      // The ensemble decides how many degrees of freedom there are.
      ensemble:
        settings.values.ensemble === undefined
          ? { ...ENSEMBLES[0], kicksObjects: false, isRandom: false }
          : ensembleOf(settings as Settings<BathKeywords>, ENSEMBLE_CHOICES),
      targets: new Targets(settings as TargetSettings, frame.time),
      rattle: rattleFor(assembly, "byMass"),
      isContinued: frame.state?.clock !== undefined,
      isBuilt: false,
      hasVelocities: frame.columns.velocity !== undefined,
      saved: frame.state ?? {},
      degreesOfFreedom: () =>
        Math.max(1, system.census.degreesOfFreedom - sum(this.parts.map(({ removedFreedoms = 0 }) => removedFreedoms))),
      totals: () => this.forces.totals(),
      tally: (request) => this.forces.tally(request),
      bathEnergy: () => 0,
      constrainMomenta: idle,
      computeForces: idle,
      refresh: idle,
    };
  }

  async start(): Promise<void> {
    const { assembly, motion } = this;
    for (const module of MODULES) {
      const force = await module.force?.(assembly, motion);
      const control = module.measures ? await module.control?.(assembly, motion) : undefined;
      this.parts.push(...[force, control].filter((part) => part !== undefined));
      this.reporting.push(...[force, motion.hasVelocities ? control : undefined].filter((part) => part !== undefined));
    }
  }

  headerFor({ stats }: Frame): Header {
    return this.assembly.header(Object.keys(stats), this.forces.units);
  }

  /** `frame` has the system's own objects. */
  evaluate(frame: Frame): Frame {
    const { forces, clock, motion } = this;
    const { system } = this.assembly;
    const { step, time, origin, end, offSchedule } = frame;
    if (motion.hasVelocities && !frame.columns.velocity) {
      const remedy = "Take only frames that all have them, or all lack them, with --from and --step.";
      throw new RunError(`the frame at step ${step} has no velocities, and the first had`, remedy);
    }
    if (system.fluctuating && !chargeColumnsOf(frame)) {
      const remedy = "Use a dump of this system that was written with outputFluctuatingCharges = true.";
      throw new RunError(`the frame at step ${step} has no fluctuating charges, on which its energy depends`, remedy);
    }
    clock.step = step;
    clock.present = time;
    motion.targets.time = time;
    system.box = frame.box ?? system.box;
    loadColumns(system, frame.columns);
    loadCharges(system, frame);
    normalizeOrientations(system);
    return namingStep(clock, () => {
      motion.rattle?.noteBonds();
      forces.lists?.forgetLists();
      forces.compute(true);
      const stats = this.stats();
      const series = new SeriesBuffer();
      const add = (name: string, rows: readonly Row[]): void => series.add(name, time, rows);
      for (const part of this.reporting) part.report?.({ isStatusStep: true, add });
      const all = gatherColumns(system, this.writesForces, forces.columns());
      const { velocity: _velocity, angularMomentum: _momentum, ...still } = all;
      const columns = motion.hasVelocities ? all : still;
      return { step, time, box: system.box, origin, stats, columns, series: series.take(), end, offSchedule };
    });
  }

  private stats(): Row {
    const { forces, motion } = this;
    const { system } = this.assembly;
    if (!motion.hasVelocities) {
      const { potentialEnergy } = forces.totals();
      return checkedStats({ potentialEnergy, volume: volumeOf(system), ...forces.stats() });
    }
    const { conservedQuantity: _ofBaths, ...stats } = statsOf(system, motion, forces.stats());
    return stats;
  }
}

/** A keyword that --set gives keeps that value. */
function withSwitches(input: MdInput, { switches, overrides }: RerunOptions): MdInput {
  const unset = switches.filter((name) => !overrides.some(({ key }) => sameName(key, name)));
  const on = Object.fromEntries(unset.map((key) => [key, { value: true }]));
  return { ...input, settings: { ...input.settings, values: Object.create(input.settings.values, on) } };
}

/** The input, and what an earlier run has stored. */
async function systemFor(own: Trajectory, first: Frame, options: RerunOptions): Promise<[MdInput, DataObject?]> {
  const { system } = options;
  if (system && !system.ending) return [await frontEndOfFile(system.path).read(system.path, options)];
  const { header, frame } = system?.ending ?? { header: own.header, frame: first };
  const frontEnd = frontEndOfDump(header);
  if (frontEnd) return [frontEnd.resume(header, frame, options), header.settings];
  const remedy = "Name the input that has one with --system, such as an .omd or an .mdp.";
  throw new InputError({ file: system?.path ?? own.name }, "it holds no force field", remedy);
}

/** The frames as states of the input's system, with whole molecules that do not jump. */
function statesOf(given: Trajectory, input: MdInput, isOwn: boolean): AsyncGenerator<Frame> {
  const { name, header, frames } = given.header.wrapped ? transformed(given, unwrapping) : given;
  const { topology } = input.description;
  const periodic = input.settings.values.usePeriodicBoundaryConditions;
  const mend = makingWhole({ ...header, topology, periodic: [periodic, periodic, periodic] });
  // Restraints refer to the input's own coordinates, which are centred on the origin unless it says otherwise.
  const keepsOrigin = input.frame?.origin !== undefined;

  async function stateOf(frame: Frame): Promise<Frame> {
    const box: Box | null | undefined = frame.box ?? (periodic ? null : input.frame?.box);
    if (!box) throw new InputError({ file: name }, "it has no box, and the system is periodic", "Give one with --box.");
    const origin = keepsOrigin ? frame.origin : undefined;
    const placed = keepsOrigin ? { ...frame, origin: undefined } : frame;
    const columns = isOwn ? frame.columns : await fittedColumns(topology, { header, frame: placed }, { file: name });
    const state = { ...frame, box, origin, columns, state: isOwn ? frame.state : undefined };
    return given.header.wrapped ? mend.apply(state) : state;
  }

  return (async function* () {
    for await (const frame of frames) yield await stateOf(frame);
  })();
}

/** Reading the frames drives the work. Under MPI every rank reads them, and only rank 0's are whole. */
export async function rerun(given: Trajectory, options: RerunOptions): Promise<Trajectory> {
  const { trajectory, first } = await withFirstFrame(given);
  if (!first) throw new RunError(`${given.name}: there is no frame`, "Check --from and --to with simpipe info.");
  const [plain, earlier] = await systemFor(trajectory, first, options);
  const input = withSwitches(plain, options);
  const states = statesOf(trajectory, input, options.system === undefined);
  const start = (await states.next()).value as Frame;
  if (!start.columns.velocity) {
    warn(
      `${given.name} has no velocities, so there is no temperature or pressure, and a stress lacks its kinetic part.`,
    );
  }
  const pool = poolFor(input, options);
  try {
    const evaluation = new Evaluation(await assemble(input, start, pool, options, earlier));
    await evaluation.start();
    refuseUnused(options.overrides, input);
    const evaluated = evaluation.evaluate(start);
    async function* frames(): AsyncGenerator<Frame> {
      try {
        yield evaluated;
        for await (const state of states) yield evaluation.evaluate(state);
      } finally {
        pool.close();
      }
    }
    const header = evaluation.headerFor(evaluated);
    const { time: _ofRun, ...units } = header.units;
    const timeUnit = trajectory.header.units.time;
    return {
      name: given.name,
      header: { ...header, units: timeUnit ? { ...units, time: timeUnit } : units },
      frames: frames(),
    };
  } catch (error) {
    pool.close();
    throw error;
  }
}
