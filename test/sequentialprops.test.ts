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
