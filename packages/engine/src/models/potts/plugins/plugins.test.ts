import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { warnings } from "../../../../../../test/warnings.ts";
import type { PottsPlugin, Tissue } from "../api.ts";
import { model } from "../index.ts";
import { begun, cubes, folderOf, idsOf, optionsOf, periodic, plugin, tag, volume, xmlOf } from "../testing/models.ts";

const colony = (modules = volume(9, 2)) =>
  xmlOf([12, 12, 1], tag("Temperature", 4), modules + cubes([3, 3, 0], [9, 9, 1], 3));
const eachStep = (step: (tissue: Tissue) => void): PottsPlugin => ({ steppables: [{ step }] });

function rectangle(tissue: Tissue, xs: number[], ys: number[]) {
  return tissue.createCell(
    "A",
    xs.flatMap((x) => ys.map((y) => tissue.siteAt(x, y) as number)),
  );
}

it("runs the same with a plugin's copy of the volume term as with the built-in one", () => {
  const cost = (size: number) => 2 * (size - 9) ** 2;
  const elastic: PottsPlugin = {
    energies: [
      {
        name: "Elastic",
        change: ({ gainer: a, loser: b }) =>
          (a ? cost(a.volume + 1) - cost(a.volume) : 0) + (b ? cost(b.volume - 1) - cost(b.volume) : 0),
        total: (tissue) => tissue.cells().reduce((sum, cell) => sum + cost(cell.volume), 0),
      },
    ],
  };
  const [builtIn, extended] = [begun(colony()), begun(colony(""), { plugin: elastic })].map((simulation) => {
    simulation.advance(20);
    return simulation.frame();
  });
  expect(idsOf(extended)).toEqual(idsOf(builtIn));
  expect(extended.stats).toMatchObject({ energy: builtIn.stats.energy, elasticEnergy: builtIn.stats.volumeEnergy });
});

it("tells a watcher of every change of owner", () => {
  const watching: PottsPlugin = {
    attributes: { net: 9 },
    watchers: [
      {
        copied({ gainer, loser }) {
          if (gainer) gainer.attributes.net++;
          if (loser) loser.attributes.net--;
        },
      },
    ],
  };
  const simulation = begun(colony(), { plugin: watching });
  simulation.advance(20);
  simulation.tissue.giveSite(simulation.tissue.siteAt(0, 0) as number, simulation.tissue.cells()[0]);
  const { net, volume } = simulation.frame().columns;
  expect([...net]).toEqual([...volume]);
  expect(new Set(volume).size).toBeGreaterThan(1);
});

it("calls a steppable at the start, at its frequency and at the end, and lets it stop the run", () => {
  const calls: string[] = [];
  const note = (what: string) => (tissue: Tissue) => {
    calls.push(`${what} ${tissue.step}`);
    if (tissue.step === 6) tissue.stop();
  };
  const steppables = [{ frequency: 3, start: note("start"), step: note("step"), finish: note("finish") }];
  const simulation = begun(colony(), { plugin: { steppables } });
  simulation.advance(100);
  simulation.finish();
  expect(calls).toEqual(["start 0", "step 3", "step 6", "finish 6"]);
});

describe("division", () => {
  it("halves a cell across its long axis, also over a periodic side, and passes on what the cell had", () => {
    const simulation = begun(xmlOf([20, 8, 1], periodic("x"), volume(9, 2)), { plugin: { attributes: { age: 0 } } });
    const parent = rectangle(simulation.tissue, [17, 18, 19, 20, 21, 22], [2, 3]);
    parent.targetVolume = 6;
    parent.attributes.age = 4;
    const child = simulation.tissue.divide(parent);
    expect([parent.centre, child.centre].sort()).toEqual([
      [18, 2.5, 0],
      [21, 2.5, 0],
    ]);
    expect([child.id, child.volume, child.targetVolume, child.lambdaVolume, child.attributes.age]).toEqual([
      2, 6, 6, 2, 4,
    ]);
    expect(simulation.frame().events).toEqual([{ kind: "division", step: 0, parent: 1, child: 2 }]);
  });

  it("follows a given normal", () => {
    const { tissue } = begun(xmlOf([9, 9, 1], ""));
    expect(tissue.divide(rectangle(tissue, [1, 2, 3, 4, 5], [2, 3]), [0, 1, 0]).centre).toEqual([3, 3, 0]);
  });

  it("happens by itself under the Mitosis plugin", () => {
    const simulation = begun(colony(volume(16, 5) + plugin("Mitosis", tag("DoublingVolume", 15))));
    simulation.advance(30);
    expect(simulation.tissue.cells().length).toBeGreaterThan(6);
    expect(Math.max(...simulation.frame().columns.volume)).toBeLessThan(15);
  });
});

