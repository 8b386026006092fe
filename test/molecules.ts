// Small molecular systems with round numbers, for the tests of the utilities.
import { type Frame, type Header, MOLECULAR_UNITS, NO_ROTATION, type Topology, type Trajectory } from "@simpipe/core";
import { frameLine, headerLine } from "@simpipe/io";

const one = (name: string, type: number) => ({ name, atoms: [{ type }], rigidBodies: [], bonds: [] });

const atomTypes: Topology["atomTypes"] = [
  { name: "O_SPCE", baseTypes: ["OW", "O"], element: "O", mass: 16, charge: -0.8 },
  { name: "H_SPCE", baseTypes: ["HW", "H"], element: "H", mass: 1, charge: 0.4 },
  { name: "Na+", element: "Na", mass: 23, charge: 1, radius: 1.2 },
  { name: "CH2", baseTypes: ["C"], element: "C", mass: 14 },
  { name: "SSD", element: "O", mass: 18, inertia: [2, 1, 1], dipole: [0, 0, 2.35], sticky: true },
  { name: "Rod", element: "X", mass: 100, inertia: [9, 9, 1], ellipsoid: { length: 9, width: 3 } },
  { name: "Dip", element: "X", mass: 30, inertia: [1, 1, 1], dipole: [3, 0, 0], radius: 2 },
];

const molecules: Topology["molecules"] = [
  {
    name: "SPCE",
    atoms: [{ type: 0 }, { type: 1 }, { type: 1 }],
    bonds: [],
    rigidBodies: [
      {
        name: "SPCE_RB_0",
        members: [0, 1, 2],
        sites: [
          [0, 0, -0.0625],
          [0, 0.8, 0.5],
          [0, -0.8, 0.5],
        ],
        orientations: [NO_ROTATION, NO_ROTATION, NO_ROTATION],
        mass: 18,
        inertia: [2, 0, 0, 0, 0.5, 0, 0, 0, 1.5],
      },
    ],
  },
  one("Sodium", 2),
  { name: "Chain", atoms: [{ type: 3 }, { type: 3 }], rigidBodies: [], bonds: [[0, 1]] },
  one("Sticky", 4),
  one("Mesogen", 5),
  one("Polar", 6),
];

/** One molecule of each name, in this order. A Chain is two objects, and every other molecule is one. */
export function headerOf(...names: string[]): Header {
  const components = names.map((name) => ({ molecule: molecules.findIndex((each) => each.name === name), count: 1 }));
  return { model: "md", units: MOLECULAR_UNITS, settings: {}, topology: { atomTypes, molecules, components } };
}

/** In a cube of side 20. Objects are not rotated unless `columns` says so. */
export function frameOf(position: number[], columns: Record<string, number[]> = {}, rest: Partial<Frame> = {}): Frame {
  const quaternion = Array.from({ length: position.length / 3 }, () => NO_ROTATION).flat();
  const packed = Object.entries({ position, quaternion, ...columns }).map(([name, values]) => [
    name,
    Float64Array.from(values),
  ]);
  return {
    step: 0,
    time: 0,
    box: [20, 0, 0, 0, 20, 0, 0, 0, 20],
    stats: {},
    columns: Object.fromEntries(packed),
    ...rest,
  };
}

function numbered(frames: Frame[]) {
  return frames.map((frame, step) => ({ ...frame, step, time: frame.time || 10 * step }));
}

export function trajectoryOf(header: Header, ...frames: Frame[]): Trajectory {
  async function* inOrder() {
    yield* numbered(frames);
  }
  return { name: "test", header, frames: inOrder() };
}

export function dumpOf(header: Header, ...frames: Frame[]): string {
  return (
    headerLine(header) +
    numbered(frames)
      .map((frame) => frameLine(frame, "text"))
      .join("")
  );
}

/** A quarter turn about x, which takes y to z and z to −y. */
export const QUARTER_TURN = [Math.SQRT1_2, Math.SQRT1_2, 0, 0];
