import { FS_PER_PS, orthogonalBox, RunError } from "@simpipe/core";
import type { ByteSink } from "../../bytes/sink.ts";
import { float32Bytes, int32Bytes } from "../binary/reals.ts";
import { ANGSTROMS_PER_NM, requireAngstroms, requireFemtoseconds, uprightFrames } from "../fixed-units.ts";
import type { Sites, SitesHeader, SiteWriter } from "../sites.ts";
import { largestMagnitude } from "../text/print.ts";
import { pack } from "./codec.ts";
import { MAGIC, MOST_PLAIN_ATOMS } from "./layout.ts";

/** GROMACS's default. */
const POINTS_PER_NM = 1000;
const POINTS_PER_ANGSTROM = POINTS_PER_NM / ANGSTROMS_PER_NM;

function positionBytes(position: Float64Array): Uint8Array[] {
  if (position.length === 0) return [];
  const packed = pack(position, POINTS_PER_ANGSTROM);
  if (!packed)
    throw new RunError(`a coordinate of ${largestMagnitude(position)} Å does not fit XTC`, "Write TRR instead.");
  if (position.length <= 3 * MOST_PLAIN_ATOMS) return [float32Bytes(position, 1 / ANGSTROMS_PER_NM)];
  const { bounds, bytes } = packed;
  const padding = Buffer.alloc((4 - (bytes.length % 4)) % 4);
  return [float32Bytes([POINTS_PER_NM]), int32Bytes(...bounds, bytes.length), bytes, padding];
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
