import { BitWriter } from "./bits.ts";
import { FEWEST_STEP_BITS, fullLayout, type Packed, stepRange } from "./layout.ts";

const MOST_STEPS = 8;
const MOST_STEP_BITS = 48;
const CODE_BITS = 5;

/** The largest difference along an axis between two atoms. */
function gap(grid: Int32Array, a: number, b: number): number {
  const x = Math.abs(grid[3 * a] - grid[3 * b]);
  const y = Math.abs(grid[3 * a + 1] - grid[3 * b + 1]);
  const z = Math.abs(grid[3 * a + 2] - grid[3 * b + 2]);
  return Math.max(x, y, z);
}

/** One size of step serves the whole frame: that which saves the most bits on a sample of neighbours. */
function bestStepBits(grid: Int32Array, fullBits: number): number {
  const atoms = grid.length / 3;
  const samples = Math.min(atoms - 1, 500);
  // The golden ratio keeps the sample out of step with the molecules.
  const gaps = Array.from({ length: samples }, (_, k) => {
    const atom = Math.floor(((k * 0.6180339887) % 1) * (atoms - 1));
    return gap(grid, atom, atom + 1);
  });
  let best = { bits: FEWEST_STEP_BITS, saved: 0 };
  for (let bits = FEWEST_STEP_BITS; bits <= MOST_STEP_BITS; bits++) {
    const reach = stepRange(bits) >> 1;
    const saved = gaps.filter((each) => each < reach).length * (fullBits - bits);
    if (saved > best.saved) best = { bits, saved };
  }
  return best.bits;
}

/** The atom that a group's `step` leads to. Step −1 is the atom that is stored in full. */
function atomOfStep(first: number, step: number): number {
  if (step === -1) return first + 1;
  return step === 0 ? first : first + step + 1;
}

function stepsFrom(grid: Int32Array, first: number, reach: number): number {
  const most = Math.min(MOST_STEPS, grid.length / 3 - first - 1);
  let steps = 0;
  while (steps < most && gap(grid, atomOfStep(first, steps - 1), atomOfStep(first, steps)) < reach) steps++;
  return steps;
}

export function pack(grid: Int32Array): Packed {
  const atoms = grid.length / 3;
  const lowest = [...grid.subarray(0, 3)];
  const highest = [...lowest];
  for (let i = 0; i < grid.length; i++) {
    lowest[i % 3] = Math.min(lowest[i % 3], grid[i]);
    highest[i % 3] = Math.max(highest[i % 3], grid[i]);
  }
  const { ranges, bits, axisBits } = fullLayout({ lowest, highest });
  const stepBits = bestStepBits(grid, bits);
  const range = stepRange(stepBits);
  const middle = range >> 1;
  const stream = new BitWriter(atoms * (Math.max(bits, stepBits) + 1 + CODE_BITS));

  function writeFull(atom: number): void {
    const offset = (axis: number): number => grid[3 * atom + axis] - lowest[axis];
    if (axisBits) for (let axis = 0; axis < 3; axis++) stream.many(axisBits[axis], offset(axis));
    else stream.triple(bits, ranges[1], ranges[2], offset(0), offset(1), offset(2));
  }

  function writeStep(from: number, to: number): void {
    const offset = (axis: number): number => grid[3 * to + axis] - grid[3 * from + axis] + middle;
    stream.triple(stepBits, range, range, offset(0), offset(1), offset(2));
  }

  for (let atom = 0, stepsBefore = -1; atom < atoms; atom += stepsBefore + 1) {
    const steps = stepsFrom(grid, atom, middle);
    writeFull(steps > 0 ? atom + 1 : atom);
    stream.few(1, steps === stepsBefore ? 0 : 1);
    if (steps !== stepsBefore) stream.few(CODE_BITS, 3 * steps + 1);
    for (let step = 0; step < steps; step++) writeStep(atomOfStep(atom, step - 1), atomOfStep(atom, step));
    stepsBefore = steps;
  }
  return { lowest, highest, stepBits, bytes: stream.written };
}
