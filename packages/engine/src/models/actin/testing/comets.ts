import { Random, type Vec3, ZERO } from "@simpipe/core";
import { onTestFinished } from "vitest";
import type { Precision } from "../../../model.ts";
import { type Comet, createComet } from "../comet.ts";
import { resolveParameters } from "../parameters.ts";
import { iterate } from "../step.ts";

export type Values = Record<string, number | string | boolean>;

/** No births and no walls, and λ = 0.003 µm/pN. */
const QUIET = {
  P_NUC: 0,
  DELTA_T: 0.01,
  FORCE_SCALE_FACT: 0.3,
  COVERSLIPGAP: 0,
  RAND_SEED: 1,
  TOTAL_SIMULATION_TIME: 9,
};
export const STEP_PER_FORCE = 0.003;

function parametersOf(values: Values) {
  const place = { file: "test.ini" };
  const assignments = Object.entries({ ...QUIET, ...values }).map(([key, value]) => ({ key, text: `${value}`, place }));
  return resolveParameters(place.file, assignments);
}

export function cometOf(values: Values = {}, precision: Precision = "double", threads = 1) {
  const comet = createComet(parametersOf(values), precision, threads);
  onTestFinished(() => comet.pool.close());
  return comet;
}

/** Mature nodes without links. */
export function addNodes({ nodes }: Comet, ...positions: Vec3[]) {
  for (const position of positions) {
    nodes.addHarbinger(position, ZERO, 0);
    nodes.point[4 * nodes.firstHarbinger++ + 3] = 1;
  }
}

export function cloud(count: number, side: number, centre: Vec3 = [10, 0, 0]): Vec3[] {
  const random = new Random(7);
  return Array.from({ length: count }, () => centre.map((value) => value + side * (random.uniform() - 0.5)) as never);
}

export function run(comet: Comet, steps: number) {
  for (let step = 0; step < steps; step++) iterate(comet);
  return comet;
}
