import { fromAxisAngle, type Vec3, vectorAt, ZERO } from "@simpipe/core";
import { expect, test } from "vitest";
import { Pose } from "./bead.ts";
import { nucleate, refusalChance } from "./nucleation.ts";
import { closeFrame } from "./step.ts";
import { addNodes, cometOf, run, STEP_PER_FORCE, type Values } from "./testing/comets.ts";
import { findSymmetryBreak } from "./track.ts";

const CAPSULE = { SHAPE: "capsule", CAPSULE_HALF_LINEAR: 1 };

// On a sphere and on a capsule, equal spans of z have equal areas.
test.each<[Values, number, number]>([
  [{}, 0, 1],
  [{}, 1, 0.5 / Math.SQRT2 / 2],
  [{}, 2, 1 / 2],
  [{}, 3, 3 / 4],
  [{}, 7, 1 / 4],
  [{ COVERSLIPGAP: 2 }, 0, 0.9],
  [{ POLY_FEEDBACK: true, POLY_FEEDBACK_MIN_PROB: 0.3 }, 0, 0.7],
  [CAPSULE, 0, 2],
  [CAPSULE, 1, 1],
  [CAPSULE, 2, 1],
  [CAPSULE, 3, 3 / 2],
  [CAPSULE, 4, 1],
  [CAPSULE, 5, 1 / 2],
  [CAPSULE, 6, 2 * (15 / 16)],
  [CAPSULE, 7, 1.3 / 4],
  [CAPSULE, 8, 1 / 2],
  [CAPSULE, 9, 0.1],
  [CAPSULE, 10, 0.125],
  [{ SHAPE: "ellipsoid", ELLIPSOID_STRETCHFACTOR: 1 }, 7, 1],
])("%o in pattern %i has %f of a sphere's births", (values, ASYMMETRIC_NUCLEATION, share) => {
  const sphere = 3000;
  const comet = cometOf({ ...values, ASYMMETRIC_NUCLEATION, P_NUC: sphere / (4 * Math.PI * 0.01), CROSSLINKDELAY: 1 });
  nucleate(comet);
  expect(Math.abs(comet.nodes.count - share * sphere)).toBeLessThan(3.5 * Math.sqrt(share * sphere));
});

test("feedback counts the nodes around the body coordinates, unless the frames are corrected", () => {
  const chance = (CORRECT_FRAMES: boolean) => {
    const comet = cometOf({ CORRECT_FRAMES, POLY_FEEDBACK_FACTOR: 3 });
    comet.bead.pose = new Pose([5, 0, 0], [1, 0, 0, 0]);
    addNodes(comet, [6.25, 0, 0], [6, 0.5, 0], [8, 0, 0]);
    return refusalChance(comet, [1, 0, 0]);
  };
  expect([chance(false), chance(true)]).toEqual([0.05, 1 - 3 / 6]);
});

test("a lone harbinger rests while its repulsion fades in, until its pressure is too high", () => {
  const values = { NODE_REPULSIVE_POWER: 2, CROSSLINKDELAY: 100, FORCE_SCALE_FACT: 1e-6 };
  // The full force is 0.27 pN, so after n steps the pressure is 0.27 n (n − 1)/200.
  const comet = cometOf({ ...values, MAX_POLYMERISATION_PRESSURE: 0.5 }, "mixed");
  addNodes(comet, [2.5, 0, 0]);
  comet.nodes.addHarbinger([2, 0, 0], ZERO, 0);
  expect(run(comet, 19).nodes.pressure[1]).toBeCloseTo((0.27 * 19 * 18) / 200, 5);
  expect(vectorAt(comet.nodes.position, 1)).toEqual([2, 0, 0]);
  expect(run(comet, 1).nodes.count).toBe(1);
});

test("two harbingers move each other, by the product of their ages", () => {
  const comet = cometOf({ NODE_REPULSIVE_POWER: 2, CROSSLINKDELAY: 100 });
  comet.nodes.addHarbinger([2, 0, 0], ZERO, -50);
  comet.nodes.addHarbinger([2.5, 0, 0], ZERO, -25);
  expect(run(comet, 1).nodes.position[0]).toBeCloseTo(2 - (STEP_PER_FORCE * 0.27) / 8, 12);
});

function matured(values: Values, pose = new Pose(ZERO, [1, 0, 0, 0])) {
  const comet = cometOf({ P_XLINK: 1, CROSSLINKDELAY: 3, NODE_REPULSIVE_MAG: 0, RADIUS: 0.1, ...values });
  comet.bead.pose = pose;
  addNodes(comet, [2.9, 0, 0], [1.8, 0, 0], [2, 0.3, 0], [2.5, 0, 0], [3.1, 0, 0]);
  comet.nodes.addHarbinger([2, 0, 0], ZERO, 0);
  expect(run(comet, 2).links.count).toBe(0);
  const { links } = run(comet, 1);
  return { ...comet, partners: Array.from(links.lanes(), (lane) => links.partner[lane]) };
}

test("a maturing node links outwards and sideways, nearest first, within its caps", () => {
  expect(matured({}).partners).toEqual([2, 3, 0]);
  expect(matured({}).links.restLength[0]).toBeCloseTo(0.3, 12);
  expect(matured({ MAX_LINKS_PER_NEW_NODE: 2 }).partners).toEqual([2, 3]);
  expect(matured({ MAX_LINK_ATTEMPTS: 2 }).partners).toEqual([2]);
});

test("CORRECT_FRAMES turns the normal and the anchor with the bead", () => {
  const turned = new Pose(ZERO, fromAxisAngle([0, 0, 1], Math.PI));
  const [asComet, corrected] = [false, true].map((CORRECT_FRAMES) =>
    matured({ CORRECT_FRAMES, STICK_TO_NUCLEATOR: true, NUC_LINK_BREAKAGE_DIST: 0.5 }, turned),
  );
  expect([asComet.partners, asComet.nodes.attached[5]]).toEqual([[1, 2], 0]);
  expect([corrected.partners, corrected.nodes.attached[5]]).toEqual([[2, 3, 0], 1]);
});

test("at a frame, nodes out of bounds go with their links, and those left behind freeze", () => {
  const comet = cometOf({ GRIDBOUNDS: 20, DISTANCE_TO_UPDATE: 2 });
  addNodes(comet, [0, 0, 21], [0, 0, 19], [0, 0, 18], [0, 0, 17]);
  comet.nodes.born.set([0, 150, 250, 350]);
  for (const node of [1, 2, 3]) comet.links.add(node, node - 1, 1);
  for (const x of [1, 2, 3, 4.5]) {
    comet.step += 100;
    comet.bead.pose = new Pose([x, 0, 0], [1, 0, 0, 0]);
    closeFrame(comet);
  }
  const { nodes, links } = comet;
  expect([...nodes.id.subarray(0, nodes.count)]).toEqual([2, 3, 4]);
  expect([nodes.firstActive, links.count, links.broken, links.ownerOf(0), links.partner[0]]).toEqual([1, 2, 1, 1, 0]);
});

test("the onset is the first frame above half the top speed", () => {
  const track = [0, 0.1, 0.2, 0.8, 1.8, 2.4].map((y, frame) => ({ step: 10 * frame, position: [0, -y, 0] as Vec3 }));
  expect(findSymmetryBreak(track, 1.5)).toEqual({ step: 40, onsetStep: 30, direction: [0, -1, 0] });
  expect(findSymmetryBreak(track, 2.5)).toBeUndefined();
});
