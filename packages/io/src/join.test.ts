import { expect, test } from "vitest";
import { scratch } from "../../../test/shell.ts";
import { openTrajectory } from "./trajectory.ts";

const xyz = (...xs) => xs.map((x) => `1\n\nAr ${x} 0 0\n`).join("");
const xdatcar = (...xs) =>
  `Ar\n1\n9 0 0\n0 9 0\n0 0 9\nAr\n1\n${xs.map((x, k) => `Direct configuration= ${k + 1}\n${x / 10} 0 0\n`).join("")}`;

test.each([
  ["XYZ", xyz, [0, 2, 4, 6, 8, 10]],
  ["XDATCAR", xdatcar, [2, 4, 6, 8, 10, 12]],
])("%s files that each count from the start follow each other, with a timestep too", async (_, fileOf, expected) => {
  const { path } = scratch({ a: fileOf(1, 2), b: fileOf(3, 4), c: fileOf(5, 6) });
  const { frames } = await openTrajectory(
    ["a", "b", "c"].map((name) => path(name)),
    { timestep: 2 },
  );
  const times = [];
  for await (const { time } of frames) times.push(time);
  expect(times).toEqual(expected);
});
