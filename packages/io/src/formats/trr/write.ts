import { FS_PER_PS, orthogonalBox } from "@simpipe/core";
import type { ByteSink } from "../../bytes/sink.ts";
import { float32Bytes, int32Bytes } from "../binary/reals.ts";
import { ANGSTROMS_PER_NM, requireAngstroms, requireFemtoseconds, uprightFrames } from "../fixed-units.ts";
import type { Sites, SitesHeader, SiteWriter } from "../sites.ts";
import { COUNTS, type Counts, SIGNATURE, VECTORS } from "./layout.ts";

/** In single precision. */
export function writeTrr(sink: ByteSink, header: SitesHeader): SiteWriter {
  requireAngstroms(header, "TRR");
  requireFemtoseconds(header, "TRR");
  const upright = uprightFrames(sink, header, "TRR", ["velocity", "force"]);

  async function write(sites: Sites): Promise<void> {
    const frame = upright(sites);
    const box = float32Bytes(frame.box ?? orthogonalBox(0, 0, 0), 1 / ANGSTROMS_PER_NM);
    const counts: Partial<Counts> = { box: box.length, atoms: sites.kind.length, step: sites.step };
    const blocks = [box];
    for (const [name, unit] of VECTORS) {
      const block = float32Bytes(frame[name] ?? [], 1 / unit);
      counts[name] = block.length;
      blocks.push(block);
    }
    const integers = int32Bytes(...COUNTS.map((name) => counts[name] ?? 0));
    await sink.write(Buffer.concat([SIGNATURE, integers, float32Bytes([sites.time / FS_PER_PS, 0]), ...blocks]));
  }
  return { write, close: () => sink.close() };
}
