import { expect, test } from "vitest";
import { scratch } from "./shell.ts";

const frameAt = (t: number) => `2\nLattice="20 0 0 0 20 0 0 0 20" Time=${t}\nC 0 0 0\nC ${2 * t} 0 0\n`;

test("a pipe, threads and merged shards give the same rows", () => {
  const { run } = scratch({ "a.xyz": [1, 2, 3].map(frameAt).join("") });
  const expected = "time,x,y,z\n1,1,0,0\n2,2,0,0\n3,3,0,0\n";
  expect(run("sequentialprops --com --threads 2 < a.xyz").stdout).toBe(expected);
  run("for k in 1 2; do sequentialprops a.xyz --com --shard $k/2 -o $k.partial; done");
  expect(run("sequentialprops --merge 2.partial 1.partial").stdout).toBe(expected);
});

test("a series that is streamed keeps its means at the head of its JSON, and its differences between frames", () => {
  const { run } = scratch({ "a.xyz": [1, 2, 3, 4].map(frameAt).join("") });
  const lines = run("sequentialprops a.xyz --fluxOut --sele1 'x < 5' -o flux.ndjson && cat flux.ndjson").stdout;
  const [{ notes }, ...rows] = lines
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  // One atom leaves through two faces of 400 Å² in 1 fs.
  expect(rows).toEqual([
    { time: 2, flux: 0 },
    { time: 3, flux: -1 / 800 },
    { time: 4, flux: 0 },
  ]);
  expect(notes).toMatchObject({ "frames used": 4, "mean flux": expect.closeTo(-1 / 2400, 12) });
  const table = JSON.parse(run("sequentialprops a.xyz --com -o com.json && cat com.json").stdout);
  expect([table.rows.map(({ x }) => x), table.notes["mean x"]]).toEqual([[1, 2, 3, 4], 2.5]);
});
