import { statSync } from "node:fs";
import { type Frame, type Header, InputError, LIMITS, warn } from "@simpipe/core";
import { type ByteLine, isWholeLine, longLines, openSource, readDump, sourceOf, startsLikeDump } from "@simpipe/io";

const NEWLINE = Buffer.from("\n");

/** Looks into a file only if it can be read twice. A pipe carries a dump. */
export async function isDump(path: string): Promise<boolean> {
  if (path === "-" || statSync(path, { throwIfNoEntry: false })?.isFIFO()) return true;
  const { head, chunks } = await openSource(path);
  for await (const _ of chunks) break;
  return startsLikeDump(head);
}

function hasType({ bytes }: ByteLine, type: string): boolean {
  return new RegExp(`^\\s*\\{\\s*"type"\\s*:\\s*"${type}"`).test(bytes.toString("latin1", 0, 64));
}

/** Two lines of the file, at their own line numbers, so that a message about either points at the right place. */
async function* excerpt(header: ByteLine, frame: ByteLine): AsyncGenerator<Buffer> {
  yield Buffer.concat([Buffer.alloc(header.number - 1, "\n"), header.bytes, NEWLINE]);
  yield Buffer.concat([Buffer.alloc(frame.number - header.number - 1, "\n"), frame.bytes, NEWLINE]);
}

/** The last whole frame of a dump and the header before it. Only those two lines are parsed. */
export async function lastWholeFrame(path: string): Promise<{ header: Header; frame: Frame }> {
  const source = await openSource(path);
  let header: ByteLine | undefined;
  let last: [ByteLine, ByteLine] | undefined;
  for await (const line of longLines(source, LIMITS.textBytes)) {
    if (hasType(line, "header")) header = line;
    else if (header && hasType(line, "frame") && (line.terminated || isWholeLine(line.bytes))) last = [header, line];
  }
  if (!last)
    throw new InputError({ file: source.name }, "the dump holds no whole frame", "Start again from the input.");
  const trajectory = await readDump(await sourceOf(excerpt(...last), source.name));
  const { value: frame } = await trajectory.frames[Symbol.asyncIterator]().next();
  if (frame.columns.position instanceof Float32Array) {
    warn(`${source.name} is stored in f32, so the run goes on from rounded values, and not bit for bit.`);
  }
  return { header: trajectory.header, frame };
}
