import { KernelPool, SOLO } from "@simpipe/compute";
import { filterIndices, pickRows } from "@simpipe/core";
import { describe, expect, onTestFinished, test } from "vitest";
import { Mechanics } from "./mechanics.ts";
import { selectLinks, TOP } from "./network.ts";
import { nodeForces, wear } from "./testing/reference.ts";
import { build, type Keywords, SMALL } from "./testing/setup.ts";

const PERIODIC = { ...SMALL, IMPLEMENT_PBC: true, dely_allowed: 4, long_range_random: 3 };

function expectClose(actual: ArrayLike<number>, expected: ArrayLike<number>, tolerance = 1e-12) {
  expect(actual.length).toBe(expected.length);
  const errors = Array.from(
    actual,
    (value, i) => Math.abs(value - expected[i]) / Math.max(1e-2, Math.abs(expected[i])),
  );
  expect(Math.max(...errors)).toBeLessThan(tolerance);
}

describe.each([1, 3])("on %i threads", (threads) => {
  /** A network that is stretched along y by `factor`. */
  function stretched(keywords: Keywords, factor: number) {
    const { network: built, settings } = build(keywords);
    const network = { ...built, position: built.position.map((value, i) => (i % 2 ? factor * value : value)) };
    const pool = new KernelPool(threads);
    onTestFinished(() => pool.close());
    const mechanics = new Mechanics(network, settings, pool, SOLO);
    const { nodeOfSlot, freeCount } = mechanics.layout;
    const twinForces = (position = network.position) =>
      pickRows(nodeForces({ ...network, position }, settings), nodeOfSlot.subarray(0, freeCount), 2);
    return { network, settings, mechanics, twinForces, free: (vector: Float64Array) => vector.slice(0, 2 * freeCount) };
  }

  test.each([1, 4])("the forces are the reference's at %i times the height, where chains may be taut", (factor) => {
    const { mechanics, twinForces, free } = stretched(PERIODIC, factor);
    const force = mechanics.vector();
    mechanics.forces(force, mechanics.position);
    expectClose(free(force), twinForces(), 1e-10);
    expect(Math.max(...force) > 500).toBe(factor === 4);
  });

  test("the stiffness is the derivative of the forces", () => {
    const { network, mechanics, twinForces, free } = stretched(PERIODIC, 1.3);
    const { slotOfNode, freeCount } = mechanics.layout;
    const [force, diagonal, move, response] = Array.from({ length: 4 }, () => mechanics.vector());
    mechanics.linearize(force, diagonal);
    expectClose(free(force), twinForces());

    for (let i = 0; i < 2 * freeCount; i++) move[i] = Math.sin(i * i);
    mechanics.respond(response, move);
    const byNode = pickRows(move, slotOfNode, 2);
    const [ahead, behind] = [1e-5, -1e-5].map((h) => twinForces(network.position.map((x, i) => x + h * byNode[i])));
    expectClose(
      free(response),
      ahead.map((value, i) => (value - behind[i]) / 2e-5),
      1e-6,
    );

    move.fill(0)[41] = 1;
    mechanics.respond(response, move);
    expect(-response[41]).toBeCloseTo(diagonal[41], 14);
  });

  test("vector arithmetic covers each free node once", () => {
    const { mechanics, free } = stretched(SMALL, 1);
    const [a, b, out] = Array.from({ length: 3 }, () => mechanics.vector());
    const count = 2 * mechanics.layout.freeCount;
    for (let i = 0; i < count; i++) [a[i], b[i]] = [-i, 3];
    expect(mechanics.dot(a, b)).toBe((-3 * count * (count - 1)) / 2);
    expect(mechanics.largest(a)).toBe(count - 1);
    mechanics.combine(out, 2, a, 5, b);
    expect(free(out)).toEqual(free(a).map((value) => 2 * value + 15));
    expect(mechanics.divide(out, a, b, 1)).toBe(mechanics.dot(a, a) / 4);
    mechanics.normalize(out, a, b, 0.75, 2);
    expectClose(
      free(out),
      free(a).map((value) => value / Math.sqrt(0.75 * 3 + 0.25 * value ** 2 + 2)),
    );
  });

  test.each([
    { RATE_DAMAGE: true, TIME_STEP: 1, delxf: 0.05, delxe: 0.02 },
    { RATE_DAMAGE: false, TIME_STEP: 1 },
  ])("damage and the plate force are the reference's with %j", (law) => {
    const { network, settings, mechanics } = stretched({ ...PERIODIC, ...law, SACBONDS: true, L_MEAN: 30 }, 2);
    let reference = structuredClone(network);
    for (let step = 0; step < 5; step++) {
      const force = nodeForces(reference, settings);
      const onPlate = (axis: number) =>
        network.specimen.roles.reduce((sum, role, node) => sum + (role === TOP ? force[2 * node + axis] : 0), 0);
      wear(reference, settings);
      const { links } = reference;
      const intact = filterIndices(links.damage.length, (link) => links.damage[link] <= 1);
      reference = { ...reference, links: selectLinks(links, intact) };
      const length = reference.links.contour.reduce((sum, each) => sum + each, 0);
      expectClose(Object.values(mechanics.wear()), [onPlate(0), onPlate(1), intact.length, length], 1e-9);
    }
    const { links } = mechanics.collect();
    for (const name of ["ends", "contour", "damage", "bonds"] as const)
      expectClose(links[name], reference.links[name], 1e-10);
    expect(links.bonds.some((bonds) => bonds > 0 && bonds < 4)).toBe(true);
    expect(links.contour.length).toBeLessThan(network.links.contour.length);
  });
});
