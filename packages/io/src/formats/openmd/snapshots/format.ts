import { type Column, type Frame, objectCount, RunError, type Topology } from "@simpipe/core";
import { putFixed } from "../../text/print.ts";
import { siteDataOf } from "./format-sites.ts";
import type { BathState } from "./frame-data.ts";
import { expectedObjects, FIELDS, ROTATION_FIELDS } from "./objects.ts";

/** Ten significant digits, as OpenMD gives to positions. */
const DECIMALS = 9;
const NUMBER_WIDTH = " -10.123456789e+00".length;
const INDEX_WIDTH = 10;
const LETTERS_WIDTH = 8;
const LARGEST_EXPONENT = 99;
const POWERS = Float64Array.from({ length: 2 * LARGEST_EXPONENT + 1 }, (_, i) => Number(`1e${i - LARGEST_EXPONENT}`));
const [NEWLINE, LETTER_E, PLUS, MINUS, ZERO] = Buffer.from("\ne+-0");

/** Writes `value` so that it ends just before `end`. */
function putExponential(bytes: Buffer, end: number, value: number): void {
  const exponent = value === 0 ? 0 : Math.max(-LARGEST_EXPONENT, Math.floor(Math.log10(Math.abs(value))));
  if (!(exponent <= LARGEST_EXPONENT)) {
    throw new RunError(`the value ${value} cannot be written to OpenMD's format`, "Check whether the run blew up.");
  }
  putFixed(bytes, end - 4, value / POWERS[exponent + LARGEST_EXPONENT], DECIMALS);
  bytes[end - 4] = LETTER_E;
  bytes[end - 3] = exponent < 0 ? MINUS : PLUS;
  bytes[end - 2] = ZERO + Math.floor(Math.abs(exponent) / 10);
  bytes[end - 1] = ZERO + (Math.abs(exponent) % 10);
}

function matrix(values: ArrayLike<number>): string {
  const all = Array.from(values);
  return `{${[0, 3, 6].map((at) => `{ ${all.slice(at, at + 3).join(", ")} }`).join(", ")}}`;
}

/** A model that has no box gets one that is large enough to stand for none. */
const NO_BOX = [1e4, 0, 0, 0, 1e4, 0, 0, 0, 1e4];

function frameData({ time, box, state }: Frame): string {
  const { thermostat, barostat } = (state ?? {}) as BathState;
  return [
    "  <Snapshot>\n    <FrameData>",
    `        Time: ${time}`,
    `        Hmat: ${matrix(box ?? NO_BOX)}`,
    ...(thermostat?.length === 2 ? [`  Thermostat: ${thermostat[0]} , ${thermostat[1]}`] : []),
    ...(barostat?.length === 9 ? [`    Barostat: ${matrix(barostat)}`] : []),
    "    </FrameData>\n    <StuntDoubles>\n",
  ].join("\n");
}

interface RowLayout {
  readonly letters: Buffer;
  readonly fields: readonly { readonly values: Column; readonly width: number }[];
  readonly length: number;
}

function rowLayout(frame: Frame, wanted: string): RowLayout {
  const letters = [...wanted].filter((letter) => frame.columns[FIELDS[letter][0]]);
  const fields = letters.map((letter) => ({ values: frame.columns[FIELDS[letter][0]], width: FIELDS[letter][1] }));
  const length = fields.reduce((total, { width }) => total + width * NUMBER_WIDTH, INDEX_WIDTH + LETTERS_WIDTH + 1);
  return { letters: Buffer.from(letters.join("").padStart(LETTERS_WIDTH)), fields, length };
}

/** Returns where the next row starts. */
function putRow(bytes: Buffer, start: number, row: number, { letters, fields }: RowLayout): number {
  putFixed(bytes, start + INDEX_WIDTH, row, 0);
  bytes.set(letters, start + INDEX_WIDTH);
  let end = start + INDEX_WIDTH + LETTERS_WIDTH;
  for (const { values, width } of fields) {
    for (let k = 0; k < width; k++) {
      end += NUMBER_WIDTH;
      putExponential(bytes, end, values[width * row + k]);
    }
  }
  bytes[end] = NEWLINE;
  return end + 1;
}

/** Gives the function that prints a frame of this system as a <Snapshot>. */
export function snapshotPrinter(topology: Topology): (frame: Frame) => Buffer {
  const { turns, members } = expectedObjects(topology);
  const all = "pvqjft";
  const forPoints = [...all].filter((letter) => !ROTATION_FIELDS.includes(letter)).join("");
  return (frame) => {
    const layouts = [rowLayout(frame, forPoints), rowLayout(frame, all)];
    const count = objectCount(frame);
    if (count !== turns.length) {
      const problem = `the frame at time ${frame.time} has ${count} objects, and the first had ${turns.length}`;
      throw new RunError(problem, "OpenMD's format needs a fixed number. Write .ndjson or .xyz.");
    }
    const rows = Buffer.alloc(count * layouts[1].length, " ");
    let end = 0;
    for (let row = 0; row < count; row++) end = putRow(rows, end, row, layouts[turns[row]]);
    const ending = `    </StuntDoubles>\n${siteDataOf(frame, members)}  </Snapshot>\n`;
    return Buffer.concat([Buffer.from(frameData(frame)), rows.subarray(0, end), Buffer.from(ending)]);
  };
}