it("drops a cell that loses its last site, and never uses its id again", () => {
  const simulation = begun(colony());
  const [doomed, removed] = simulation.tissue.cells();
  doomed.targetVolume = -20;
  simulation.tissue.removeCell(removed);
  simulation.advance(20);
  expect(rectangle(simulation.tissue, [0], [0]).id).toBe(5);
  const { columns, events } = simulation.frame();
  expect([...columns.id]).toEqual([3, 4, 5]);
  expect(events?.map(({ kind, cell }) => `${kind} ${cell}`)).toEqual(["death 2", "death 1"]);
  expect([doomed.alive, doomed.volume]).toEqual([false, 0]);
});

it("saves a copy of the plugins' memory, and refuses what a dump cannot hold", () => {
  const simulation = begun(colony());
  const list = [1, { a: Int32Array.of(2) }];
  simulation.tissue.memory.list = list;
  const { state } = simulation.frame();
  list.push(Number.NaN);
  expect(state?.memory).toEqual({ list: [1, { a: Int32Array.of(2) }] });
  expect(() => simulation.frame()).toThrow("tissue.memory.list.2 cannot be saved");
});

describe("steering", () => {
  it("from a plugin changes the cells that follow their type, and is recorded", () => {
    const simulation = begun(colony(), { plugin: eachStep((tissue) => tissue.set("TargetVolume", 14)) });
    simulation.tissue.cells()[0].targetVolume = 5;
    simulation.advance(3);
    expect(simulation.tissue.cells().map((cell) => cell.targetVolume)).toEqual([5, 14, 14, 14]);
    const change = { kind: "steering", step: 1, name: "Volume.TargetVolume", from: 9, to: 14, by: "plugin" };
    expect(simulation.frame().events).toEqual([change]);
  });

  it.each([
    ["steer.txt", "Temperature = 7 # warmer", "Temperature = warm"],
    ["steer.xml", colony().replace(">4</Temperature>", ">7.0</Temperature>"), "<CompuCell3D>"],
  ])("from an edited %s is recorded, and a slip in it only warns", (name, edited, broken) => {
    const seen = warnings();
    const path = join(folderOf({ [name]: name.endsWith("xml") ? colony() : "" }), name);
    const simulation = begun(colony(), { set: [`SteeringFile=${path}`, "LambdaVolume=3"] });
    for (const text of [broken, edited, undefined]) {
      simulation.advance(2);
      if (text) writeFileSync(path, text);
    }
    const { events, stats } = simulation.frame();
    expect(events).toEqual([{ kind: "steering", step: 4, name: "Potts.Temperature", from: 4, to: 7, by: "file" }]);
    expect(stats.temperature).toBe(7);
    expect(seen).toEqual([expect.stringContaining(`${name}:1:`)]);
  });
});

describe("a faulty plugin", () => {
  it.each<[PottsPlugin, RegExp]>([
    [eachStep((tissue) => tissue.set("Dimensions.x", 20)), /Dimensions.x cannot change once a run has begun/],
    [eachStep((tissue) => tissue.cells("C")), /no cell type "C"/],
    [eachStep((tissue) => tissue.cellAt(tissue.siteAt(-1, 0) as number)), /undefined is not a site/],
    [eachStep((tissue) => Object.assign(tissue.cells()[0], { targetVolume: Number.NaN })), /cannot be NaN/],
    [eachStep((tissue) => Object.assign(tissue.cells()[0], { targetVolum: 3 })), /targetVolum/],
    [eachStep((tissue) => Object.assign(tissue.cells()[0], { lambdaVecX: 3 })), /Add <Plugin Name="ExternalPotential"/],
    [eachStep(async () => {}), /async/],
    [{ energies: [{ name: "Bad", change: () => Number.NaN }] }, /the change of Bad is NaN/],
    [{ watchers: [{ copied: (_, tissue) => tissue.removeCell(tissue.cells()[0]) }] }, /in the midst of a copy/],
  ])("is stopped with the cause: %#", (faulty, message) => {
    expect(() => begun(colony(), { plugin: faulty }).advance(5)).toThrow(message);
  });

  it.each([
    ["export const a = 1;", /its default export is not an object/],
    ["export default { steppable: [] };", /no "steppable"\n.*"steppables"/],
    ["export default { energies: [{ name: 'A' }] };", /change of energies\[0\] must be of type function/],
    ["export default { attributes: { volume: 1 } };", /"volume" is taken/],
  ])("is refused when it is loaded: %s", async (source, message) => {
    const folder = folderOf({ "model.xml": colony(), "plugin.mjs": source });
    await expect(model.start(join(folder, "model.xml"), optionsOf([], [join(folder, "plugin.mjs")]))).rejects.toThrow(
      message,
    );
  });
});
