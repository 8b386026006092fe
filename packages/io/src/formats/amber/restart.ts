// AMBER's restart or inpcrd file: positions, perhaps velocities and perhaps a box, told apart by their number.
import { type Frame, InputError, parseNumber, type Trajectory } from "@simpipe/core";
import type { ByteSource } from "../../bytes/source.ts";
import { cornerBox, namedTrajectory } from "../bare-frames.ts";
import { fsOfPs } from "../fixed-units.ts";
import type { ReadContext } from "../format.ts";
import { parseAtomCount } from "../text/rows.ts";
import { Scanner } from "../text/scanner.ts";
import { boxOfLengthsAndAngles } from "../unit-cell.ts";
import { AMBER_VELOCITY, fixedNumbers } from "./columns.ts";

const WIDTH = 12;

/** With one or two atoms, the velocities are as many as a box's numbers. No atom is as fast as a box is large. */
function isBox(values: readonly number[]): boolean {
  return [3, 6].includes(values.length) && values.every((value, k) => value > (k < 3 ? 1 : 10));
}

export async function readRestart(source: ByteSource, options: ReadContext): Promise<Trajectory> {
  const scanner = new Scanner(source);
  await scanner.more();
  scanner.endLine();
  await scanner.moreText();
  const [count, written] = scanner.rest().trim().split(/\s+/);
  const size = 3 * parseAtomCount(count, scanner);
  const time = written === undefined ? undefined : fsOfPs(parseNumber(written, scanner.place, "the time"));
  scanner.endLine();
  const values: number[] = [];
  for (; values.length <= 2 * size + 6 && (await scanner.moreText()); scanner.endLine()) {
    for (const value of fixedNumbers(scanner, WIDTH)) values.push(value);
  }
  await scanner.close();
  const hasVelocities = values.length >= 2 * size && !isBox(values.slice(size));
  const cell = values.slice(hasVelocities ? 2 * size : size);
  if (values.length < size || (cell.length > 0 && !isBox(cell))) {
    const problem = `${values.length} numbers are not the positions of ${count} atoms, with any velocities and box`;
    throw new InputError(scanner.place, problem, "Check that the file is whole.");
  }
  const columns: Frame["columns"] = {
    position: Float64Array.from(values.slice(0, size)),
    ...(hasVelocities && { velocity: Float64Array.from(values.slice(size, 2 * size), (v) => v * AMBER_VELOCITY) }),
  };
  const box = cell.length > 0 ? boxOfLengthsAndAngles([...cell, 90, 90, 90]) : null;
  const first = { step: 0, time: time ?? 0, ...cornerBox(box), stats: {}, columns };
  const units = { time: time === undefined ? "frame" : "fs", velocity: "Å/fs" };
  return namedTrajectory(source.name, { first, frames: [first] }, units, options);
}
