// One share of an analysis, stored as one line of JSON. docs/formats.md gives the layout.

import { type Data, type DataObject, InputError, LIMITS, type Place, RunError } from "@simpipe/core";
import { version } from "@simpipe/host";
import type { ByteSource } from "@simpipe/io";
import {
  AS_RESULT,
  dataJson,
  dataPieces,
  isObject,
  jsonLength,
  LINE_SIZES,
  linesInPieces,
  longLines,
  MalformedData,
  PieceJoiner,
  sha256,
  unpackData,
  writeOutput,
} from "@simpipe/io";

const PARTIAL_FORMAT = "simpipe-partial";
const PARTIAL_VERSION = 1;

/** Share `index` of `count`, from 1. */
export interface Shard {
  readonly index: number;
  readonly count: number;
}

export interface PartialResult {
  /** The command that wrote it and can merge it. */
  readonly command: string;
  readonly shard: Shard;
  /** From `fingerprinted`. */
  readonly input: string;
  /** Every option that changes the result, by its flag's name. */
  readonly options: DataObject;
  /** The sums so far, and all else that finishing needs. Typed arrays and finite numbers are kept exactly. */
  readonly state: Data;
}

export interface StoredPartial extends PartialResult {
  readonly place: Place;
}

/** Of the content, so that what merging trusts is what was written. */
function checksumOf({ command, shard, input, options, state }: PartialResult): string {
  const hash = sha256();
  for (const piece of dataPieces([command, shard.index, shard.count, input, options, state])) hash.update(piece);
  return hash.digest("hex").slice(0, 16);
}

/** One line, unless it would be too long. */
export function partialLines(partial: PartialResult, sizes = LINE_SIZES): Iterable<string> {
  const { command, shard, input, options, state } = partial;
  const label = { type: "partial", format: PARTIAL_FORMAT, version: PARTIAL_VERSION, writtenBy: version() };
  const whole = { ...label, command, shard: { ...shard }, input, options, checksum: checksumOf(partial), state };
  return jsonLength(state) > sizes.line ? linesInPieces(whole, sizes) : [`${dataJson(whole)}\n`];
}

/** To stdout if there is no path. */
export function writePartial(path: string | undefined, partial: PartialResult): Promise<void> {
  return writeOutput(path, AS_RESULT, async (sink) => {
    for (const line of partialLines(partial)) {
      if (line.length > LIMITS.textBytes) throw new RunError("the partial result is too large", "Use more shards.");
      await sink.write(line);
    }
  });
}

/** Undefined for text that is not JSON, or that holds malformed arrays. */
function parseJson(text: string, use: (json: Record<string, unknown>) => unknown): unknown {
  try {
    const json: unknown = JSON.parse(text);
    return isObject(json) ? use(json) : undefined;
  } catch (error) {
    if (error instanceof SyntaxError || error instanceof MalformedData) return undefined;
    throw error;
  }
}

function isWhole({ command, shard, input, options, state, checksum }: Record<string, unknown>): boolean {
  if (!isObject(shard) || !isObject(options) || state === undefined) return false;
  return checksum === checksumOf({ command, shard, input, options, state } as unknown as PartialResult);
}

function parsePartial(text: string, place: Place, pieces: PieceJoiner): StoredPartial {
  if (!text.includes(PARTIAL_FORMAT)) {
    throw new InputError(place, "this is not a partial result", "Merge only what --shard wrote.");
  }
  const json = parseJson(text, (line) => unpackData(pieces.completed(line)));
  if (isObject(json) && json.version !== PARTIAL_VERSION) {
    const problem = `the partial result has format version ${JSON.stringify(json.version)}`;
    throw new InputError(place, problem, "Install a newer simpipe to read it.");
  }
  if (!isObject(json) || !isWhole(json)) {
    throw new InputError(place, "the partial result is cut off or damaged, or was edited", "Run that shard again.");
  }
  const { command, shard, input, options, state } = json as unknown as PartialResult;
  return { command, shard, input, options, state, place };
}

/** A file may hold several, as `cat` joins them. */
export async function partialsIn(source: ByteSource): Promise<StoredPartial[]> {
  const partials: StoredPartial[] = [];
  const pieces = new PieceJoiner();
  for await (const { bytes, number } of longLines(source, LIMITS.textBytes)) {
    const text = bytes.toString();
    // A piece that is damaged shows in the checksum.
    if (text.startsWith('{"type":"piece"')) parseJson(text, (piece) => pieces.add(piece));
    else if (text.trim()) partials.push(parsePartial(text, { file: source.name, line: number }, pieces));
  }
  if (partials.length) return partials;
  throw new InputError({ file: source.name }, "it is empty", "See whether the shard that wrote it failed.");
}
