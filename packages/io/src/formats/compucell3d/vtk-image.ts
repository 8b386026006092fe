// VTK's XML image format, in which a site is a voxel centred on its coordinates, and ParaView's list of such files.
import { mkdirSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { asFloat64, escapeXml, type Frame, type Header, UsageError } from "@simpipe/core";
import { withExtension } from "../../bytes/paths.ts";
import { type ByteSink, fillSink, resultFileSink } from "../../bytes/sink.ts";
import { explainFileError } from "../../bytes/system-errors.ts";
import type { FrameWriter } from "../format.ts";
import { latticeOf } from "./lattice.ts";

const VTK_TYPES = { Uint8Array: "UInt8", Int32Array: "Int32", Float64Array: "Float64" };
/** A multiple of 3, so that the pieces of base64 join without padding. */
const PIECE_BYTES = 3 << 20;

/** The values follow their length in bytes, in one run of base64. */
async function writeArray(sink: ByteSink, name: string, values: Uint8Array | Int32Array | Float64Array): Promise<void> {
  const bytes = Buffer.alloc(8 + values.byteLength);
  bytes.writeBigUInt64LE(BigInt(values.byteLength));
  bytes.set(new Uint8Array(values.buffer, values.byteOffset, values.byteLength), 8);
  await sink.write(
    `<DataArray type="${VTK_TYPES[values[Symbol.toStringTag]]}" Name="${escapeXml(name)}" format="binary">`,
  );
  for (let at = 0; at < bytes.length; at += PIECE_BYTES)
    await sink.write(bytes.toString("base64", at, at + PIECE_BYTES));
  await sink.write("</DataArray>\n");
}

/** CellType holds the TypeId and CellId the cell's id; both are 0 in the medium. The fields follow by name. */
export async function writeVtkImage(sink: ByteSink, { topology }: Header, frame: Frame): Promise<void> {
  const { size, owners, fields } = latticeOf(frame, sink.name);
  const ids = Int32Array.from([0, ...frame.columns.id]);
  const types = [0, ...Array.from(frame.columns.type, (type) => topology.atomTypes[type].number ?? type)];
  const extent = size.map((length) => `0 ${length}`).join(" ");
  await sink.write(
    '<?xml version="1.0"?>\n<VTKFile type="ImageData" version="1.0" byte_order="LittleEndian" header_type="UInt64">\n' +
      `<ImageData WholeExtent="${extent}" Origin="-0.5 -0.5 -0.5" Spacing="1 1 1">\n` +
      `<Piece Extent="${extent}">\n<CellData Scalars="CellType">\n`,
  );
  await writeArray(
    sink,
    "CellType",
    new Uint8Array(owners.length).map((_, site) => types[owners[site]]),
  );
  await writeArray(
    sink,
    "CellId",
    new Int32Array(owners.length).map((_, site) => ids[owners[site]]),
  );
  for (const [name, values] of fields) await writeArray(sink, name, asFloat64(values));
  await sink.write("</CellData>\n</Piece>\n</ImageData>\n</VTKFile>\n");
}

/** run.pvd lists an image for each frame, in the folder run_vti beside it. */
export async function writeVtkCollection(sink: ByteSink, header: Header): Promise<FrameWriter> {
  if (!sink.path) throw new UsageError("a .pvd series is many files, and cannot go to stdout", "Give -o NAME.pvd.");
  const parent = dirname(sink.path);
  const folder = withExtension(basename(sink.path), "_vti");
  const entries: string[] = [];
  try {
    mkdirSync(join(parent, folder), { recursive: true });
  } catch (error) {
    throw explainFileError(error, join(parent, folder), "write");
  }
  return {
    async write(frame) {
      const file = `${folder}/${String(frame.step).padStart(8, "0")}.vti`;
      await fillSink(resultFileSink(join(parent, file)), (image) => writeVtkImage(image, header, frame));
      entries.push(`<DataSet timestep="${frame.time}" file="${escapeXml(file)}"/>\n`);
    },
    async close() {
      const list = `<Collection>\n${entries.join("")}</Collection>`;
      await sink.write(`<?xml version="1.0"?>\n<VTKFile type="Collection" version="1.0">\n${list}\n</VTKFile>\n`);
      await sink.close();
    },
  };
}
