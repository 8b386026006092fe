import { looseTopology, orthogonalBox, positionsOf, Random, stuntDoublesOf } from "@simpipe/core";
import { expect, test } from "vitest";
import { mass } from "../quantities/index.ts";
import { addingColumn, localFrames, replicating, seenFrom, unwrapping, wrapping } from "./index.ts";

const box = orthogonalBox(10, 10, 10);
const headerOf = (topology) => ({ model: "md", units: { length: "Å", mass: "amu" }, topology, settings: {} });
const frameOf = (columns) => ({ step: 0, time: 0, box, stats: {}, columns });
const loose = headerOf(looseTopology([{ name: "A", element: "X", mass: 3 }]));

/** Two dumbbells: each is a free atom, and a rigid body of two atoms 2 Å apart. */
const dumbbells = headerOf({
  atomTypes: [{ name: "A", element: "X", mass: 3 }],
  molecules: [
    {
      name: "D",
      atoms: [{ type: 0 }, { type: 0 }, { type: 0 }],
      bonds: [],
      rigidBodies: [
        {
          name: "D_RB_0",
          members: [1, 2],
          sites: [
            [0, 0, 1],
            [0, 0, -1],
          ],
          orientations: [
            [1, 0, 0, 0],
            [1, 0, 0, 0],
          ],
          mass: 6,
          inertia: [6, 0, 0, 0, 6, 0, 0, 0, 0],
        },
      ],
    },
  ],
  components: [{ molecule: 0, count: 2 }],
});
const random = new Random(1);
const dumbbellFrame = frameOf({
  position: Float64Array.of(1, 0, 0, 0, 1, 0.5, 2, 2, 0, 1, 3, 1),
  quaternion: Float64Array.from([0, 1, 2, 3].flatMap(() => random.orientation())),
});

function pointsOf({ topology }, frame) {
  const all = stuntDoublesOf(topology, frame);
  const flat = positionsOf(all, frame, [...all.kind.keys()]);
  return Array.from(all.kind, (_, n) => [...flat.subarray(3 * n, 3 * n + 3)]);
}

test("unwrapping undoes wrapping, and neither changes the frames that it is given", () => {
  const [wrap, unwrap] = [wrapping([5, 0, 0])(loose), unwrapping(loose)];
  for (let x = 1; x < 40; x += 3) {
    const frame = frameOf({ position: Float64Array.of(x, 0, 0) });
    const wrapped = wrap.apply(frame);
    expect([wrapped.columns.position[0], wrapped.origin]).toEqual([x % 10, [0, -5, -5]]);
    expect([unwrap.apply(wrapped).columns.position[0], frame.columns.position[0]]).toEqual([x, x]);
  }
});

test("replication gives each molecule whole in each image", () => {
  const { header, apply } = replicating([2, 1, 1])(dumbbells);
  const copies = apply(dumbbellFrame);
  const before = pointsOf(dumbbells, dumbbellFrame);
  const shifted = (points) => points.map(([x, y, z]) => [expect.closeTo(x + 10, 12), y, z]);
  const expected = [before.slice(0, 4), before.slice(4)].flatMap((molecule) => [...molecule, ...shifted(molecule)]);
  expect(pointsOf(header, copies)).toEqual(expected);
  expect([copies.box, copies.origin]).toEqual([orthogonalBox(20, 10, 10), [-5, -5, -5]]);
});

test("replication keeps links within an image, and ids apart", () => {
  const frame = frameOf({ position: new Float64Array(6), id: Int32Array.of(1, 4), links: Int32Array.of(0, 1) });
  const { id, links } = replicating([1, 1, 2])(loose).apply(frame).columns;
  expect([[...id], [...links]]).toEqual([
    [1, 6, 4, 9],
    [0, 2, 1, 3],
  ]);
});

test("a new origin moves the system rigidly, with the chosen body along z", () => {
  const local = localFrames("D_RB_0 and 0", "D_RB_0 and 1", dumbbells)(dumbbellFrame);
  const distances = (points) => points.flatMap((a) => points.map((b) => Math.hypot(...a.map((x, k) => x - b[k]))));
  const near = (values) => values.map((value) => expect.closeTo(value, 10));
  const after = pointsOf(dumbbells, seenFrom(local, dumbbellFrame));
  expect(distances(after)).toEqual(near(distances(pointsOf(dumbbells, dumbbellFrame))));
  expect([...after[1], ...after[3], after[7][0]]).toEqual(near([0, 0, 1, 0, 0, 0, 0]));
});

test("a quantity becomes a column of the objects that move on their own", () => {
  const { header, apply } = addingColumn(mass)(dumbbells);
  expect([[...apply(dumbbellFrame).columns.mass], header.units.mass]).toEqual([[3, 6, 3, 6], "amu"]);
});
