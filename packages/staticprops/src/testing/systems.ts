// Small trajectories in memory.
import {
  type Box,
  type Frame,
  type Header,
  looseTopology,
  MOLECULAR_UNITS,
  orthogonalBox,
  Random,
  ZERO,
} from "@simpipe/core";
import type { Table } from "@simpipe/tables";
import { analyse } from "../index.ts";

/** Points of types A and B, and arrows whose dipole lies along body x. */
export const LOOSE: Header = {
  model: "md",
  units: MOLECULAR_UNITS,
  settings: {},
  topology: looseTopology([
    { name: "A", element: "Ar", mass: 40, radius: 1.7 },
    { name: "B", element: "C", mass: 14.03, charge: 0.5 },
    { name: "Arrow", element: "X", mass: 10, inertia: ZERO, dipole: [2, 0, 0] },
    { name: "O", element: "O" },
    { name: "H", element: "H" },
  ]),
};

export const cube = (side: number) => orthogonalBox(side, side, side);

export function frameOf(position: ArrayLike<number>, box: Box | null, columns: Record<string, number[]> = {}): Frame {
  const more = Object.entries(columns).map(([name, values]) => [name, Float64Array.from(values)]);
  return {
    step: 0,
    time: 0,
    box,
    stats: {},
    columns: { position: Float64Array.from(position), ...Object.fromEntries(more) },
  };
}

/** Uniform in the box. */
export function gas(seed: number, count: number, box: Box) {
  const random = new Random(seed);
  return Array.from({ length: count }, () => {
    const [a, b, c] = [random.uniform(), random.uniform(), random.uniform()];
    return [0, 1, 2].map((k) => a * box[k] + b * box[3 + k] + c * box[6 + k]);
  }).flat();
}

/** Arrows that point anywhere. */
export function arrows(seed: number, position: number[], box: Box) {
  const random = new Random(seed, 1);
  const type = Array(position.length / 3).fill(2);
  return frameOf(position, box, { type, quaternion: type.flatMap(() => random.orientation()) });
}

/** `cells` cubic cells of side 1 along each axis. */
export function lattice(cells: number, basis = [[0, 0, 0]]) {
  const corners = Array.from({ length: cells ** 3 }, (_, n) => [
    n % cells,
    Math.floor(n / cells) % cells,
    Math.floor(n / cells ** 2),
  ]);
  return frameOf(
    corners.flatMap((corner) => basis.flatMap((site) => site.map((x, k) => x + corner[k]))),
    cube(cells),
  );
}

export function trajectoryOf(frames: Frame[], header = LOOSE) {
  async function* timed() {
    for (const [step, frame] of frames.entries()) yield { ...frame, step, time: 10 * step };
  }
  return { name: "test", header, frames: timed() };
}

export function columnsIn({ columns }: Table) {
  return Object.fromEntries(columns.map(({ name, values }) => [name, Array.from(values as ArrayLike<number>)]));
}

/** The columns that one analysis gives. */
export async function run(name: string, options: object, frames: Frame[], header = LOOSE) {
  return columnsIn((await analyse(trajectoryOf(frames, header), { [name]: { ...options } }, { threads: 1 }))[name]);
}

/** How far the values stray from `expected`, at most. */
export function largestGap(values: number[], expected: number | number[]) {
  if (Array.isArray(expected) && expected.length !== values.length) return Infinity;
  return values.reduce(
    (most, value, i) => Math.max(most, Math.abs(value - (Array.isArray(expected) ? expected[i] : expected))),
    0,
  );
}
