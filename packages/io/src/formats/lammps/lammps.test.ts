import { expect, test } from "vitest";
import { readTrajectory } from "../../trajectory.ts";
import { lammpsFrame, read, saltWater, sourceOfBytes, written } from "../testing/memory.ts";

// a = (10, 0, 0), b = (2, 8, 0) and c = (−1, 3, 6) from the corner (1, 2, 3). The bounds are those of the box around it.
const SKEWED = "xy xz yz pp pp pp\n0 13 2\n2 13 -1\n3 9 3";

test("atoms are sorted by id, and columns found by name", async () => {
  const rows = ["3 0.5 9 2 1 7 0.3 0.2 0.1 2 Na 8", "6 -1 5 5 4 1 0 0 1 0 Cl 9"];
  const { header, frames } = await read(lammpsFrame(40, "z q id y x type vz vy vx mol element c_pe", rows), {
    timestep: 2,
  });
  const columns = Object.fromEntries(Object.entries(frames[0].columns).map(([name, values]) => [name, [...values]]));
  expect(columns).toEqual({
    id: [5, 9],
    position: [4, 5, 6, 1, 2, 3],
    velocity: [1, 0, 0, 0.1, 0.2, 0.3],
    charge: [-1, 0.5],
    type: [0, 1],
    molecule: [2, 1],
    c_pe: [9, 8],
  });
  expect(header.topology.atomTypes).toMatchObject([
    { name: "Cl", number: 1, element: "Cl", charge: -1 },
    { name: "Na", number: 7, element: "Na", charge: 0.5 },
  ]);
  expect([frames[0].time, header.units.time]).toEqual([80, "fs"]);
});

test.each([
  ["xu yu zu", "17.75 -0.5 4.5", false],
  ["xsu ysu zsu", "1.78125 -0.40625 0.25", false],
  ["x y z ix iy iz", "9.75 7.5 4.5 1 -1 0", false],
  ["xs ys zs ix iy iz", "0.78125 0.59375 0.25 1 -1 0", false],
  ["x y z xu yu zu", "9.75 7.5 4.5 17.75 -0.5 4.5", false],
  ["xu yu z", "17.75 -0.5 4.5", true],
])("%s in a skewed box", async (names, row, wrapped) => {
  const { header, frames, positions } = await read(lammpsFrame(0, names, [row], SKEWED));
  expect(frames[0]).toMatchObject({ box: [10, 0, 0, 2, 8, 0, -1, 3, 6], origin: [1, 2, 3] });
  expect(positions[0]).toEqual([17.75, -0.5, 4.5]);
  expect(header.wrapped).toBe(wrapped);
});

test("units, times, open boundaries, type labels and orientations", async () => {
  const frame = lammpsFrame(5, "type x y quati quatj quatk quatw", ["Ar 1 2 0 0 1 0"], "pp fs pp\n0 9\n0 9\n-1 1");
  const { header, frames } = await read(`ITEM: UNITS\nmetal\nITEM: TIME\n0.005\n${frame}`);
  expect(header).toMatchObject({ units: { length: "Å", time: "ps" }, periodic: [true, false, true], dimensions: 2 });
  expect(header.topology.atomTypes).toMatchObject([{ name: "Ar", element: "Ar", inertia: [0, 0, 0] }]);
  expect([frames[0].time, ...frames[0].columns.quaternion]).toEqual([0.005, 0, 0, 0, 1]);
});

const twoAtoms = (step: number) =>
  lammpsFrame(step, "id type x y z", ["1 1 1.25000 2.25000 3.25000", `2 1 4.25000 5.25000 ${step}.25000`]);

test("a dump that is cut off anywhere in its last frame gives the whole frames and a warning", async () => {
  const whole = twoAtoms(1) + twoAtoms(2);
  for (let length = twoAtoms(1).length + 1; length < whole.length - 1; length++) {
    const { frames, warnings } = await read(whole.slice(0, length));
    expect([frames.length, warnings.length], `cut at ${length}`).toEqual([1, 1]);
    expect(warnings[0]).toMatch(/ended early/);
  }
  expect(await read(whole.slice(0, -1))).toMatchObject({ warnings: [], frames: [{ step: 1 }, { step: 2 }] });
});

test("a dump may follow the stump of another", async () => {
  const { frames, warnings } = await read(twoAtoms(1) + twoAtoms(2).slice(0, -4) + twoAtoms(3));
  expect(frames.map(({ step }) => step)).toEqual([1, 3]);
  expect(warnings).toEqual([expect.stringMatching(/in:22: a frame is cut off/)]);
});

test("a type may first appear in a later frame", async () => {
  const { header, frames } = await read(
    lammpsFrame(0, "type x y z", ["2 0 0 0"]) + lammpsFrame(1, "type x y z", ["1 0 0 0", "2 0 0 0"]),
  );
  expect([...frames[1].columns.type].map((type) => frames[1].atomTypes[type].number)).toEqual([1, 2]);
  expect(header.topology.atomTypes.map(({ number }) => number)).toEqual([2]);
});

test.each([
  ["id x y z", ["1 0 0 0", "1 1 1 1"], /in:11: the frame has two atoms with id 1/],
  ["id x y z", ["1 0 nan 0"], /in:10: column "y" is "nan"/],
  ["id x y z", ["1.5 0 0 0"], /in:10: the id is 1.5/],
  ["id x y z", ["1 0 0 0 0"], /more than 4 fields/],
  ["id vx vy vz", ["1 0 0 0"], /in:9: the columns hold no positions/],
])("%s with %j is refused", (names, rows, message) =>
  expect(read(lammpsFrame(0, names, rows))).rejects.toThrow(message),
);

test.each([[[10, 0, 0, 2, 8, 0, -1, 3, 6]], [[10, 0, 0, 0, 8, 0, 0, 0, 6]]])(
  "what is written reads back, in the box %j",
  async (box) => {
    const sites = saltWater(0, { box, origin: [1, 2, 3] });
    const { header, frames, positions } = await read(await written("lammps", [sites]));
    expect(frames[0]).toMatchObject({ step: 100, box, origin: [1, 2, 3], columns: { molecule: sites.molecule } });
    expect(positions[0]).toEqual([...sites.position]);
    expect(header.topology.atomTypes.map(({ name, element }) => `${name} ${element}`)).toEqual([
      "OW O",
      "HW H",
      "Na+ Na",
    ]);
  },
);

test("a run that starts without atoms has its types from the first that come", async () => {
  const { header, frames } = await readTrajectory(
    await sourceOfBytes(lammpsFrame(0, "id type x y z", []) + twoAtoms(1)),
  );
  expect(header.topology.atomTypes).toMatchObject([{ number: 1 }]);
  const counts = [];
  for await (const frame of frames) counts.push(frame.columns.id.length);
  expect(counts).toEqual([0, 2]);
});
