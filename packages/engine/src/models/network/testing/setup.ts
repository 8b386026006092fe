import { SOLO } from "@simpipe/compute";
import { onTestFinished } from "vitest";
import type { ModelOptions } from "../../../model.ts";
import { parseOverride } from "../../../settings.ts";
import { START } from "../loading.ts";
import { resolveNetworkSettings } from "../settings.ts";
import { NetworkSimulation } from "../simulation.ts";
import { buildNetwork } from "../specimen/build.ts";

export type Keywords = Record<string, string | number | boolean>;

export const OPTIONS: ModelOptions = { overrides: [], precision: "double", cores: 1, plugins: [], world: SOLO };

/** About 200 links, of contour length 20 across spans of 5. */
export const SMALL = { MAXBOUND_X: 50, MAXBOUND_Y: 30, mesh_spacing: 5, weight_goal: 0, L_MEAN: 20, L_STD: 1 };

export function build(keywords: Keywords) {
  const resolved = resolveNetworkSettings(
    Object.entries(keywords).map(([key, value]) => parseOverride(`${key}=${value}`)),
  );
  return { network: buildNetwork(resolved, { file: "test.network" }), settings: resolved.values };
}

export function simulate(keywords: Keywords, threads = 1) {
  const { network, settings } = build(keywords);
  const simulation = new NetworkSimulation(network, settings, { step: 0, origin: START }, { ...OPTIONS, threads });
  onTestFinished(() => simulation.close());
  return simulation;
}

/** The stats of every step, from 0 to `steps` or a stop rule. */
export function curve(keywords: Keywords, steps: number, threads = 1) {
  const simulation = simulate(keywords, threads);
  simulation.advance(steps);
  return simulation.frame().series?.stats ?? {};
}
