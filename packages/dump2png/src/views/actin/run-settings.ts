import type { Header } from "@simpipe/core";
import type { PlacedBead } from "@simpipe/io";

/** A number or a flag of the run's parameter file. */
export function parameterOf<Value extends number | boolean>(header: Header, key: string, fallback: Value): Value {
  const value = (header.settings.parameters as Readonly<Record<string, unknown>> | undefined)?.[key];
  return typeof value === typeof fallback ? (value as Value) : fallback;
}

/** How far the bead extends from its centre, at most. */
export function beadReach({ radius, stretch, halfLength }: PlacedBead): number {
  return radius * Math.max(1, stretch) + halfLength;
}
