// Deals the bonded terms to threads.
import type { ForceContext } from "../force-term.ts";

/** Below this many rows, waking the other threads costs more than it saves. */
const FEWEST_SHARED_ROWS = 250;
/** A molecule with fewer rows is one thread's, so that its forces do not depend on the number of threads. */
const FEWEST_SPLIT_ROWS = 1000;

/** As bonded.kernel.as.ts describes them. */
export interface Work {
  readonly shares: readonly number[];
  readonly jobs: readonly number[];
  readonly buffers: readonly number[];
}

/**
 * Gives each thread about as many rows. Of those that share a large molecule, the first adds to its forces, and each
 * other to a buffer of its own. Torques have no buffers, so molecules are not split where there are any.
 */
export function divideWork({ pool, molecules, atoms }: ForceContext, firstRow: readonly number[]): Work {
  const rowsOf = (template: number): number => firstRow[template + 1] - firstRow[template];
  const total = molecules.template.reduce((sum, template) => sum + rowsOf(template), 0);
  const parts = total < FEWEST_SHARED_ROWS ? 1 : pool.threads;
  const shares: number[] = [];
  const jobs: number[] = [];
  const buffers: number[] = [];
  let done = 0;
  for (let m = 0; m < molecules.count; m++) {
    const template = molecules.template[m];
    const firstAtom = molecules.firstAtom[m];
    const size = molecules.firstAtom[m + 1] - firstAtom;
    const maySplit = rowsOf(template) >= FEWEST_SPLIT_ROWS && atoms.torque.length === 0;
    for (let row = firstRow[template]; row < firstRow[template + 1]; ) {
      while (shares.length * total <= done * parts) shares.push(jobs.length / 4);
      const room = maySplit ? Math.ceil((shares.length * total) / parts) - done : Infinity;
      const end = Math.min(firstRow[template + 1], row + room);
      const buffer = row === firstRow[template] ? 0 : pool.heap.f64(3 * size).byteOffset;
      if (buffer !== 0) buffers.push(firstAtom, size, buffer);
      jobs.push(firstAtom, row, end, buffer);
      done += end - row;
      row = end;
    }
  }
  while (shares.length <= parts) shares.push(jobs.length / 4);
  return { shares, jobs, buffers };
}
