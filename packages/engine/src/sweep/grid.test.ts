import { expect, test } from "vitest";
import { axesOf, pointsOf } from "./grid.ts";
import { rangeList } from "./slurm.ts";

test.each([
  ["k=0.1:0.5:0.1", ["0.1", "0.2", "0.3", "0.4", "0.5"]],
  ["k=0.3:-0.1:-0.1", ["0.3", "0.2", "0.1", "0", "-0.1"]],
  ["k=1:3, 3,7", ["1", "2", "3", "7"]],
  ['k=(1,0,0),"a,b",c:d', ["(1,0,0)", '"a,b"', "c:d"]],
])("--set %s", (text, values) => {
  expect(axesOf([text])).toEqual([{ key: "k", values }]);
});

test("the grid has every combination, with the seeds fastest", () => {
  const points = pointsOf(axesOf(["a=x,y"], "2")).map((point) => point.map(({ value }) => value).join(""));
  expect(points).toEqual(["x1", "x2", "y1", "y2"]);
  expect(axesOf([], "7,9:10")[0].values).toEqual(["7", "9", "10"]);
});

test.each([
  [["k=1:5:0"], undefined, /never reaches/],
  [["k=1:1e12"], undefined, /more than/],
  [["a=1:1000", "b=1:1000"], undefined, /more than/],
  [["k=1,,2"], undefined, /empty value/],
  [["seed=1"], "3", /twice/],
  [["P_NUC=1,2", "p_nuc=3"], undefined, /twice/],
  [[], "0", /--seeds/],
  [[], undefined, /nothing to sweep/],
])("%j with seeds %s is refused", (sets, seeds, message) => {
  expect(() => axesOf(sets, seeds)).toThrow(message);
});

test("tasks are listed as ranges", () => {
  expect(rangeList([0, 1, 2, 5, 7, 8])).toBe("0-2,5,7-8");
});
