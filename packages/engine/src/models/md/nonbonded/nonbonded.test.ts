import { add, fromAxisAngle, multiply, orthogonalBox, Random, scale, sum, vectorAt } from "@simpipe/core";
import { describe, expect, test } from "vitest";
import { molecules, rig, section } from "./testing/rig.ts";
import { COULOMB } from "./testing/scalar-reference.ts";
import { SCENES } from "./testing/scenes.ts";

const STEP = 1e-6;
const size = (values) => Math.hypot(...values);
const gap = (a, b) => size(a.map((value, i) => value - b[i]));
const slopeOf = (energyAt) => (energyAt(STEP) - energyAt(-STEP)) / (2 * STEP);

const heldBy = (check) => Object.keys(SCENES).filter((name) => SCENES[name].heldBy === check);

// A scene that names no other check must have a reference.
test.each(heldBy(undefined))("the energy is the scalar reference's: %s", (name) => {
  const scene = SCENES[name];
  const { sites, compute } = rig(scene);
  const expected = scene.energy(sites, scene.periodic === false ? null : scene.box);
  expect(Math.abs(compute().energy / expected - 1)).toBeLessThan(scene.tolerance ?? 1e-7);
});

test("every other scene has one of the checks below", () => {
  expect([undefined, "damping", "fading"].flatMap(heldBy)).toHaveLength(Object.keys(SCENES).length);
});

describe.each(Object.entries(SCENES))("%s", (_, scene) => {
  test("forces, torques and virial are the slopes of the energy", () => {
    const { sites, compute } = rig(scene);
    const { force, torque, virial } = compute();
    expect(size(force)).toBeGreaterThan(0);

    // All atoms move at once, each its own way, so that one difference tries them all.
    const random = new Random(3);
    const ways = sites.map(() => random.direction());
    const moved = (h) => sites.map((site, i) => ({ ...site, position: add(site.position, scale(ways[i], h)) }));
    const turned = (h) =>
      sites.map((site, i) => ({ ...site, quaternion: multiply(fromAxisAngle(ways[i], h), site.quaternion) }));
    const work = (values) => sum(ways.flat().map((way, i) => way * values[i]));
    expect(Math.abs(slopeOf((h) => compute(moved(h)).energy) + work(force))).toBeLessThan(1e-6 * size(force));
    expect(Math.abs(slopeOf((h) => compute(turned(h)).energy) + work(torque))).toBeLessThan(
      1e-6 * size([...force, ...torque]),
    );

    const strain = Array.from({ length: 9 }, () => random.gaussian());
    const deform = (r, h) => r.reduce((total, length, a) => add(total, scale(vectorAt(strain, a), h * length)), r);
    const strained = (h) => {
      const box = [0, 1, 2].flatMap((k) => deform(vectorAt(scene.box, k), h));
      return compute(
        sites.map((site) => ({ ...site, position: deform(site.position, h) })),
        box,
      ).energy;
    };
    expect(
      Math.abs(slopeOf((h) => strained(h / 10)) * 10 + sum(virial.map((value, k) => value * strain[k]))),
    ).toBeLessThan(1e-5 * size(virial));
  });

  test("mixed precision on three threads agrees, and a report leaves the forces as they are", () => {
    const exact = rig(scene).compute();
    const { compute } = rig(scene, { precision: "mixed", threads: 3 });
    const mixed = compute();
    expect(Math.abs(mixed.energy - exact.energy)).toBeLessThan(2e-5 * (Math.abs(exact.energy) + size(exact.force)));
    expect(gap(mixed.force, exact.force)).toBeLessThan(3e-5 * size(exact.force));
    expect(gap(mixed.torque, exact.torque)).toBeLessThanOrEqual(3e-5 * size(exact.torque));
    expect(compute(undefined, undefined, false).force).toEqual(mixed.force);
  });
});

