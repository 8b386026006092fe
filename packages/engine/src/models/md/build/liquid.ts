import {
  cross,
  describePlace,
  dot,
  fromAxisAngle,
  G_PER_CM3_PER_AMU_PER_A3,
  InputError,
  multiply,
  NO_ROTATION,
  norm,
  normalize,
  normalizeQuaternion,
  orthogonalBox,
  type Place,
  type Quaternion,
  Random,
  scale,
  subtract,
  UNIT_VECTORS,
  type Vec3,
  warn,
  ZERO,
} from "@simpipe/core";
import { requireMemory } from "@simpipe/host";
import type { SystemDescription } from "../description.ts";
import { totalOver } from "../system/system.ts";
import { type Arrangement, flattened, shuffled } from "./arrangement.ts";
import { LATTICES, latticeSites, nearestDistance, SITE_BYTES } from "./lattices.ts";
import { relieveOverlaps } from "./overlaps.ts";
import { everyMolecule, type Shape, shapesOf } from "./shapes.ts";

/** Closest contacts, as shares of the sum of two radii: the first starts a run calmly, and below the last it blows up. */
const CALM_CONTACT = 0.8;
const WORST_CONTACT = 0.65;
/** Up to this length over width, a molecule has no long axis. */
const NEARLY_ROUND = 1.2;
const [X, , Z] = UNIT_VECTORS;

export interface LiquidOptions {
  /** In g/cm³. */
  readonly density: number;
  readonly seed: number;
  /** Where the density was given. */
  readonly place: Place;
}

/** Sites for `count` molecules, as far apart as a lattice allows once distances along z are divided by `stretch`. */
function roomiestSites(count: number, side: number, stretch: number): Vec3[] {
  const candidates = [LATTICES.fcc, LATTICES.bcc, LATTICES.sc].flatMap((lattice) => {
    const across = Math.cbrt((count * stretch) / lattice.basis.length);
    return [Math.max(1, Math.floor(across)), Math.ceil(across)].map((n) => {
      const layers = Math.ceil(count / (lattice.basis.length * n * n));
      return { lattice, n, layers, room: nearestDistance(lattice, [1 / n, 1 / n, 1 / (layers * stretch)]) };
    });
  });
  const { lattice, n, layers } = candidates.reduce((best, each) => (each.room > best.room ? each : best));
  return latticeSites(lattice, [n, n, layers], [side / n, side / n, side / layers]);
}

interface Alignment {
  /** Lays the molecule's long axis along z. */
  readonly turn: Quaternion;
  /** Its length along z, once turned, over its width. */
  readonly stretch: number;
}

/** A disc, or a molecule that is nearly round, is left as it lies. */
function alignmentOf({ spheres }: Shape): Alignment {
  if (spheres.length < 2) return { turn: NO_ROTATION, stretch: 1 };
  const farthestFrom = (point: Vec3): Vec3 =>
    spheres.map(({ at }) => at).reduce((a, b) => (norm(subtract(b, point)) > norm(subtract(a, point)) ? b : a));
  const end = farthestFrom(ZERO);
  const long = normalize(subtract(end, farthestFrom(end)));
  const stretchAlong = (axis: Vec3): number => {
    const reach = (of: (at: Vec3) => number): number =>
      spheres.reduce((most, s) => Math.max(most, of(s.at) + s.radius), 0);
    return reach((at) => Math.abs(dot(at, axis))) / reach((at) => norm(cross(at, axis)));
  };
  if (stretchAlong(long) <= NEARLY_ROUND) return { turn: NO_ROTATION, stretch: stretchAlong(Z) };
  const up = long[2] < 0 ? scale(long, -1) : long;
  return { turn: normalizeQuaternion([1 + up[2], ...cross(up, Z)]), stretch: stretchAlong(long) };
}

function arranged(molecules: readonly Shape[], side: number, seed: number, aligned: boolean): Arrangement {
  const random = new Random(seed);
  const alignments = new Map([...new Set(molecules)].map((shape) => [shape, alignmentOf(shape)]));
  const alignment = (m: number): Alignment => alignments.get(molecules[m]) as Alignment;
  const stretch = aligned ? molecules.reduce((sum, _, m) => sum + alignment(m).stretch, 0) / molecules.length : 1;
  const sites = shuffled(roomiestSites(molecules.length, side, stretch), random);
  /** Up or down, and spun about z. */
  const upright = (m: number): Quaternion => {
    const flipped = multiply(fromAxisAngle(X, Math.PI * random.below(2)), alignment(m).turn);
    return multiply(fromAxisAngle(Z, 2 * Math.PI * random.uniform()), flipped);
  };
  return {
    box: orthogonalBox(side, side, side),
    molecules,
    centres: flattened(molecules.length, 3, (m) => sites[m]),
    orientations: flattened(molecules.length, 4, aligned ? upright : () => random.orientation()),
  };
}

/**
 * A cube of molecules, mixed at random on a lattice and then pushed apart. They are turned at random, or if that
 * leaves them too crowded, laid parallel.
 */
export function liquidOf(description: SystemDescription, { density, seed, place }: LiquidOptions): Arrangement {
  const { topology } = description;
  const shapes = shapesOf(description);
  const spheres = totalOver(topology, (template) => shapes[template].spheres.length);
  const count = totalOver(topology, () => 1);
  requireMemory(
    { objects: SITE_BYTES * count + 80 * spheres, arrays: 200 * count + 150 * spheres },
    `placing ${count} molecules`,
  );
  const molecules = everyMolecule(shapes, topology);
  const mass = molecules.reduce((total, shape) => total + shape.mass, 0);
  const side = Math.cbrt((mass * G_PER_CM3_PER_AMU_PER_A3) / density);
  const attempt = (aligned: boolean): { arrangement: Arrangement; contact: number } => {
    const arrangement = arranged(molecules, side, seed, aligned);
    return { arrangement, contact: relieveOverlaps(arrangement) };
  };
  // Ellipsoids at an angle repel from farther than their outlines suggest, and parallel ones do not.
  const hasEllipsoids = topology.atomTypes.some(({ ellipsoid }) => ellipsoid);
  const attempts = [attempt(hasEllipsoids)];
  if (attempts[0].contact < CALM_CONTACT && !hasEllipsoids) attempts.push(attempt(true));
  const { arrangement, contact } = attempts.reduce((best, each) => (each.contact > best.contact ? each : best));
  const crowding = `at ${density} g/cm³ some atoms are only ${contact.toFixed(2)} of their diameter apart`;
  if (contact < WORST_CONTACT) {
    throw new InputError(place, crowding, "Use a lower density or more molecules, and compress the system under NPTi.");
  }
  if (contact < CALM_CONTACT) warn(`${describePlace(place)}: ${crowding}. Minimize first, or start with a short dt.`);
  return arrangement;
}
