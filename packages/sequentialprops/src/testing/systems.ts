// Small trajectories in memory.
import { framePass, type GivenOptions, WHOLE_JOB } from "@simpipe/analysis";
import { type Frame, type Header, looseTopology, MOLECULAR_UNITS, NO_ROTATION, orthogonalBox } from "@simpipe/core";
import { expect } from "vitest";
import { registry } from "../registry.ts";

export const POINTS: Header = {
  model: "md",
  units: MOLECULAR_UNITS,
  settings: {},
  topology: looseTopology([
    { name: "Light", element: "X", mass: 1 },
    { name: "Heavy", element: "X", mass: 3 },
  ]),
};

/** One rigid dumbbell along its own x. */
export const ROTORS: Header = {
  ...POINTS,
  topology: {
    ...POINTS.topology,
    components: [{ molecule: 0, count: 1 }],
    molecules: [
      {
        name: "Rotor",
        atoms: [{ type: 0 }, { type: 1 }],
        bonds: [],
        rigidBodies: [
          {
            name: "Rotor_RB_0",
            members: [0, 1],
            sites: [
              [-3, 0, 0],
              [1, 0, 0],
            ],
            orientations: [NO_ROTATION, NO_ROTATION],
            mass: 4,
            inertia: [0, 0, 0, 0, 12, 0, 0, 0, 12],
          },
        ],
      },
    ],
  },
};

/** In a cube of side 20. */
export function frameOf(position: readonly number[], more: Record<string, readonly number[]> = {}): Frame {
  const columns = Object.entries({ position, ...more }).map(([name, values]) => [name, Float64Array.from(values)]);
  return { step: 0, time: 0, box: orthogonalBox(20, 20, 20), stats: {}, columns: Object.fromEntries(columns) };
}

export function near(values: readonly number[], digits = 8) {
  return values.map((value) => expect.closeTo(value, digits));
}

/** The columns that one analysis gives, for frames 10 fs apart. */
export async function run(name: string, options: GivenOptions, frames: Frame[], header = POINTS) {
  async function* timed() {
    for (const [step, frame] of frames.entries()) yield { ...frame, step, time: 10 * step };
  }
  const pass = framePass(registry, { [name]: options }, { threads: 1 });
  const state = await pass.gather({ name: "test", header, frames: timed() }, { shard: WHOLE_JOB, rank: 0, ranks: 1 });
  const { columns } = await pass.table(state, 0);
  return Object.fromEntries(columns.map((column) => [column.name, Array.from(column.values as ArrayLike<number>)]));
}
