import { KernelPool } from "@simpipe/compute";
import { type Frame, type Header, RunError, SeriesBuffer, type Summary } from "@simpipe/core";
import type { ModelOptions, Simulation } from "../../model.ts";
import { threadsFor } from "../threads.ts";
import { boxOf, columnsOf, headerOf } from "./dump.ts";
import { type History, type Moment, momentAt, record, STOP_INTERVAL, stopRule, summarize } from "./loading.ts";
import { Mechanics, type Vector } from "./mechanics.ts";
import { isSevered, type Network, type Specimen } from "./network.ts";
import { RELAXATIONS } from "./relaxation/index.ts";
import type { Relax } from "./relaxation/relax.ts";
import type { Settings } from "./settings.ts";

/** With fewer, meeting the other threads costs more than they save. */
const LINKS_PER_THREAD = 10_000;

/** Where a run takes up. Without a history, that step has yet to be relaxed and recorded. */
export interface Outset {
  readonly step: number;
  readonly origin: Moment;
  readonly history?: History;
}

/** A load step moves the plate, relaxes the free nodes, records the force and adds damage. Step 0 does not move it. */
export class NetworkSimulation implements Simulation {
  readonly header: Header;
  readonly threads: number;
  readonly lastStep: number;
  readonly frameInterval: number;
  readonly series = new SeriesBuffer();
  readonly description: readonly string[];
  readonly mechanics: Mechanics;
  step: number;
  stopped = false;
  private readonly settings: Settings;
  private readonly specimen: Specimen;
  private readonly origin: Moment;
  private readonly pool: KernelPool;
  private readonly relax: Relax;
  private readonly before: Vector;
  private history: History;
  private stoppedBy?: string;
  /** The count of links when the plates were last found to be joined. */
  private linksWhenJoined = -1;

  constructor(network: Network, settings: Settings, { step, origin, history }: Outset, options: ModelOptions) {
    const linksPerRank = network.links.contour.length / options.world.size;
    this.threads = threadsFor(options, linksPerRank, LINKS_PER_THREAD);
    this.header = headerOf(network.specimen, settings);
    this.frameInterval = settings.frame_interval;
    this.description = [
      `${network.links.contour.length} links`,
      `${settings.relaxation} relaxation`,
      `TIME_STEP ${settings.TIME_STEP} s`,
    ];
    this.settings = settings;
    this.specimen = network.specimen;
    this.origin = origin;
    this.step = step;
    this.pool = new KernelPool(this.threads);
    try {
      this.mechanics = new Mechanics(network, settings, this.pool, options.world);
      this.relax = RELAXATIONS[settings.relaxation](this.mechanics, settings);
      this.before = this.mechanics.vector();
      this.history = history ?? this.takeStep(undefined);
    } catch (error) {
      this.close();
      throw error;
    }
    // A run that a rule had stopped has nothing left to do, but may be given more steps.
    this.stoppedBy = this.checkStopRules();
    this.lastStep = this.stoppedBy
      ? step
      : origin.step + Math.round((settings.SIM_TIME - origin.time) / settings.TIME_STEP);
  }

  advance(steps: number): void {
    for (let taken = 0; taken < steps && !this.stopped; taken++) {
      this.step += 1;
      this.history = this.takeStep(this.history);
      this.stoppedBy = this.checkStopRules();
      this.stopped = this.stoppedBy !== undefined;
    }
  }

  frame(): Frame {
    const { step, origin, history, settings } = this;
    const moment = momentAt(step, origin, settings);
    return {
      step,
      time: moment.time,
      box: boxOf(this.specimen, moment),
      stats: history.last,
      series: this.series.take(),
      state: { origin, history },
      columns: columnsOf(this.mechanics.collect(), settings),
    };
  }

  summary(): Summary {
    return summarize(this.history, this.specimen, this.stoppedBy);
  }

  close(): void {
    this.pool.close();
  }

  private takeStep(earlier: History | undefined): History {
    const { mechanics, before, settings, step } = this;
    const { position, velocity } = mechanics;
    const moment = momentAt(step, this.origin, settings);
    mechanics.movePlate(moment.x, moment.y);
    mechanics.copy(before, position);
    this.relax(before, step);
    mechanics.combine(velocity, 1 / settings.TIME_STEP, position, -1 / settings.TIME_STEP, before);
    const history = record(earlier, mechanics.wear(), moment, this.specimen.height);
    if (!Number.isFinite(history.last.work + history.last.plateForceY + mechanics.dot(velocity, velocity))) {
      throw new RunError(
        `the network blew up at step ${step}`,
        "Lower TIME_STEP, and check the units of the settings.",
      );
    }
    this.series.add("stats", moment.time, [history.last]);
    return history;
  }

  private checkStopRules(): string | undefined {
    if (this.step === 0 || this.step % STOP_INTERVAL !== 0) return undefined;
    return stopRule(this.history, this.specimen, this.settings, () => {
      const { links } = this.history.last;
      if (links !== this.linksWhenJoined && isSevered(this.mechanics.collect())) return true;
      this.linksWhenJoined = links;
      return false;
    });
  }
}
