import type { Frame } from "@simpipe/core";
import type { SystemDescription } from "../description.ts";
import { frameOf } from "./arrangement.ts";
import { type LiquidOptions, liquidOf } from "./liquid.ts";

/** The box, positions and orientations for an input that states a density in place of a snapshot. */
export function liquidFrame(description: SystemDescription, options: LiquidOptions): Frame {
  return frameOf(liquidOf(description, options));
}
