import type { Run } from "../store/track.ts";
import { endOf, type Pairing } from "./pairings.ts";

/** Objects of one group and bin that are present at the same times, counted from the first origin of each. */
export interface Cohort {
  /** From the first origin to the last end, gaps included. */
  readonly span: number;
  /** Its origins are its ends. */
  readonly isSymmetric: boolean;
  readonly pairings: Pairing[];
}

/** The frames, from `start`, at which stretches without a gap begin and end. */
function edgesOf(runs: readonly Run[], start: number): string {
  const edges: number[] = [];
  for (const { firstFrame, length } of runs) {
    if (edges.at(-1) === firstFrame - start) edges.pop();
    else edges.push(firstFrame - start);
    edges.push(firstFrame - start + length);
  }
  return edges.join();
}

function areSameFrames(a: readonly Run[], b: readonly Run[]): boolean {
  if (a.length !== b.length) return false;
  for (let r = 0; r < a.length; r++)
    if (a[r].firstFrame !== b[r].firstFrame || a[r].length !== b[r].length) return false;
  return true;
}

/** The usual way to belong to one cohort, and quicker to see than a pattern is to spell. */
function isAlike(a: Pairing, b: Pairing): boolean {
  return (
    a.group === b.group && a.bin === b.bin && areSameFrames(a.earlier, b.earlier) && areSameFrames(a.later, b.later)
  );
}

/** A correlation does not depend on where time starts, so objects that are born at different times can share a cohort. */
export function cohortsOf(pairings: readonly Pairing[]): Iterable<Cohort> {
  const cohorts = new Map<string, Cohort>();
  let last: Cohort | undefined;
  for (const pairing of pairings) {
    if (last && isAlike(pairing, last.pairings[0])) {
      last.pairings.push(pairing);
      continue;
    }
    const { group, bin, earlier, later } = pairing;
    const start = earlier[0].firstFrame;
    if (later.length === 0 || endOf(later) <= start) continue;
    const origins = edgesOf(earlier, start);
    const ends = edgesOf(later, start);
    const pattern = `${group} ${bin} ${origins} ${ends}`;
    const cohort = cohorts.get(pattern) ?? { span: endOf(later) - start, isSymmetric: origins === ends, pairings: [] };
    cohorts.set(pattern, cohort);
    cohort.pairings.push(pairing);
    last = cohort;
  }
  return cohorts.values();
}
