import {
  describePlace,
  type Frame,
  type Header,
  InputError,
  LIMITS,
  type Place,
  SeriesBuffer,
  systemKey,
  type Trajectory,
  warn,
} from "@simpipe/core";
import { type ByteLine, longLines } from "../../bytes/lines.ts";
import type { ByteSource } from "../../bytes/source.ts";
import type { RowOptions } from "../format.ts";
import { MalformedData } from "./packing.ts";
import { PieceJoiner } from "./pieces.ts";
import { isObject, toFrame, toHeader, toSeries } from "./validate.ts";
import { DUMP_FORMAT, DUMP_VERSION } from "./write.ts";

const HEADER_START = '{"type":"header"';

interface DumpLine {
  readonly json: Record<string, unknown>;
  readonly place: Place;
}

/** For a last line that lacks its newline: whether nothing of it is cut off. */
export function isWholeLine(bytes: Buffer): boolean {
  return isObject(tryJson(bytes.toString()));
}

function tryJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** Undefined for a blank line, or for the last one if it is cut off. */
function parseLine({ bytes, number, terminated }: ByteLine, file: string): DumpLine | undefined {
  const place = { file, line: number };
  const text = bytes.toString();
  const whole = tryJson(text);
  if (isObject(whole)) return { json: whole, place };
  if (!text.trim()) return undefined;
  // `cat killed.ndjson continued.ndjson` puts a header straight after the stump of a frame.
  const joined = tryJson(text.slice(Math.max(0, text.lastIndexOf(HEADER_START))));
  if (terminated && !isObject(joined)) {
    throw new InputError(place, "this line is not a JSON object", "The dump is damaged here. Delete the line.");
  }
  warn(`${file}:${number}: the input ended early, in the middle of a frame. Only whole frames are used.`);
  return { json: isObject(joined) ? joined : { type: "cut" }, place };
}

async function* dumpLines(source: ByteSource): AsyncGenerator<DumpLine> {
  for await (const line of longLines(source, LIMITS.textBytes)) {
    const parsed = parseLine(line, source.name);
    if (parsed) yield parsed;
  }
}

function convert<T>({ json, place }: DumpLine, build: (json: Record<string, unknown>) => T): T {
  try {
    return build(json);
  } catch (error) {
    if (!(error instanceof MalformedData)) throw error;
    throw new InputError(place, `this ${json.type} is malformed: ${error.message}`, "docs/dump.md gives the format.");
  }
}

function readHeader(line: DumpLine): Header {
  const { type, format, version } = line.json;
  if (type !== "header" || format !== DUMP_FORMAT) {
    throw new InputError(
      line.place,
      "the dump does not start with its header",
      "Keep the first line when you cut a dump.",
    );
  }
  if (version !== DUMP_VERSION) {
    const isNewer = typeof version === "number" && version > DUMP_VERSION;
    const remedy = isNewer ? "Install a newer simpipe to read it." : `Write "version":${DUMP_VERSION} in the header.`;
    throw new InputError(line.place, `the dump has format version ${JSON.stringify(version) ?? "none"}`, remedy);
  }
  return convert(line, toHeader);
}

/** Dumps may be concatenated, if they are of the same system. */
function checkSameSystem(line: DumpLine, first: Header): void {
  if (isSameSystem(readHeader(line), first)) return;
  throw new InputError(line.place, "a dump of a different system starts here", "Analyse the two dumps separately.");
}

function isSameSystem(a: Header, b: Header): boolean {
  return a.model === b.model && systemKey(a.topology) === systemKey(b.topology);
}

async function* readFrames(
  lines: AsyncGenerator<DumpLine>,
  header: Header,
  name: string,
  { onRows, onHeader }: RowOptions,
): AsyncGenerator<Frame> {
  let last: Frame | undefined;
  let cut = false;
  const pieces = new PieceJoiner();
  const rows = new SeriesBuffer();
  for await (const line of lines) {
    const { type } = line.json;
    cut = type === "cut";
    if (type === "frame") {
      last = convert(line, (json) => toFrame(pieces.completed(json), header));
      if (rows.size > 0) {
        rows.addAll(last.series);
        last = { ...last, series: rows.take() };
      }
      yield last;
    } else if (type === "header") {
      checkSameSystem(line, header);
      onHeader?.(readHeader(line));
      // These were ahead of a frame that never came, and the run that follows reports them again.
      rows.take();
    } else if (type === "piece") convert(line, (json) => pieces.add(json));
    else if (type === "rows") {
      const series = convert(line, (json) => toSeries(json.series));
      if (onRows) await onRows(series);
      else rows.addAll(series);
    } else if ("step" in line.json && "columns" in line.json) {
      warn(`${describePlace(line.place)}: this line looks like a frame, but its type is not "frame". It is skipped.`);
    }
  }
  if (header.run && !last?.end && !cut) {
    const where = last ? `after step ${last.step}` : "before its first frame";
    warn(`${name}: the input ended early, ${where}. The run that wrote it failed, was killed or is still going.`);
  }
}

export async function readDump(source: ByteSource, options: RowOptions = {}): Promise<Trajectory> {
  const lines = dumpLines(source);
  const first = await lines.next();
  if (first.done || first.value.json.type === "cut") {
    throw new InputError(
      { file: source.name },
      "the input ended early, inside its header",
      "Run the simulation again.",
    );
  }
  const header = readHeader(first.value);
  options.onHeader?.(header);
  return { name: source.name, header, frames: readFrames(lines, header, source.name, options) };
}
