import { type Box, boxVolume, InputError, type Vec3 } from "@simpipe/core";
import { peekLine } from "../text/rows.ts";
import type { Scanner } from "../text/scanner.ts";

export interface Bounds {
  readonly box: Box;
  readonly origin: Vec3;
  readonly periodic: readonly [boolean, boolean, boolean];
}

/** How far a box with these tilts reaches beyond its own edges: [below, above] along x, y and z. */
export function overhangs(xy: number, xz: number, yz: number): (readonly [number, number])[] {
  return [[0, xy, xz, xy + xz], [0, yz], [0]].map((shifts) => [Math.min(...shifts), Math.max(...shifts)]);
}

/** Rows of "low high tilt". For a skewed box, low and high are those of the upright box around it. */
function fromBounds(rows: readonly Float64Array[]): Omit<Bounds, "periodic"> {
  const [xy, xz, yz] = rows.map((row) => row[2]);
  const beyond = overhangs(xy, xz, yz);
  const [x, y, z] = rows.map((row, axis) => row[0] - beyond[axis][0]);
  const [xHigh, yHigh, zHigh] = rows.map((row, axis) => row[1] - beyond[axis][1]);
  return { box: [xHigh - x, 0, 0, xy, yHigh - y, 0, xz, yz, zHigh - z], origin: [x, y, z] };
}

/** Rows of a lattice vector and one coordinate of the origin. */
function fromVectors(rows: readonly Float64Array[]): Omit<Bounds, "periodic"> {
  return { box: rows.flatMap((row) => [...row.subarray(0, 3)]), origin: [rows[0][3], rows[1][3], rows[2][3]] };
}

/** The three lines below "ITEM: BOX BOUNDS". `flags` are the words after it, in lower case. */
export async function readBounds(scanner: Scanner, flags: readonly string[]): Promise<Bounds> {
  const isGeneral = flags.includes("abc");
  const place = scanner.place;
  const rows = [0, 1, 2].map(() => new Float64Array(4));
  for (const row of rows) {
    await peekLine(scanner);
    scanner.numbers(row, 0, isGeneral ? 4 : flags.includes("xy") ? 3 : 2, "a bound of the box");
    if (!scanner.atLineEnd()) {
      throw new InputError(scanner.place, "the bounds have a tilt", 'Write "xy xz yz" after ITEM: BOX BOUNDS.');
    }
    scanner.endLine();
  }
  const { box, origin } = isGeneral ? fromVectors(rows) : fromBounds(rows);
  const isUpright = isGeneral || [0, 4, 8].every((i) => box[i] > 0);
  if (!isUpright || !(boxVolume(box) > 0 && boxVolume(box) < Infinity)) {
    throw new InputError(place, "the box has no volume", "Each upper bound must lie above its lower one.");
  }
  const [a = "pp", b = "pp", c = "pp"] = flags.filter((flag) => /^[pfsm]{2}$/.test(flag));
  return { box, origin, periodic: [a === "pp", b === "pp", c === "pp"] };
}
