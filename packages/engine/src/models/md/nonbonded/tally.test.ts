import { sum, vectorAt } from "@simpipe/core";
import { expect, test } from "vitest";
import { Tally } from "../tally.ts";
import { molecules, rig, section } from "./testing/rig.ts";
import { SCENES } from "./testing/scenes.ts";

const size = (values) => Math.hypot(...values);
const totalTensor = (tensors) => [...Array(9).keys()].map((k) => sum(tensors.filter((_, i) => i % 9 === k)));

function tallied({ sites, compute }, request) {
  const tally = new Tally(sites.length, 0, true, request);
  return { tally, ...compute(undefined, undefined, { energies: {}, virial: new Float64Array(9), tally }) };
}

const names = [
  "waters as clusters in a wide skewed box",
  "cutoff groups, atom by atom",
  "multipoles in a slab",
  "a Sutton-Chen alloy",
  "chains on the mesh",
];

test.each(names)("the atoms' shares add up to the energy and the virial: %s", (name) => {
  const scene = rig(SCENES[name]);
  const selected = new Float64Array(scene.sites.length).fill(1);
  const { tally, energy, virial, force } = tallied(scene, { virial: true, selected });
  expect(force).toEqual(scene.compute().force);
  expect(Math.abs(sum(tally.energy) / energy - 1)).toBeLessThan(1e-10);
  expect(Math.abs(tally.selectionEnergy / energy - 1)).toBeLessThan(1e-10);
  expect(size(totalTensor(tally.virial).map((value, k) => value - virial[k]))).toBeLessThan(1e-10 * size(virial));
});

const frc = section("BaseAtomTypes", "A 23", "B 35", "X 1") + section("ChargeAtomTypes", "A 1", "B -1");
const box = [17, 0, 0, 3, 19, 0, -2, 4, 24];
const withProbe = (charge, keywords) => ({
  frc,
  box,
  omd: `${molecules(
    "probe",
    1,
    [
      ["X", 0, 0, 0, `charge(${charge});`],
      ["A", 1.2, 0, 0],
    ],
    "rigidBody[0]{ members(0, 1); }",
  )}
    ${molecules("A", 10, ["A"])} ${molecules("B", 9, ["B"])} cutoffRadius = 8; outputSitePotential = true; ${keywords}`,
});

test.each([
  "electrostaticSummationMethod = reaction_field;",
  "cutoffMethod = shifted_force;",
  "cutoffMethod = ewald_full; useSurfaceTerm = true;",
  "cutoffMethod = pme; useSurfaceTerm = true; useSlabGeometry = true;",
])("the potential is the energy's slope by a charge, and the field gives the force: %s", (keywords) => {
  const { tally, force } = tallied(rig(withProbe(0.3, keywords)), { probes: true });
  const [more, less] = [0.4, 0.2].map((charge) => rig(withProbe(charge, keywords)).compute().energy);
  expect(tally.potential[0]).toBeCloseTo((more - less) / 0.2, 8);
  expect(vectorAt(tally.field, 0)).toEqual(vectorAt(force, 0).map((value) => expect.closeTo(value / 0.3, 9)));
});

test("a selection's energy is what the system loses without it", () => {
  const keywords = "cutoffMethod = pme; useSurfaceTerm = true; useSlabGeometry = true;";
  const scene = rig(withProbe(0.3, keywords));
  const { tally, energy } = tallied(scene, {
    selected: Float64Array.from(scene.sites, (_, atom) => Number(atom === 0)),
  });
  expect(tally.selectionEnergy).toBeCloseTo(energy - rig(withProbe(0, keywords)).compute().energy, 9);
});
