// HOOMD-blue's schema. What a frame does not store is as in the first frame, or else has a default.
import {
  type Box,
  boxVolume,
  type Column,
  type Frame,
  LIMITS,
  looseTopology,
  type Trajectory,
  ZERO,
} from "@simpipe/core";
import type { ByteSource } from "../../bytes/source.ts";
import type { ReadOptions } from "../format.ts";
import { TypeTable } from "../type-table.ts";
import { framesUntilCut } from "../until-cut.ts";
import { type Chunks, chunksByFrame, damagedGsd } from "./chunks.ts";
import { randomAccess } from "./random-access.ts";

/** Our name, HOOMD's, and the values to a particle. */
const COLUMNS = [
  ["velocity", "velocity", 3],
  ["quaternion", "orientation", 4],
  ["charge", "charge", 1],
] as const;

class Snapshot {
  readonly count: number;
  readonly file: string;
  private readonly own: Chunks;
  private readonly first: Chunks;
  private readonly isAsLargeAsFirst: boolean;

  constructor(own: Chunks, first: Chunks, file: string) {
    this.own = own;
    this.first = first;
    this.file = file;
    this.count = this.values("particles/N")?.[0] ?? 0;
    this.isAsLargeAsFirst = this.count === first.get("particles/N")?.values()[0];
    if (!Number.isInteger(this.count) || this.count < 0 || this.count > LIMITS.objects) {
      throw damagedGsd(file, `the number of particles is ${this.count}, not from 0 to ${LIMITS.objects}`);
    }
  }

  values(name: string): Float64Array | undefined {
    return (this.own.get(name) ?? this.first.get(name))?.values();
  }

  perParticle(name: string, width: number): Float64Array | undefined {
    const path = `particles/${name}`;
    const values = this.isAsLargeAsFirst ? this.values(path) : this.own.get(path)?.values();
    if (!values || values.length === width * this.count) return values;
    throw damagedGsd(this.file, `${path} does not fit ${this.count} particles`);
  }

  typeNames(): string[] {
    const chunk = this.own.get("particles/types") ?? this.first.get("particles/types");
    if (!chunk?.width) return ["A"];
    const bytes = Buffer.from(Uint8Array.from(chunk.values()));
    const nameAt = (start: number): string => bytes.toString("utf8", start, start + chunk.width).split("\0")[0];
    return Array.from({ length: bytes.length / chunk.width }, (_, k) => nameAt(k * chunk.width));
  }
}

/** A flat system may have no height. It gets 1, so that volumes are areas. */
function boxOf(snapshot: Snapshot): Box {
  const [x, y, height, xy, xz, yz] = snapshot.values("configuration/box") ?? [1, 1, 1, 0, 0, 0];
  const z = height === 0 ? 1 : height;
  const box = [x, 0, 0, xy * y, y, 0, xz * z, yz * z, z];
  if (boxVolume(box) > 0 && boxVolume(box) < Infinity) return box;
  throw damagedGsd(snapshot.file, "the box has no volume");
}

function unwrappedPositions(snapshot: Snapshot, box: Box): Float64Array {
  const stored = snapshot.perParticle("position", 3);
  // The default puts every particle at the origin, which makes sense for one alone.
  if (!stored && snapshot.count > 1) throw damagedGsd(snapshot.file, `${snapshot.count} particles have no positions`);
  const position = stored ?? new Float64Array(3 * snapshot.count);
  const image = snapshot.perParticle("image", 3);
  if (!image) return position;
  return position.map((value, i) => {
    const axis = i % 3;
    const first = i - axis;
    return value + image[first] * box[axis] + image[first + 1] * box[3 + axis] + image[first + 2] * box[6 + axis];
  });
}

function columnsOf(snapshot: Snapshot, box: Box, types: TypeTable, isOriented: boolean): Record<string, Column> {
  const { count, file } = snapshot;
  const columns: Record<string, Column> = { position: unwrappedPositions(snapshot, box) };
  for (const [ours, theirs, width] of COLUMNS) {
    const values = snapshot.perParticle(theirs, width);
    if (values) columns[ours] = values;
  }
  if (isOriented) columns.quaternion ??= new Float64Array(4 * count).map((_, i) => (i % 4 === 0 ? 1 : 0));
  const names = snapshot.typeNames();
  const codes = snapshot.perParticle("typeid", 1) ?? new Float64Array(count);
  if (codes.some((code) => !names[code])) throw damagedGsd(file, "a particle's type has no name");
  columns.type = types.column(
    codes,
    (code) => names[code],
    (particle, shared) => ({
      name: names[codes[particle]],
      element: "X",
      mass: shared(snapshot.perParticle("mass", 1) ?? new Float64Array(count).fill(1)),
      // Having moments of inertia at all marks the type as oriented.
      inertia: isOriented ? ZERO : undefined,
    }),
  );
  const links = snapshot.values("bonds/N")?.[0] ? snapshot.values("bonds/group") : undefined;
  if (links?.some((end) => end < 0 || end >= count)) throw damagedGsd(file, "a bond names a missing particle");
  return links ? { ...columns, links: Int32Array.from(links) } : columns;
}

export async function readGsd(source: ByteSource, { timestep }: ReadOptions): Promise<Trajectory> {
  const { name } = source;
  const access = await randomAccess(source);
  const stored = chunksByFrame(access, name);
  const types = new TypeTable();
  const opening: Chunks[] = [];
  const waiting: Chunks[] = [];
  let firstTypes = types.atomTypes;

  // Orientations that have their default at first are stored only from the second frame on.
  const isStored = (path: string): boolean => opening.some((chunks) => chunks.has(path));

  async function next(): Promise<Frame | undefined> {
    const isFirst = opening.length === 0;
    if (isFirst) {
      opening.push(...[stored.next().value, stored.next().value].filter((chunks) => chunks !== undefined));
      waiting.push(...opening);
    }
    const chunks = waiting.shift() ?? stored.next().value;
    if (!chunks) return undefined;
    const snapshot = new Snapshot(chunks, opening[0], name);
    const step = snapshot.values("configuration/step")?.[0] ?? 0;
    const box = boxOf(snapshot);
    const columns = columnsOf(snapshot, box, types, isStored("particles/orientation"));
    if (isFirst) firstTypes = types.atomTypes;
    const late = types.atomTypes !== firstTypes && { atomTypes: types.atomTypes };
    return { step, time: step * (timestep ?? 1), box, stats: {}, columns, ...late };
  }
  const { frames } = await framesUntilCut({ name, close: async () => access.close() }, next);
  const isFlat = opening[0].get("configuration/dimensions")?.values()[0] === 2;
  const header = {
    model: "md",
    units: { time: timestep === undefined ? "step" : "fs" },
    topology: looseTopology(firstTypes),
    typesMayGrow: true,
    settings: {},
    wrapped: !opening[0].has("particles/image"),
    ...(isFlat && { dimensions: 2 as const, periodic: [true, true, false] as const }),
  };
  return { name, header, frames };
}
