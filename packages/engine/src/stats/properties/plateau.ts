// Where a Green–Kubo integral has stopped growing. Beyond that, only noise adds up.
import { mean } from "@simpipe/core";
import { jackknifeError } from "./blocks.ts";
import type { LagCurves } from "./correlator.ts";

/** The first and the last lag, in rows. */
export type Window = readonly [number, number];

/** The correlation has died away when its root mean square is below this share of its start. */
const DECAYED = 0.05;

export function meanOver({ lags, integral }: LagCurves, [first, last]: Window): number {
  return mean(integral.filter((_, k) => lags[k] >= first && lags[k] <= last));
}

/**
 * Lags 2t to 4t, for the first t from which, up to 8t, the correlation is small and the integral changes by no more than
 * the error of that change. Undefined: there is no such t.
 */
export function plateauOf(whole: LagCurves, replicas: readonly LagCurves[]): Window | undefined {
  const { lags, correlation } = whole;
  // Noise is no excuse. Where a correlation swings through zero and rises again, as water's stress does near 80 fs, the
  // integral is level for a while, and a short run cannot tell that from the end.
  function isSmall(first: number): boolean {
    const values = correlation.filter((_, k) => lags[k] >= first && lags[k] <= 2 * first);
    return Math.sqrt(mean(values.map((value) => value ** 2))) < DECAYED * correlation[0];
  }
  function isLevel(lag: number, later: number, errors: number): boolean {
    const change = (curves: LagCurves): number =>
      meanOver(curves, [later, 2 * later]) - meanOver(curves, [lag, 2 * lag]);
    return Math.abs(change(whole)) <= errors * jackknifeError(replicas.map(change));
  }
  const found = lags.find(
    (lag) =>
      lag >= 2 &&
      8 * lag <= lags[lags.length - 1] &&
      [lag, 2 * lag, 4 * lag].every(isSmall) &&
      isLevel(lag, 2 * lag, 1.5) &&
      isLevel(lag, 4 * lag, 2.5),
  );
  return found === undefined ? undefined : [2 * found, 4 * found];
}