describe("neighbour lists", () => {
  const scene = SCENES["a hard cutoff"];

  test("no pair is missed as atoms drift and the box shrinks", () => {
    const { sites, compute } = rig(scene);
    const random = new Random(5);
    const speeds = sites.map(() => scale(random.direction(), 0.03));
    for (let step = 0; step < 60; step++) {
      const shrink = 1 - 0.002 * step;
      const placed = sites.map((site, i) => ({
        ...site,
        position: scale(add(site.position, scale(speeds[i], step)), shrink),
      }));
      const box = scene.box.map((length) => length * shrink);
      expect(compute(placed, box).energy / scene.energy(placed, box)).toBeCloseTo(1, 11);
    }
  });

  test("restored lists give the same bits", () => {
    const [first, second] = [0, 1].map(() => rig(scene, { precision: "mixed" }));
    const later = first.sites.map((site, i) => ({ ...site, position: add(site.position, [0.2, 0.1 * (i % 3), 0]) }));
    first.compute();
    const expected = first.compute(later);
    second.term.restoreLists(first.term.listOrigin());
    expect(second.compute(later)).toEqual(expected);
  });

  test("mixed precision is as exact many boxes from the origin", () => {
    const { sites, compute } = rig(scene, { precision: "mixed" });
    const far = sites.map((site, i) => ({ ...site, position: add(site.position, [16 * 1000 * i, 5000, 0]) }));
    expect(gap(compute(far).force, compute().force)).toBeLessThan(1e-5 * size(compute().force));
  });

  test("a cutoff beyond half the box is refused", () => {
    const { sites, compute } = rig(scene);
    expect(() => compute(sites, orthogonalBox(20, 13.9, 20))).toThrow(
      /more than half the box.*\n.*6\.9 or less.*--replicate 1,2,1/,
    );
  });
});

describe("the Ewald sum", () => {
  test("gives the Madelung constant of rock salt", () => {
    const frc = section("BaseAtomTypes", "Na 23", "Cl 35") + section("ChargeAtomTypes", "Na 1", "Cl -1");
    const omd = `${molecules("Na", 32, ["Na"])}${molecules("Cl", 32, ["Cl"])}cutoffMethod = ewald_full; cutoffRadius = 5.5; dampingAlpha = 0.8;`;
    const { sites, compute } = rig({ frc, omd, box: orthogonalBox(11.28, 11.28, 11.28) });
    const lattice = [...Array(64).keys()]
      .map((n) => [n % 4, (n >> 2) % 4, n >> 4])
      .sort((a, b) => (sum(a) % 2) - (sum(b) % 2));
    const { energy } = compute(sites.map((site, i) => ({ ...site, position: scale(lattice[i], 2.82) })));
    expect((-energy * 2.82) / (32 * COULOMB)).toBeCloseTo(1.747564594633, 7);
  });

  test.each(heldBy("damping"))("does not depend on the damping: %s", (name) => {
    const scene = SCENES[name];
    const [low, high] = [0.6, 0.7].map((alpha) =>
      rig({ ...scene, omd: `${scene.omd} dampingAlpha = ${alpha};` }).compute(),
    );
    expect(low.energy).toBeCloseTo(high.energy, 4);
    expect(gap(low.force, high.force)).toBeLessThan(1e-5 * size(high.force));
  });
});

test.each(heldBy("fading"))("%s: energy and force vanish at the cutoff", (name) => {
  const scene = SCENES[name];
  const { sites, compute } = rig({
    ...scene,
    omd: molecules("Q", 2, ["Q"]) + scene.omd.slice(scene.omd.indexOf("cutoffMethod")),
  });
  const apart = (r) => compute(sites.map((site, i) => ({ ...site, position: [0.6 * r * i, 0, 0.8 * r * i] })));
  expect(apart(7 - 1e-6).energy).toBeCloseTo(apart(7.5).energy, 10);
  expect(size(apart(7 - 1e-6).force)).toBeLessThan(1e-5 * size(apart(5).force));
});
