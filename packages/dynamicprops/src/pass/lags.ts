// Which lags are summed, and from which time origins.
import { RunError, UsageError } from "@simpipe/core";
import type { Product } from "../recipe.ts";
import type { Timing } from "../sums/correlator.ts";

/** All are times, but `nstart`. */
export interface LagOptions {
  readonly maxLag?: number;
  /** The length of a window. Lags stay below it. */
  readonly tcorr?: number;
  /** From the end of one window to the start of the next. */
  readonly tsep?: number;
  /** Frames that are skipped at the start. */
  readonly nstart?: number;
}

/** Times in text are rounded. */
const SLACK = 1 + 1e-9;

/** As in OpenMD, a window has only its first frame as an origin once `tsep` or `nstart` is given with `tcorr`. */
export function lagsFor(
  product: Product,
  { frames, interval }: { readonly frames: number; readonly interval: number },
  { maxLag = Infinity, tcorr = Infinity, tsep = 0, nstart = 0 }: LagOptions,
): Pick<Timing, "rows" | "lags" | "origins"> {
  const window = Math.floor((SLACK * tcorr) / interval);
  if (window < 2)
    throw new UsageError(`--tcorr holds fewer than two frames, which are ${interval} apart`, "Lengthen it.");
  const end = Math.min(frames, window, Math.floor((SLACK * maxLag) / interval) + 1);
  const lags = "channels" in product ? undefined : product.lags?.(end, interval);
  const rows = lags?.length ?? end;
  if (tcorr === Infinity || (tsep === 0 && nstart === 0)) return { rows, lags };
  if (window > frames) {
    throw new RunError(`a window of --tcorr needs ${window} frames, and there are ${frames}`, "Shorten it.");
  }
  const every = Math.max(1, window + Math.trunc((SLACK * tsep) / interval));
  return { rows, lags, origins: { every, last: frames - window } };
}
