// Where a Green–Kubo integral has stopped growing. Beyond that, only noise adds up.
import { mean } from "@simpipe/core";
import { jackknifeError } from "./blocks.ts";
import type { LagCurves } from "./correlator.ts";

/** The first and the last lag, in rows. */
export type Window = readonly [number, number];

/** The correlation has died away when it is below this share of its start. */
const DECAYED = 0.05;

export function meanOver({ lags, integral }: LagCurves, [first, last]: Window): number {
  return mean(integral.filter((_, k) => lags[k] >= first && lags[k] <= last));
}

/**
 * Lags 2t to 4t, for the first t from which the correlation is small, and from which the integral changes by no more than
 * the error of that change, up to 8t. Undefined: there is no such t.
 */
export function plateauOf(whole: LagCurves, replicas: readonly LagCurves[]): Window | undefined {
  const { lags, correlation } = whole;
  const isSmall = (k: number): boolean =>
    Math.abs(correlation[k]) <
    DECAYED * correlation[0] + 2 * jackknifeError(replicas.map((each) => each.correlation[k]));
  function isLevel(lag: number, later: number, errors: number): boolean {
    const change = (curves: LagCurves): number =>
      meanOver(curves, [later, 2 * later]) - meanOver(curves, [lag, 2 * lag]);
    return Math.abs(change(whole)) <= errors * jackknifeError(replicas.map(change));
  }
  const found = lags.find(
    (lag) =>
      lag >= 2 &&
      8 * lag <= lags[lags.length - 1] &&
      lags.every((each, k) => each < lag || each > 2 * lag || isSmall(k)) &&
      isLevel(lag, 2 * lag, 1.5) &&
      isLevel(lag, 4 * lag, 2.5),
  );
  return found === undefined ? undefined : [2 * found, 4 * found];
}
