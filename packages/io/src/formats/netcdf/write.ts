import { closeSync, openSync, statSync, writeSync } from "node:fs";
import { FS_PER_PS, RADIANS_PER_DEGREE, RunError } from "@simpipe/core";
import type { ByteSink } from "../../bytes/sink.ts";
import { AMBER_VELOCITY } from "../amber/columns.ts";
import { float32Bytes, int32Bytes } from "../binary/reals.ts";
import { hasFemtoseconds, requireAngstroms, type UprightFrame, uprightFrames } from "../fixed-units.ts";
import type { Sites, SitesHeader, SiteWriter } from "../sites.ts";
import { inUnitCell } from "../unit-cell.ts";
import { LIST, padded, STREAMING, TYPE } from "./header.ts";

const DIMENSIONS = ["frame", "spatial", "atom", "cell_spatial", "cell_angular", "label"] as const;
const PER_ATOM = ["frame", "atom", "spatial"] as const;
/** AMBER's readers insist on the attribute programVersion. This is that of the layout that we write. */
const CONVENTIONS = { Conventions: "AMBER", ConventionVersion: "1.0", program: "simpipe", programVersion: "1" };

type Attributes = Readonly<Record<string, string | number>>;

interface Block {
  readonly name: string;
  readonly dimensions: readonly (typeof DIMENSIONS)[number][];
  readonly type: number;
  readonly attributes: Attributes;
  readonly data: Buffer;
}

function paddedText(text: string): Buffer {
  return Buffer.from(text.padEnd(padded(text.length), "\0"));
}

function textBytes(text: string): Buffer {
  return Buffer.concat([int32Bytes(text.length), paddedText(text)]);
}

function float64Bytes(values: readonly number[]): Buffer {
  const bytes = Buffer.alloc(8 * values.length);
  for (const [i, value] of values.entries()) bytes.writeDoubleBE(value, 8 * i);
  return bytes;
}

function listBytes(tag: number, entries: readonly Buffer[][]): Buffer {
  return Buffer.concat([int32Bytes(entries.length ? tag : 0, entries.length), ...entries.flat()]);
}

function attributeBytes(attributes: Attributes): Buffer {
  const entries = Object.entries(attributes).map(([name, value]) =>
    typeof value === "string"
      ? [textBytes(name), int32Bytes(TYPE.char), textBytes(value)]
      : [textBytes(name), int32Bytes(TYPE.float, 1), float32Bytes([value])],
  );
  return listBytes(LIST.attributes, entries);
}

/** Version 2, with offsets of 64 bits. The blocks' data follow one another from `start`. */
function headerBytes(blocks: readonly Block[], atoms: number, start: number): Buffer {
  const lengths = { frame: 0, spatial: 3, atom: atoms, cell_spatial: 3, cell_angular: 3, label: 5 };
  const dimensionEntries = DIMENSIONS.map((name) => [textBytes(name), int32Bytes(lengths[name])]);
  const variables = blocks.map(({ name, dimensions, type, attributes, data }, k) => {
    const begin = blocks.slice(0, k).reduce((total, block) => total + block.data.length, start);
    const shape = int32Bytes(dimensions.length, ...dimensions.map((each) => DIMENSIONS.indexOf(each)));
    const place = int32Bytes(type, data.length, Math.floor(begin / 2 ** 32), begin);
    return [textBytes(name), shape, attributeBytes(attributes), place];
  });
  return Buffer.concat([
    Buffer.from("CDF\x02"),
    int32Bytes(STREAMING),
    listBytes(LIST.dimensions, dimensionEntries),
    attributeBytes(CONVENTIONS),
    listBytes(LIST.variables, variables),
  ]);
}

function labels(name: string, dimensions: Block["dimensions"], text: string): Block {
  return { name, dimensions, type: TYPE.char, attributes: {}, data: paddedText(text) };
}

function recordBlocks({ position, velocity, force, box }: UprightFrame, time: number | undefined): Block[] {
  const blocks: Block[] = [];
  function add(name: string, dimensions: Block["dimensions"], data: Buffer, attributes: Attributes): void {
    blocks.push({ name, dimensions, type: name.startsWith("cell") ? TYPE.double : TYPE.float, attributes, data });
  }
  if (time !== undefined) add("time", ["frame"], float32Bytes([time / FS_PER_PS]), { units: "picosecond" });
  add("coordinates", PER_ATOM, float32Bytes(position), { units: "angstrom" });
  if (box) {
    const { lengths, cosines } = inUnitCell(box, position).cell;
    const angles = cosines.map((cosine) => Math.acos(cosine) / RADIANS_PER_DEGREE);
    add("cell_lengths", ["frame", "cell_spatial"], float64Bytes(lengths), { units: "angstrom" });
    add("cell_angles", ["frame", "cell_angular"], float64Bytes(angles), { units: "degree" });
  }
  if (velocity) {
    const attributes = { units: "angstrom/picosecond", scale_factor: AMBER_VELOCITY * FS_PER_PS };
    add("velocities", PER_ATOM, float32Bytes(velocity, 1 / AMBER_VELOCITY), attributes);
  }
  if (force) add("forces", PER_ATOM, float32Bytes(force), { units: "kilocalorie/mole/angstrom" });
  return blocks;
}

function openingBytes(record: readonly Block[], atoms: number): Buffer {
  const fixed = [
    labels("spatial", ["spatial"], "xyz"),
    labels("cell_spatial", ["cell_spatial"], "abc"),
    labels("cell_angular", ["cell_angular", "label"], "alphabeta gamma"),
  ];
  const blocks = [...fixed, ...record];
  const header = headerBytes(blocks, atoms, headerBytes(blocks, atoms, 0).length);
  return Buffer.concat([header, ...fixed.map(({ data }) => data)]);
}

/** A pipe or a compressed file keeps the mark that says "as many as there are". */
function recordFrameCount(path: string | undefined, frames: number): void {
  if (!path || /\.gz$/i.test(path) || !statSync(path).isFile()) return;
  const descriptor = openSync(path, "r+");
  writeSync(descriptor, int32Bytes(frames), 0, 4, 4);
  closeSync(descriptor);
}

export function writeNetcdf(sink: ByteSink, header: SitesHeader): SiteWriter {
  requireAngstroms(header, "NetCDF");
  const hasTime = hasFemtoseconds(header, "NetCDF");
  const upright = uprightFrames(sink, header, "NetCDF", ["velocity", "force"]);
  let firstNames: string | undefined;
  let frames = 0;

  async function write(sites: Sites): Promise<void> {
    if (sites.kind.length === 0) throw new RunError("NetCDF cannot hold a frame without atoms", "Select some.");
    const blocks = recordBlocks(upright(sites), hasTime ? sites.time : undefined);
    const names = blocks.map(({ name }) => name).join(", ");
    firstNames ??= names;
    if (names !== firstNames) {
      const problem = `NetCDF's frames must be alike, but that at time ${sites.time} has ${names}, not ${firstNames}`;
      throw new RunError(problem, "Write TRR instead.");
    }
    if (frames === 0) await sink.write(openingBytes(blocks, sites.kind.length));
    frames += 1;
    await sink.write(Buffer.concat(blocks.map(({ data }) => data)));
  }

  async function close(): Promise<void> {
    await sink.close();
    if (frames) recordFrameCount(sink.path, frames);
  }
  return { write, close };
}
