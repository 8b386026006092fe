import { fromAxisAngle, type Header, looseTopology, withDefaults } from "@simpipe/core";
import { expect, test } from "vitest";
import { Snapshots } from "../../../analysis/src/snapshots.ts";
import { beadProfile } from "./bead-profile.ts";

test("around a turned capsule, a radial link and a hoop link each give their own stress", async () => {
  const topology = looseTopology(["bead", "node"].map((name) => ({ name, element: "X" })));
  const bead = { radius: 1, halfLength: 2, stretch: 1 };
  const header: Header = { model: "actin", units: {}, topology, settings: { bead } };
  const columns = {
    position: Float64Array.of(10, 0, 0, 11.5, 1.25, 0, 11.5, 1.75, 0, 10, -0.5, 2.5, 10, 0.5, 2.5),
    type: Uint8Array.of(0, 1, 1, 1, 1),
    beadOrientation: Float64Array.from(fromAxisAngle([0, 1, 0], Math.PI / 2)),
    links: Uint16Array.of(2, 1, 4, 3),
    tension: Float32Array.of(2, 3),
  };
  const snapshot = new Snapshots(header).of({ step: 0, time: 0, box: null, stats: {}, columns }, 0);
  const settings = beadProfile.settle?.(withDefaults(beadProfile.options, { nrbins: 3 }), snapshot) ?? {};
  const state = beadProfile.start(settings);
  beadProfile.accumulate(state, snapshot, settings);
  const table = await beadProfile.finish(state, settings, header);
  const [, density, , tension, radial, hoop] = table.columns.map(({ values }) => Array.from(values as number[]));
  const [inner, outer] = [Math.PI * ((4 / 3) * 7 + 4 * 3), Math.PI * ((4 / 3) * 19 + 4 * 5)];
  const near = (values: number[]) => values.map((value) => expect.closeTo(value, 9));
  expect(tension).toEqual([Number.NaN, 2, 3]);
  expect(density).toEqual(near([0, 2 / inner, 2 / outer]));
  expect(radial).toEqual(near([0, 1 / inner, 0]));
  expect(hoop).toEqual(near([0, 0, 1.5 / outer]));
});
