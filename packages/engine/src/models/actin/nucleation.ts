import { add, norm, type Random, scale, subtract, type Vec3, vectorAt } from "@simpipe/core";
import { outwardNormal } from "@simpipe/io";
import { randomSurfacePoint } from "./bead-shape.ts";
import type { Comet } from "./comet.ts";
import { birthsPerStep, type Parameters } from "./parameters.ts";

/** The chance that a candidate at a point of the body frame is kept. */
type Pattern = (point: Vec3, parameters: Parameters) => number | boolean;

const ONE_SPOT = 4;
/** Births at the one spot scatter by this share of the radius, as coincident nodes could not push each other apart. */
const SPOT_SIZE = 1e-4;
/** An ellipsoid redraws a rejected candidate, but not for ever: its pattern or the feedback may refuse all. */
const MAX_REDRAWS = 1000;

/** By ASYMMETRIC_NUCLEATION. A missing pattern keeps everything. */
const ROUND_PATTERNS: Readonly<Record<number, Pattern>> = {
  1: ([x, y, z]) => y >= 0 && Math.abs(x + z) <= 0.5,
  2: ([, , z], { RADIUS }) => (1 + z / RADIUS) / 2,
  3: ([, , z], { RADIUS }) => (3 + z / RADIUS) / 4,
  7: ([, y, z]) => z >= 0 && y <= 0,
};

const tipOf = ({ RADIUS, CAPSULE_HALF_LINEAR }: Parameters): number => RADIUS + CAPSULE_HALF_LINEAR;

/** Comet compares FINWIDTHANGLE with radians, so that at its default of 30 the fin is everywhere. */
function finChance([x, y, z]: Vec3, { FINPITCH, FINWIDTHANGLE, FINRATIO, CAPSULE_HALF_LINEAR }: Parameters): number {
  const twist = (z * FINPITCH * CAPSULE_HALF_LINEAR * Math.PI ** 2) / 180;
  return 2 * Math.abs((Math.atan2(y, x) - twist) % (2 * Math.PI)) < FINWIDTHANGLE ? FINRATIO : 1 - FINRATIO;
}

const CAPSULE_PATTERNS: Readonly<Record<number, Pattern>> = {
  1: ([, , z]) => z >= 0,
  2: ([, , z], parameters) => (1 + z / tipOf(parameters)) / 2,
  3: ([, , z], parameters) => (3 + z / tipOf(parameters)) / 4,
  4: ([, , z], { CAPSULE_HALF_LINEAR }) => Math.abs(z) >= CAPSULE_HALF_LINEAR,
  5: ([x, , z], { CAPSULE_HALF_LINEAR }) => Math.abs(z) >= CAPSULE_HALF_LINEAR && x * z >= 0,
  6: ([, , z], parameters) => (3 + (2 * Math.abs(z)) / tipOf(parameters)) / 4,
  7: ([x, , z], { CAPSULE_HALF_LINEAR }) => z <= -0.7 * CAPSULE_HALF_LINEAR && x >= 0,
  8: ([, , z], { CAPSULE_HALF_LINEAR }) => z >= CAPSULE_HALF_LINEAR,
  9: (point, parameters) => point[2] >= 0 && finChance(point, parameters),
  10: (point, parameters) => point[2] >= -parameters.CAPSULE_HALF_LINEAR / 2 && finChance(point, parameters),
};

function happens(chance: number | boolean, random: Random): boolean {
  return typeof chance === "boolean" ? chance : random.uniform() < chance;
}

/** max(least, 1 − factor/S), with S = Σ 1/d over the mature nodes within reach. */
export function refusalChance({ parameters, nodes, finder, bead }: Comet, point: Vec3): number {
  const { POLY_FEEDBACK_DIST, POLY_FEEDBACK_FACTOR, POLY_FEEDBACK_MIN_PROB, CORRECT_FRAMES } = parameters;
  // Comet takes the candidate's body coordinates for world coordinates.
  const centre = CORRECT_FRAMES ? bead.pose.toWorld(point) : point;
  let crowding = 0;
  for (const node of finder.near(nodes.point, nodes.firstHarbinger, centre, POLY_FEEDBACK_DIST)) {
    const distance = norm(subtract(vectorAt(nodes.position, node), centre));
    if (distance < POLY_FEEDBACK_DIST) crowding += 1 / distance;
  }
  return Math.max(POLY_FEEDBACK_MIN_PROB, crowding > 0 ? 1 - POLY_FEEDBACK_FACTOR / crowding : 0);
}

function clearsWalls({ parameters, bead }: Comet, point: Vec3): boolean {
  const { SHAPE, COVERSLIPGAP, RADIUS } = parameters;
  if (COVERSLIPGAP === 0 || SHAPE === "CAPSULE") return true;
  return 2 * Math.abs(bead.pose.toWorld(point)[0]) <= COVERSLIPGAP - (SHAPE === "SPHERE" ? RADIUS / 5 : 0);
}

function drawCandidate(comet: Comet): Vec3 {
  const { parameters, bead, random } = comet;
  const point = randomSurfacePoint(bead.shape, random);
  if (parameters.ASYMMETRIC_NUCLEATION !== ONE_SPOT || parameters.SHAPE === "CAPSULE") return point;
  comet.spot ??= point;
  return add(comet.spot, scale(random.direction(), SPOT_SIZE * parameters.RADIUS));
}

function isKept(comet: Comet, point: Vec3): boolean {
  const { parameters, random } = comet;
  const pattern = (parameters.SHAPE === "CAPSULE" ? CAPSULE_PATTERNS : ROUND_PATTERNS)[
    parameters.ASYMMETRIC_NUCLEATION
  ];
  if (pattern && !happens(pattern(point, parameters), random)) return false;
  if (parameters.POLY_FEEDBACK && happens(refusalChance(comet, point), random)) return false;
  return clearsWalls(comet, point);
}

/** Adds this step's harbingers. */
export function nucleate(comet: Comet): void {
  const { parameters, bead, nodes, random } = comet;
  const draws = parameters.SHAPE === "ELLIPSOID" ? MAX_REDRAWS : 1;
  for (let births = Math.floor(birthsPerStep(parameters) + random.uniform()); births > 0; births--) {
    for (let draw = 0; draw < draws; draw++) {
      const point = drawCandidate(comet);
      if (!isKept(comet, point)) continue;
      nodes.addHarbinger(bead.pose.toWorld(point), outwardNormal(bead.shape, point), comet.step);
      break;
    }
  }
}
