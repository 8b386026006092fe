import type { Frame, Topology } from "@simpipe/core";
import type { OpenMdSystem } from "@simpipe/io";
import { frameOf } from "./arrangement.ts";
import { type LiquidOptions, liquidOf } from "./liquid.ts";

/** The box, positions and orientations for an input that states a density in place of a snapshot. */
export function startingFrame(system: OpenMdSystem, topology: Topology, options: LiquidOptions): Frame {
  return frameOf(liquidOf(system, topology, options));
}
