import { orthogonalBox, RunError } from "@simpipe/core";
import type { ByteSink } from "../../bytes/sink.ts";
import { float32Bytes, int32Bytes } from "../binary/reals.ts";
import { ANGSTROMS_PER_NM, FS_PER_PS, requireAngstroms, requireFemtoseconds, uprightFrames } from "../fixed-units.ts";
import type { Sites, SitesHeader, SiteWriter } from "../sites.ts";
import { largestMagnitude } from "../text/print.ts";
import { MAGIC, MOST_PLAIN_ATOMS } from "./layout.ts";
import { pack } from "./pack.ts";

/** GROMACS's default. */
const POINTS_PER_NM = 1000;
const POINTS_PER_ANGSTROM = POINTS_PER_NM / ANGSTROMS_PER_NM;
/** The distance between any two points must fit 31 bits. */
const FARTHEST_POINT = 1e9;

function positionBytes(position: Float64Array): Uint8Array[] {
  const largest = largestMagnitude(position);
  if (!(largest * POINTS_PER_ANGSTROM < FARTHEST_POINT)) {
    throw new RunError(`a coordinate of ${largest} Å does not fit XTC`, "Write TRR instead.");
  }
  if (position.length <= 3 * MOST_PLAIN_ATOMS) return [float32Bytes(position, 1 / ANGSTROMS_PER_NM)];
  const grid = new Int32Array(position.length);
  for (let i = 0; i < grid.length; i++) grid[i] = Math.round(position[i] * POINTS_PER_ANGSTROM);
  const { lowest, highest, stepBits, bytes } = pack(grid);
  const padding = Buffer.alloc((4 - (bytes.length % 4)) % 4);
  return [float32Bytes([POINTS_PER_NM]), int32Bytes(...lowest, ...highest, stepBits, bytes.length), bytes, padding];
}

export function writeXtc(sink: ByteSink, header: SitesHeader): SiteWriter {
  requireAngstroms(header, "XTC");
  requireFemtoseconds(header, "XTC");
  const upright = uprightFrames(sink, header, "XTC", []);

  async function write(sites: Sites): Promise<void> {
    const { box, position } = upright(sites);
    const atoms = sites.kind.length;
    const parts = [
      int32Bytes(MAGIC, atoms, sites.step),
      float32Bytes([sites.time / FS_PER_PS]),
      float32Bytes(box ?? orthogonalBox(0, 0, 0), 1 / ANGSTROMS_PER_NM),
      int32Bytes(atoms),
      ...positionBytes(position),
    ];
    await sink.write(Buffer.concat(parts));
  }
  return { write, close: () => sink.close() };
}
