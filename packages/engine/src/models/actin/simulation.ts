import type { Frame, Header, Summary } from "@simpipe/core";
import type { Simulation } from "../../model.ts";
import type { Comet } from "./comet.ts";
import { scheduleOf } from "./parameters.ts";
import { breakEvent, headerOf, statsOf, summaryOf, timeOf } from "./report.ts";
import { snapshot } from "./snapshot.ts";
import { StabilityWatch } from "./stability.ts";
import { closeFrame, iterate } from "./step.ts";
import { findSymmetryBreak } from "./track.ts";

export class ActinSimulation implements Simulation {
  readonly header: Header;
  readonly threads: number;
  readonly lastStep: number;
  readonly frameInterval: number;
  readonly description: readonly string[];
  private readonly comet: Comet;
  private readonly stability = new StabilityWatch();

  constructor(comet: Comet) {
    const { lastStep, frameInterval } = scheduleOf(comet.parameters);
    const { SHAPE, RADIUS, DELTA_T } = comet.parameters;
    this.description = [`${SHAPE.toLowerCase()} of radius ${RADIUS} µm`, `DELTA_T ${DELTA_T} s`];
    this.comet = comet;
    this.header = headerOf(comet.parameters);
    this.threads = comet.pool.threads;
    this.lastStep = lastStep;
    this.frameInterval = frameInterval;
  }

  get step(): number {
    return this.comet.step;
  }

  advance(steps: number): void {
    for (let taken = 0; taken < steps; taken++) {
      iterate(this.comet);
      this.stability.check(this.comet);
      if (this.step % this.frameInterval === 0) closeFrame(this.comet);
    }
  }

  frame(): Frame {
    const { comet, step } = this;
    const { parameters } = comet;
    const { columns, state } = snapshot(comet);
    const found = findSymmetryBreak(comet.track, parameters.RADIUS);
    if (found) columns.breakDirection = Float64Array.from(found.direction);
    const events = found?.step === step ? [breakEvent(parameters, found)] : undefined;
    return { step, time: timeOf(parameters, step), box: null, stats: statsOf(comet), columns, events, state };
  }

  summary(): Summary {
    return summaryOf(this.comet);
  }

  close(): void {
    this.comet.pool.close();
  }
}
