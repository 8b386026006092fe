// What a dump ends with, found without parsing its frames.
import { type Frame, type Header, LIMITS } from "@simpipe/core";
import { type ByteLine, longLines } from "../../bytes/lines.ts";
import { type ByteSource, sourceOf } from "../../bytes/source.ts";
import type { Extent } from "../../bytes/trim.ts";
import { isWholeLine, readDump } from "./read.ts";
import { DUMP_FORMAT } from "./write.ts";

const NEWLINE = Buffer.from("\n");
const HEADER_START = '{"type":"header"';
const FIRST_WORDS = `${HEADER_START},"format":"${DUMP_FORMAT}"`;

export interface DumpEnding {
  /** The last whole frame, and the header before it. */
  readonly header: Header;
  readonly frame: Frame;
  /** What stays when the dump is appended to: all but what was written for a frame that never came. */
  readonly extent: Extent;
  readonly lacksNewline: boolean;
}

/** Unlike `startsLikeDump`, it tells a dump from other JSON. */
export function isDumpHead(head: Buffer): boolean {
  return head.includes(`"${DUMP_FORMAT}"`) || (head.length > 0 && FIRST_WORDS.startsWith(head.toString("latin1")));
}

/** Only a line that another program has rewritten must be parsed for it. */
function typeOf({ bytes }: ByteLine): string | undefined {
  const leading = /^\s*\{\s*"type"\s*:\s*"(\w+)"/.exec(bytes.toString("latin1", 0, 64))?.[1];
  return leading ?? (isWholeLine(bytes) ? JSON.parse(bytes.toString()).type : undefined);
}

/** Some lines of a file at their own line numbers, so that a message about one points at the right place. */
async function* excerpt(lines: readonly ByteLine[]): AsyncGenerator<Buffer> {
  let next = 1;
  for (const { bytes, number } of lines) {
    yield Buffer.concat([Buffer.alloc(number - next, "\n"), bytes, NEWLINE]);
    next = number + 1;
  }
}

/** `cat killed.ndjson continued.ndjson` puts a header straight after the stump of a frame. */
function withoutStump(line: ByteLine): ByteLine {
  const start = line.bytes.length > 0 && line.bytes.lastIndexOf(HEADER_START);
  return start && start > 0 && !isWholeLine(line.bytes) ? { ...line, bytes: line.bytes.subarray(start) } : line;
}

/** Undefined if the dump holds no whole frame. */
export async function endingOf(source: ByteSource): Promise<DumpEnding | undefined> {
  let header: ByteLine | undefined;
  let pieces: ByteLine[] = [];
  let chosen: ByteLine[] | undefined;
  let kept = { bytes: 0, lastLine: 0, lacksNewline: false };
  let total = 0;
  for await (const read of longLines(source, LIMITS.textBytes)) {
    const length = read.bytes.length + Number(read.terminated);
    total += length;
    const line = withoutStump(read);
    const type = typeOf(line);
    if (!line.terminated && !isWholeLine(line.bytes)) break;
    if (type === "header") header = line;
    if (type === "frame" && header) chosen = [header, ...pieces, line];
    pieces = type === "piece" ? [...pieces, line] : [];
    if (type === "header" || type === "piece" || type === "rows") continue;
    kept = { bytes: total, lastLine: length, lacksNewline: !line.terminated };
  }
  if (!chosen) return undefined;
  const trajectory = await readDump(await sourceOf(excerpt(chosen), source.name));
  const { value: frame } = await trajectory.frames[Symbol.asyncIterator]().next();
  const extent = { kept: kept.bytes, total, lastLine: kept.lastLine };
  return { header: trajectory.header, frame, extent, lacksNewline: kept.lacksNewline };
}

/** Whether a run wrote any part of the dump, which then cannot be made again by converting. */
export async function holdsOriginalRun(source: ByteSource): Promise<boolean> {
  for await (const line of longLines(source, LIMITS.textBytes)) {
    if (typeOf(line) !== "header" || !isWholeLine(line.bytes)) continue;
    const { run } = JSON.parse(line.bytes.toString());
    if (run && !run.converted) return true;
  }
  return false;
}
