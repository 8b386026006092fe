import type { Box, Frame, Header, Topology } from "../../index.ts";
import { looseTopology, NO_ROTATION } from "../../index.ts";

const topology: Topology = {
  atomTypes: [
    { name: "PO4", element: "P", mass: 95, charge: -3 },
    { name: "CH2", element: "C", mass: 14 },
    { name: "CH3", element: "C", mass: 15 },
    { name: "Na+", element: "Na", mass: 23, charge: 1 },
  ],
  molecules: [
    {
      name: "DMPC",
      atoms: [{ type: 0 }, { type: 1 }, { type: 1 }, { type: 2 }],
      bonds: [],
      rigidBodies: [
        {
          name: "DMPC_RB_0",
          members: [0, 1],
          sites: [
            [0, 0, 1],
            [0, 0, -1],
          ],
          orientations: [NO_ROTATION, NO_ROTATION],
          mass: 109,
          inertia: [1, 0, 0, 0, 1, 0, 0, 0, 0],
        },
      ],
    },
    { name: "ion", atoms: [{ type: 3 }], bonds: [], rigidBodies: [] },
  ],
  components: [
    { molecule: 0, count: 2 },
    { molecule: 1, count: 1 },
  ],
};

/** StuntDoubles 0-4 and 5-9 are PO4, CH2, CH2, CH3 and the rigid body of the first two; 10 is Na+. */
export const lipids: Header = { model: "md", units: {}, settings: {}, topology };

/** The seven integrable objects stand on the z axis at these heights. */
export function lipidFrame(heights = [1, 2, 3, 11, 12, 13, 19.5]): Frame {
  const quaternion = Float64Array.from(heights.flatMap(() => NO_ROTATION));
  return frameOf(
    heights.flatMap((z) => [0, 0, z]),
    [20, 0, 0, 0, 20, 0, 0, 0, 20],
    { quaternion },
  );
}

export const cells: Header = {
  ...lipids,
  topology: looseTopology([
    { name: "Light", element: "X", number: 1 },
    { name: "Dark", element: "X", number: 5 },
  ]),
};

export function frameOf(position: number[], box: Box | null, more: Frame["columns"] = {}): Frame {
  return { step: 0, time: 0, box, stats: {}, columns: { position: Float64Array.from(position), ...more } };
}
