import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { lammpsFrame, SALT_WATER_PSF } from "../packages/io/src/formats/testing/memory.ts";
import { framesOf, scratch } from "./shell.ts";

const topology = {
  atomTypes: ["C", "O", "Ar"].map((name) => ({ name, element: name })),
  molecules: [
    {
      name: "CO",
      atoms: [{ type: 0 }, { type: 1 }],
      bonds: [[0, 1]],
      rigidBodies: [
        {
          name: "CO_RB_0",
          members: [0, 1],
          sites: [
            [0, 0, -0.75],
            [0, 0, 0.5],
          ],
          orientations: [
            [1, 0, 0, 0],
            [1, 0, 0, 0],
          ],
          mass: 28,
          inertia: [9, 0, 0, 0, 9, 0, 0, 0, 0],
        },
      ],
    },
    { name: "argon", atoms: [{ type: 2 }], bonds: [], rigidBodies: [] },
  ],
  components: [
    { molecule: 0, count: 1 },
    { molecule: 1, count: 2 },
  ],
};
/** The molecule is upside down, and moves along x. */
const DUMP = [
  { type: "header", format: "simpipe-dump", version: 1, units: { length: "Å", time: "fs" }, topology },
  ...[0, 1, 2, 3, 4].map((k) => ({
    ...{ type: "frame", step: 5 * k, time: 10 * k, box: [20, 0, 0, 0, 20, 0, 0, 0, 20], stats: { temperature: 300 } },
    columns: { position: [k, 0, 0, 5, 5, 5, -5, -5, -5], quaternion: [0, 1, 0, 0, ...Array(8).fill(0)] },
  })),
]
  .map((line) => `${JSON.stringify(line)}\n`)
  .join("");

test("DCD holds the atoms of rigid bodies, and the dump names them", () => {
  const { run, path } = scratch({ "a.ndjson": DUMP });
  run("simpipe convert a.ndjson -o a.dcd --from 10 --step 2");
  expect(readFileSync(path("a.dcd")).readInt32LE(8)).toBe(2);
  const frames = framesOf(run("simpipe convert a.dcd --topology a.ndjson -s CO --encoding text").stdout);
  expect(frames.map(({ time, columns }) => [time, ...columns.position])).toEqual([
    [10, 1, 0, 0.75, 1, 0, -0.5],
    [30, 3, 0, 0.75, 3, 0, -0.5],
  ]);
});

test("whole molecules keep their rigid bodies, and parts become atoms with ids", () => {
  const { run } = scratch({ "a.ndjson": DUMP });
  const last = (selection: string) =>
    framesOf(run(`simpipe convert a.ndjson --encoding text -s '${selection}'`).stdout).at(-1).columns;
  expect(last("CO_RB_0 or 2")).toEqual({ position: [4, 0, 0, -5, -5, -5], quaternion: [0, 1, 0, 0, 0, 0, 0, 0] });
  expect(last("z > 0")).toEqual({ position: [4, 0, 0.75, 5, 5, 5], id: [1, 4], type: [0, 2], molecule: [0, 1] });
});

test("a conversion that fails leaves the earlier file", () => {
  const { attempt, read, folder } = scratch({ "a.ndjson": `${DUMP}nonsense\n`, "a.xyz": "earlier" });
  expect(attempt("simpipe convert a.ndjson -o a.xyz").status).toBe(1);
  expect([read("a.xyz"), readdirSync(folder)]).toEqual(["earlier", ["a.ndjson", "a.xyz"]]);
  expect(attempt("simpipe convert a.ndjson -o a.ndjson").status).toBe(2);
});

test("a type that appears late reaches the dump's header", () => {
  const { run } = scratch({
    a: lammpsFrame(0, "type x y z", ["1 0 0 0"]) + lammpsFrame(5, "type x y z", ["1 0 0 0", "3 1 1 1"]),
  });
  const { stdout } = run("simpipe convert a -o a.ndjson.gz && simpipe info a.ndjson.gz --json");
  expect(JSON.parse(stdout)).toMatchObject({
    frames: 2,
    objects: [1, 2],
    atomTypes: [{ number: 1 }, { number: 3, count: 1 }],
  });
});

test("info says what a pipe holds", () => {
  expect(scratch({ a: DUMP }).run("simpipe info < a").stdout).toBe(`File          stdin, simpipe's NDJSON dump
Model         md
Frames        5, steps 0 to 20
Time          0 to 40 fs, every 10
Objects       3
Box           20 × 20 × 20 Å, periodic in x y z
Columns       position, quaternion
Stats         temperature
Molecules     CO (1), argon (2)
Rigid bodies  CO_RB_0 (1)
Types         C (1), O (1), Ar (2)
`);
});

test("a PSF file may come through a pipe", () => {
  const { run } = scratch({ "a.ndjson": DUMP, "a.psf": SALT_WATER_PSF });
  const { stdout } = run("simpipe convert a.ndjson -o a.dcd && simpipe info a.dcd --json --topology <(gzip < a.psf)");
  expect(JSON.parse(stdout).molecules).toEqual([
    { name: "TIP3", count: 1 },
    { name: "SOD", count: 1 },
  ]);
});

test("wrapped positions are unwrapped for OpenMD's dump, which cannot say that they are", () => {
  const wrapped = [9, 1].map((x, step) => lammpsFrame(step, "id element x y z", [`1 Ar ${x} 0 0`])).join("");
  const { run, path } = scratch({ "in.lammpstrj": wrapped });
  run("simpipe convert in.lammpstrj --units real --timestep 1 -o out.dump; dump2xyz out.dump -o out.xyz");
  expect(
    readFileSync(path("out.xyz"), "utf8")
      .match(/(?<=^Ar +)\S+/gm)
      .map(Number),
  ).toEqual([9, 11]);
});
