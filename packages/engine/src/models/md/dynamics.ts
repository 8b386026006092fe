import type { Frame, Header } from "@simpipe/core";
import { type Row, SeriesBuffer, sameName } from "@simpipe/core";
import type { ModelOptions, Simulation } from "../../model.ts";
import type { Assignment } from "../../settings.ts";
import {
  type Assembly,
  headerOf,
  rattleFor,
  restoreLists,
  type SavedLists,
  saveLists,
  tidyPositions,
} from "./assembly.ts";
import { namingStep } from "./blow-up.ts";
import { Clock, type ClockOrigin, NEVER } from "./clock.ts";
import { ZConstraints, type ZState } from "./external/z-constraints.ts";
import { Forces } from "./forces.ts";
import type { MdInput } from "./input.ts";
import { integratorOf } from "./integrators/index.ts";
import type { Integrator, IntegratorEntry, IntegratorState, Mechanics } from "./integrators/integrator.ts";
import { constrainMomenta, removesDrift } from "./integrators/verlet.ts";
import { required } from "./keywords/index.ts";
import { drawReplica } from "./replica.ts";
import { type Schedule, scheduleOf } from "./schedule.ts";
import { statsOf } from "./stats.ts";
import { type Agitation, maxwellDraw } from "./system/agitation.ts";
import { gatherColumns } from "./system/columns.ts";

/** A frame's state. One with a clock is continued, and any other is a fresh start. */
interface DynamicsState extends IntegratorState {
  readonly clock?: ClockOrigin;
  readonly zConstraints?: readonly ZState[];
  readonly lists?: SavedLists;
}

interface Parts {
  readonly assembly: Assembly;
  readonly mechanics: Mechanics;
  readonly integrator: Integrator;
  readonly schedule: Schedule;
  readonly degreesOfFreedom: number;
  /** The step at which --steps ends the run. */
  readonly finalStep?: number;
  /** Present with tempSet, and for a state that was built from a density. */
  readonly drawMomenta?: Agitation;
  /** Replaces the momenta of the starting state. */
  readonly firstDraw?: () => void;
  readonly ensemble: string;
}

class Dynamics implements Simulation {
  readonly header: Header;
  readonly threads: number;
  readonly lastStep: number;
  readonly frameInterval: number;
  readonly description: readonly string[];
  private readonly parts: Parts;
  readonly series = new SeriesBuffer();

  constructor(parts: Parts, saved: DynamicsState) {
    this.parts = parts;
    this.threads = parts.assembly.system.machine.threads;
    this.lastStep = parts.schedule.lastStep;
    this.frameInterval = parts.schedule.frame;
    const { system, clock, forces } = parts.mechanics;
    this.description = [
      `${system.census.objects} objects`,
      parts.ensemble,
      `dt ${clock.dt} fs`,
      ...forces.terms.nonbonded.description,
    ];
    namingStep(this, () => (saved.clock ? this.resume(saved) : this.start()));
    this.header = headerOf(parts.assembly, Object.keys(this.stats()));
  }

  get step(): number {
    return this.parts.mechanics.clock.step;
  }

  advance(steps: number): void {
    namingStep(this, () => {
      for (let taken = 0; taken < steps; taken++) this.takeStep();
    });
  }

  frame(): Frame {
    const { mechanics, integrator, schedule } = this.parts;
    const { system, settings, clock, forces, zConstraints } = mechanics;
    const stats = this.stats();
    const state: DynamicsState = {
      clock: clock.origin,
      ...integrator.state?.(),
      zConstraints: zConstraints?.state,
      lists: clock.isDue(schedule.frame) ? undefined : saveLists(system, forces.terms.nonbonded),
    };
    const columns = gatherColumns(system, settings.values.outputForceVector);
    return { step: clock.step, time: clock.time, box: system.box, stats, columns, series: this.series.take(), state };
  }

  close(): void {
    this.parts.assembly.system.machine.close();
  }

  private start(): void {
    const { mechanics, integrator, firstDraw } = this.parts;
    tidyPositions(mechanics.system, mechanics.rattle);
    mechanics.zConstraints?.update();
    if (firstDraw) firstDraw();
    else constrainMomenta(mechanics, "given");
    mechanics.forces.compute(true);
    integrator.refresh?.();
    this.report();
  }

  private resume({ lists }: DynamicsState): void {
    const { system, forces } = this.parts.mechanics;
    restoreLists(system, forces.terms.nonbonded, lists);
    this.parts.firstDraw?.();
    forces.compute(true);
    this.parts.integrator.refresh?.();
  }

