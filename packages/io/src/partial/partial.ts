// One share of an analysis, stored as one line of JSON. docs/formats.md gives the layout.

import { type Data, type DataObject, InputError, LIMITS, type Place, version } from "@simpipe/core";
import { longLines } from "../bytes/lines.ts";
import { withResultSink } from "../bytes/sink.ts";
import type { ByteSource } from "../bytes/source.ts";
import { dataJson, MalformedData, unpackData } from "../dump/packing.ts";
import { isObject } from "../dump/validate.ts";
import { sha256 } from "./sha256.ts";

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
  const content = dataJson([command, shard.index, shard.count, input, options, state]);
  return sha256().update(content).digest("hex").slice(0, 16);
}

export function partialLine(partial: PartialResult): string {
  const { command, shard, input, options, state } = partial;
  const label = { type: "partial", format: PARTIAL_FORMAT, version: PARTIAL_VERSION, writtenBy: version() };
  return `${dataJson({ ...label, command, shard: { ...shard }, input, options, checksum: checksumOf(partial), state })}\n`;
}

/** To stdout if there is no path. */
export function writePartial(path: string | undefined, partial: PartialResult): Promise<void> {
  return withResultSink(path, (sink) => sink.write(partialLine(partial)));
}

function parseJson(text: string): unknown {
  try {
    return unpackData(JSON.parse(text));
  } catch (error) {
    if (error instanceof SyntaxError || error instanceof MalformedData) return undefined;
    throw error;
  }
}

function isWhole({ command, shard, input, options, state, checksum }: Record<string, unknown>): boolean {
  if (!isObject(shard) || !isObject(options) || state === undefined) return false;
  return checksum === checksumOf({ command, shard, input, options, state } as unknown as PartialResult);
}

function parsePartial(text: string, place: Place): StoredPartial {
  if (!text.includes(PARTIAL_FORMAT)) {
    throw new InputError(place, "this is not a partial result", "Merge only what --shard wrote.");
  }
  const json = parseJson(text);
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
  for await (const { bytes, number } of longLines(source, LIMITS.textBytes)) {
    const text = bytes.toString();
    if (text.trim()) partials.push(parsePartial(text, { file: source.name, line: number }));
  }
  if (partials.length) return partials;
  throw new InputError({ file: source.name }, "it is empty", "See whether the shard that wrote it failed.");
}
