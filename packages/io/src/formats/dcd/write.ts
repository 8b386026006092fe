import { closeSync, openSync, statSync, writeSync } from "node:fs";
import { RunError, warn } from "@simpipe/core";
import type { ByteSink } from "../../bytes/sink.ts";
import type { Sites, SitesHeader, SiteWriter } from "../sites.ts";
import { asWord } from "../text/print.ts";
import { UNKNOWN_UNIT } from "../titles.ts";
import { inUnitCell } from "../unit-cell.ts";
import { AKMA_FS, CONTROL, TIME_UNIT_TITLE, TITLE_LENGTH, UNWRAPPED_TITLE } from "./layout.ts";

const CHARMM_VERSION = 24;

type Moment = Pick<Sites, "step" | "time">;

interface Opening extends Moment {
  readonly count: number;
  readonly hasCell: boolean;
}

function records(...contents: ArrayBufferView[]): Buffer {
  const bytesOf = ({ buffer, byteOffset, byteLength }: ArrayBufferView): Buffer =>
    Buffer.from(buffer, byteOffset, byteLength);
  return Buffer.concat(
    contents
      .flatMap((content) => [Int32Array.of(content.byteLength), content, Int32Array.of(content.byteLength)])
      .map(bytesOf),
  );
}

function headerBytes(first: Opening, second: Moment | undefined, { units, wrapped }: SitesHeader): Buffer {
  // Steps are stored in 32 bits, and a reader takes a frame's time to be its step times the timestep.
  const stepsPerFrame = Math.max(1, (second?.step ?? 0) - first.step) | 0 || 1;
  const timestep = second ? (second.time - first.time) / stepsPerFrame : first.time / (first.step || 1) || 1;
  const control = Buffer.alloc(CONTROL.length);
  control.write("CORD");
  control.writeInt32LE(Math.round(first.time / timestep) | 0, CONTROL.firstStep);
  control.writeInt32LE(stepsPerFrame, CONTROL.stepsPerFrame);
  control.writeFloatLE(units.time === "fs" ? timestep / AKMA_FS : timestep, CONTROL.timestep);
  control.writeInt32LE(Number(first.hasCell), CONTROL.hasCell);
  control.writeInt32LE(CHARMM_VERSION, CONTROL.charmmVersion);
  const lines = ["REMARKS Written by simpipe"];
  if (units.time !== "fs") lines.push(`REMARKS ${TIME_UNIT_TITLE}${asWord(units.time ?? UNKNOWN_UNIT)}`);
  if (wrapped === false) lines.push(`REMARKS ${UNWRAPPED_TITLE}`);
  const titles = Buffer.alloc(4 + TITLE_LENGTH * lines.length, " ");
  titles.writeInt32LE(lines.length);
  for (const [k, line] of lines.entries()) titles.write(line, 4 + TITLE_LENGTH * k, TITLE_LENGTH);
  return records(control, titles, Int32Array.of(first.count));
}

function frameBytes(sites: Sites): Buffer {
  const turned = sites.box && inUnitCell(sites.box, sites.position);
  const { position } = turned ?? sites;
  const axes = [0, 1, 2].map((axis) => {
    const values = new Float32Array(position.length / 3);
    for (let site = 0; site < values.length; site++) values[site] = position[3 * site + axis];
    return values;
  });
  if (!turned) return records(...axes);
  const { lengths, cosines } = turned.cell;
  return records(Float64Array.of(lengths[0], cosines[2], lengths[1], cosines[1], cosines[0], lengths[2]), ...axes);
}

/** A stream has to leave the count at 0, which readers take to mean "as many as there are". */
function recordFrameCount(path: string | undefined, frames: number): void {
  if (!path || /\.gz$/i.test(path) || !statSync(path).isFile()) return;
  const descriptor = openSync(path, "r+");
  writeSync(descriptor, Int32Array.of(frames), 0, 4, 4 + CONTROL.frames);
  closeSync(descriptor);
}

interface Packed extends Opening {
  readonly isStop?: boolean;
  readonly bytes: Buffer;
}

/** The header holds the interval, so the first frames wait until that is known. */
export function writeDcd(sink: ByteSink, header: SitesHeader): SiteWriter {
  let opening: Packed[] | undefined = [];
  let first: Opening | undefined;
  let frames = 0;
  let interval = 0;
  let isUneven = false;

  const leaveOut = ({ time }: Moment): void =>
    warn(`${sink.name}: a run began or ended at time ${time}, off DCD's one interval. That frame is left out.`);

  async function append(frame: Packed): Promise<void> {
    const expected = (first?.time ?? 0) + frames * interval;
    const isOff = Math.abs(frame.time - expected) > 1e-3 * Math.abs(interval) * Math.sqrt(frames);
    if (isOff && frame.isStop) return leaveOut(frame);
    isUneven ||= isOff;
    frames += 1;
    await sink.write(frame.bytes);
  }

  async function start(waiting: Packed[]): Promise<void> {
    opening = undefined;
    const [a, b, c] = waiting;
    const startsOff = a.isStop && c && b.time - a.time < 0.999 * (c.time - b.time);
    if (startsOff) leaveOut(a);
    const kept = startsOff ? waiting.slice(1) : waiting;
    first = kept[0];
    interval = (kept[1] ?? first).time - first.time;
    await sink.write(headerBytes(first, kept[1], header));
    for (const frame of kept) await append(frame);
  }

  async function write(sites: Sites): Promise<void> {
    const { step, time, box, kind, isStop } = sites;
    const frame = { step, time, count: kind.length, hasCell: box !== null };
    first ??= frame;
    if (frame.count !== first.count || frame.hasCell !== first.hasCell) {
      const change =
        kind.length === first.count ? "the box comes or goes" : `${first.count} atoms become ${kind.length}`;
      throw new RunError(
        `DCD cannot hold a changing system, and at time ${time} ${change}`,
        "Write extended XYZ, or use dump2xyz --pad.",
      );
    }
    const packed = { ...frame, isStop, bytes: frameBytes(sites) };
    if (!opening) return append(packed);
    opening.push(packed);
    if (opening.length === (opening[0].isStop ? 3 : 2)) await start(opening);
  }

  async function close(): Promise<void> {
    if (opening?.length) await start(opening);
    if (isUneven) warn(`${sink.name}: the frames are unevenly spaced, and DCD holds only the first interval.`);
    await sink.close();
    if (frames) recordFrameCount(sink.path, frames);
  }
  return { write, close };
}
