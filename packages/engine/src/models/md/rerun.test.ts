import { SOLO } from "@simpipe/compute";
import { looseTopology, positionsOf, stuntDoublesOf, wrapperOf } from "@simpipe/core";
import { expect, test } from "vitest";
import { warnings } from "../../../../../test/warnings.ts";
import { rerun } from "./rerun.ts";
import { FEATURES } from "./testing/samples.ts";
import { frameAfter, start } from "./testing/simulate.ts";

async function rerunOf(header, frames, more = {}) {
  const options = { overrides: [], precision: "double", cores: 1, plugins: [], world: SOLO, switches: [], ...more };
  async function* each() {
    yield* frames;
  }
  const evaluated = [];
  for await (const frame of (await rerun({ name: "given", header, frames: each() }, options)).frames)
    evaluated.push(frame);
  return evaluated;
}

const closeTo = (stats, digits) =>
  Object.fromEntries(Object.entries(stats).map(([name, value]) => [name, expect.closeTo(value, digits)]));

test.each(["each atom's energy and stress", "pulling in a changing box"])(
  "it finds the run's own stats: %s",
  async (name) => {
    const simulation = await start(FEATURES[name]);
    const frames = [2, 5].map((steps) => frameAfter(simulation, steps));
    const evaluated = await rerunOf(simulation.header, frames);
    for (const [n, { stats, columns }] of frames.entries()) {
      const { conservedQuantity: _, ...expected } = stats;
      expect(evaluated[n].stats).toEqual(closeTo(expected, 7));
      expect(Object.keys(evaluated[n].columns)).toEqual(Object.keys(columns));
    }
  },
);

test("bare atoms that a box has wrapped give the same, and without velocities no pressure", async () => {
  const keywords = "ensemble = NVT; accumulateBoxDipole = true;";
  const simulation = await start({ counts: { hook: 18, hinge: 9 }, spacing: 5.6, keywords });
  const frame = frameAfter(simulation, 3);
  const all = stuntDoublesOf(simulation.header.topology, frame);
  const atoms = [...all.kind.keys()].filter((index) => all.kinds[all.kind[index]].atomType >= 0);
  const position = positionsOf(all, frame, atoms);
  for (let at = 0; at < position.length; at += 3) wrapperOf(frame.box)(position, at);
  const header = {
    model: "md",
    units: {},
    settings: {},
    topology: looseTopology([{ name: "1", element: "X" }]),
    wrapped: true,
  };
  const bare = { step: 3, time: 6, box: frame.box, stats: {}, columns: { position } };
  const more = { system: { path: "run", ending: { header: simulation.header, frame } } };
  const { potentialEnergy, dipoleX } = frame.stats;
  const told = warnings();
  const [{ stats }] = await rerunOf(header, [bare], more);
  expect(stats).toMatchObject(closeTo({ potentialEnergy, dipoleX }, 6));
  expect([stats.pressure, told]).toEqual([undefined, [expect.stringMatching(/no velocities/)]]);
  await expect(rerunOf(header, [bare], { ...more, switches: ["printHeatFlux"] })).rejects.toThrow(/needs velocities/);
  await expect(rerunOf(header, [bare])).rejects.toThrow(/no force field/);
});
