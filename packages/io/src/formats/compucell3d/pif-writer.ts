import { type Frame, type Header, InputError, quote } from "@simpipe/core";
import type { ByteSink } from "../../bytes/sink.ts";
import { latticeOf } from "./lattice.ts";

const CELLS_PER_WRITE = 256;

/** For each cell, the first and the last site of each of its runs along x. */
function runsByCell(frame: Frame, name: string): number[][] {
  const { size, owners } = latticeOf(frame, name);
  const runs = Array.from(frame.columns.id, (): number[] => []);
  for (let first = 0, last = 0; first < owners.length; first = ++last) {
    while ((last + 1) % size[0] !== 0 && owners[last + 1] === owners[first]) last++;
    if (owners[first] > 0) runs[owners[first] - 1].push(first, last);
  }
  return runs;
}

/** Cell after cell, so that reading the file numbers them in the same order. */
export async function writePif(sink: ByteSink, { topology }: Header, frame: Frame): Promise<void> {
  const runs = runsByCell(frame, sink.name);
  const { id, type, cluster = id } = frame.columns;
  const [nx, , , , ny] = frame.box ?? [];
  const isClustered = new Set(cluster).size < id.length;
  let text = isClustered ? "Include Clusters\n" : "";
  for (const [row, ends] of runs.entries()) {
    const { name } = topology.atomTypes[type[row]];
    if (/\s/.test(name)) {
      throw new InputError({ file: sink.name }, `PIF cannot hold the type ${quote(name)}`, "Name it without spaces.");
    }
    const cell = `${isClustered ? `${cluster[row]} ` : ""}${id[row]} ${name}`;
    for (let i = 0; i < ends.length; i += 2) {
      const y = Math.floor(ends[i] / nx) % ny;
      const z = Math.floor(ends[i] / (nx * ny));
      text += `${cell} ${ends[i] % nx} ${ends[i + 1] % nx} ${y} ${y} ${z} ${z}\n`;
    }
    if ((row + 1) % CELLS_PER_WRITE !== 0) continue;
    await sink.write(text);
    text = "";
  }
  await sink.write(text);
}