  private takeStep(): void {
    const { mechanics, integrator, schedule, finalStep, drawMomenta } = this.parts;
    const { clock, forces, zConstraints } = mechanics;
    clock.step++;
    if (clock.isDue(schedule.frame)) forces.terms.nonbonded.forgetLists();
    const withTotals = clock.isDue(schedule.frame) || clock.isDue(schedule.status) || clock.step === finalStep;
    integrator.step(withTotals);
    if (zConstraints?.update()) {
      zConstraints.stopFixedMolecules();
      forces.compute(withTotals);
      integrator.refresh?.();
    }
    if (drawMomenta && clock.isDue(schedule.thermal)) {
      drawMomenta(clock.step);
      constrainMomenta(mechanics, "random");
      integrator.refresh?.();
    }
    if (clock.isDue(schedule.reset)) integrator.reset?.();
    this.report();
  }

  private report(): void {
    const { assembly, mechanics, schedule } = this.parts;
    const { clock, zConstraints, rattle } = mechanics;
    if (clock.isDue(schedule.status)) {
      this.series.add("stats", clock.time, [this.stats()]);
      this.series.add("restraint", clock.time, assembly.terms.restraints?.rows() ?? []);
    }
    if (zConstraints && clock.isDue(schedule.zForces)) this.series.add("zconstraint", clock.time, zConstraints.rows());
    if (rattle && clock.isDue(schedule.constraintForces))
      this.series.add("constraint", clock.time, rattle.reportedForces());
  }

  private stats(): Row {
    const { mechanics, integrator, degreesOfFreedom } = this.parts;
    return namingStep(this, () => statsOf(mechanics, integrator, degreesOfFreedom));
  }
}

function savedState({ settings, frame }: MdInput): DynamicsState {
  const state: DynamicsState = frame.state ?? {};
  if (state.clock) return state;
  return settings.values.useInitialExtendedSystemState
    ? { thermostat: state.thermostat, barostat: state.barostat }
    : {};
}

function clockOf({ settings, frame }: MdInput, { clock }: DynamicsState): Clock {
  const dt = required(settings, "dt", "a run");
  if (clock) return new Clock(clock.dt === dt ? clock : { step: frame.step, time: frame.time, dt }, frame.step);
  return new Clock({ step: 0, time: settings.values.useInitialTime ? frame.time : 0, dt }, 0);
}

/** As OpenMD counts them: less the fixed distances and the three of the total momentum, unless a solvent changes that. */
function countDegreesOfFreedom(mechanics: Mechanics, { stochastic }: IntegratorEntry): number {
  const { census } = mechanics.system;
  const drifts = census.objects === 1 || (stochastic && !removesDrift(mechanics));
  return Math.max(1, census.degreesOfFreedom - (mechanics.rattle?.total ?? 0) - (drifts ? 0 : 3));
}

export async function createDynamics(assembly: Assembly, { steps, overrides }: ModelOptions): Promise<Simulation> {
  const { input, system, terms } = assembly;
  const { settings, definition } = input;
  const entry = integratorOf(settings);
  const saved = savedState(input);
  const clock = clockOf(input, saved);
  const schedule = scheduleOf(settings, clock, steps);
  const zConstraints = settings.zConstraints.length
    ? new ZConstraints(system, settings, clock, saved.zConstraints)
    : undefined;
  const forces = new Forces(system, { ...terms, zConstraints });
  const rattle = rattleFor(assembly, "byMass");
  const mechanics = {
    system,
    settings,
    clock,
    forces,
    rattle,
    zConstraints,
    resistances: definition.resistances ?? [],
  };
  const degreesOfFreedom = countDegreesOfFreedom(mechanics, entry);
  const integrator = await entry.create(mechanics, { name: entry.names[0], degreesOfFreedom, saved });
  const isBuiltWarm = input.isBuilt && settings.values.targetTemp !== undefined;
  const drawMomenta =
    settings.values.tempSet || isBuiltWarm
      ? maxwellDraw(system, required(settings, "targetTemp", "tempSet"), settings.values.seed)
      : undefined;
  const given = (name: string): Assignment | undefined => overrides.find(({ key }) => sameName(key, name));
  const drawsNow = drawMomenta && (!saved.clock || given("tempSet"));
  const drawsLater = entry.stochastic || (drawMomenta && schedule.thermal !== NEVER);
  const newSeed = given("seed");
  let firstDraw: Parts["firstDraw"];
  if (drawsNow) {
    firstDraw = () => {
      drawMomenta(clock.step);
      constrainMomenta(mechanics, "random");
    };
  } else if (newSeed && !drawsLater && !input.isBuilt)
    firstDraw = () => drawReplica(mechanics, degreesOfFreedom, newSeed.place);
  const finalStep = steps === undefined ? schedule.lastStep : clock.step + steps;
  return new Dynamics(
    {
      assembly,
      mechanics,
      integrator,
      schedule,
      degreesOfFreedom,
      finalStep,
      drawMomenta,
      firstDraw,
      ensemble: entry.names[0],
    },
    saved,
  );
}
