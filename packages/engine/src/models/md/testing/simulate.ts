// Runs the molecular model in the test's own process.

import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { SOLO } from "@simpipe/compute";
import { type Frame, mean } from "@simpipe/core";
import { onTestFinished } from "vitest";
import type { ModelOptions, Simulation } from "../../../model.ts";
import { parseOverride } from "../../../settings.ts";
import { model } from "../index.ts";
import { filesOf, type Sample } from "./samples.ts";

type Options = Partial<ModelOptions> & { set?: string[] };

function optionsOf({ set = [], ...options }: Options): ModelOptions {
  return {
    overrides: set.map(parseOverride),
    precision: "double",
    cores: 1,
    plugins: [],
    steps: 1e9,
    world: SOLO,
    ...options,
  };
}

function closedAtEnd(simulation: Simulation) {
  onTestFinished(() => simulation.close());
  return simulation;
}

export async function start(sample: Sample, options: Options = {}) {
  const folder = mkdtempSync(join(tmpdir(), "simpipe-test-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [name, text] of Object.entries(filesOf(sample))) writeFileSync(join(folder, name), text);
  return startFile(join(folder, "main.omd"), options);
}

export async function startFile(path: string, options: Options = {}) {
  return closedAtEnd(await model.start(path, optionsOf(options)));
}

export async function resume({ header }: Simulation, frame: Frame, options: Options = {}) {
  return closedAtEnd(await model.resume(header, frame, optionsOf(options)));
}

export function frameAfter(simulation: Simulation, steps: number) {
  simulation.advance(steps);
  return simulation.frame();
}

/** The rows of stats over the next `steps`. */
export function statsOver(simulation: Simulation, steps: number) {
  return frameAfter(simulation, steps).series?.stats ?? {};
}

export function variance(values: readonly number[]) {
  const centre = mean(values);
  return mean(values.map((value) => (value - centre) ** 2));
}
