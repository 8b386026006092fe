import {
  type Box,
  boxVolume,
  cross,
  dot,
  fromAxisAngle,
  G_PER_CM3_PER_AMU_PER_A3,
  latticeVectors,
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
  sum,
  UNIT_VECTORS,
  type Vec3,
  ZERO,
} from "@simpipe/core";
import { requireMemory } from "@simpipe/host";
import type { SystemDescription } from "../description.ts";
import { type Arrangement, boundsOf, flattened, shuffled } from "./arrangement.ts";
import { ANY_CUBE, type BoxRequest, boxOfVolume, withHeight, wrapped } from "./boxes.ts";
import { LATTICES, latticeSites, nearestDistance, SITE_BYTES, scaledLattice } from "./lattices.ts";
import { CALM_CONTACT, checkContact, relieveOverlaps } from "./overlaps.ts";
import { everyMolecule, type Shape, shapesOf } from "./shapes.ts";

/** Room around a droplet, in Å. */
const VACUUM = 15;
const LESS_DENSE = "Use a lower density or more molecules, and compress the system under NPTi.";
/** Up to this length over width, a molecule has no long axis. */
const NEARLY_ROUND = 1.2;
const [X, , Z] = UNIT_VECTORS;

export interface LiquidOptions {
  /** In g/cm³. A whole `box` takes its place. */
  readonly density: number;
  /** Absent: a cube. */
  readonly box?: BoxRequest;
  /** In Å, added along z. */
  readonly vacuum?: number;
  readonly seed: number;
  /** Where the density was given. */
  readonly place: Place;
}

/** At least `count` sites, as far apart as a lattice allows once distances along z are divided by `stretch`. */
export function roomiestSites(count: number, box: Box, stretch = 1): Vec3[] {
  const [a, b] = latticeVectors(box).map((vector) => norm(vector) / Math.cbrt(boxVolume(box)));
  const candidates = [LATTICES.fcc, LATTICES.bcc, LATTICES.sc].flatMap(({ basis }) => {
    const across = Math.cbrt((count * stretch) / basis.length);
    return [Math.floor, Math.ceil].map((round) => {
      const [na, nb] = [a, b].map((side) => Math.max(1, round(Number((side * across).toPrecision(12)))));
      const cells: Vec3 = [na, nb, Math.ceil(count / (basis.length * na * nb))];
      const cell = box.map((value, i) => value / cells[Math.floor(i / 3)]);
      const squashed = cell.map((value, i) => (i % 3 === 2 ? value / stretch : value));
      return { lattice: { cell, basis }, cells, room: nearestDistance({ cell: squashed, basis }) };
    });
  });
  const { lattice, cells } = candidates.reduce((best, each) => (each.room > best.room * (1 + 1e-12) ? each : best));
  return latticeSites(lattice, cells).map(({ at }) => at);
}

interface Alignment {
  /** Lays the molecule's long axis along z. */
  readonly turn: Quaternion;
  /** Its length along z, once turned, over its width. */
  readonly stretch: number;
}

/** A disc, or a molecule that is nearly round, is left as it lies. */
export function alignmentOf({ spheres }: Shape): Alignment {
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

function arranged(molecules: readonly Shape[], box: Box, seed: number, aligned: boolean): Arrangement {
  const random = new Random(seed);
  const alignments = new Map([...new Set(molecules)].map((shape) => [shape, alignmentOf(shape)]));
  const alignment = (m: number): Alignment => alignments.get(molecules[m]) as Alignment;
  const stretch = aligned ? molecules.reduce((sum, _, m) => sum + alignment(m).stretch, 0) / molecules.length : 1;
  const sites = shuffled(roomiestSites(molecules.length, box, stretch), random);
  /** Up or down, and spun about z. */
  const upright = (m: number): Quaternion => {
    const flipped = multiply(fromAxisAngle(X, Math.PI * random.below(2)), alignment(m).turn);
    return multiply(fromAxisAngle(Z, 2 * Math.PI * random.uniform()), flipped);
  };
  return {
    box,
    molecules,
    centres: flattened(molecules.length, 3, (m) => sites[m]),
    orientations: flattened(molecules.length, 4, aligned ? upright : () => random.orientation()),
  };
}

/** The shape of every molecule, if there is memory to place them. */
export function moleculesToPlace(shapes: readonly Shape[], counts: readonly number[]): Shape[] {
  const spheres = sum(shapes.map((shape, k) => counts[k] * shape.spheres.length));
  const count = sum(counts);
  requireMemory(
    { objects: SITE_BYTES * count + 80 * spheres, arrays: 200 * count + 150 * spheres },
    `placing ${count} molecules`,
  );
  return everyMolecule(shapes, counts);
}

function contentsOf(description: SystemDescription, density: number): { molecules: Shape[]; volume: number } {
  const shapes = shapesOf(description);
  const counts = description.topology.components.map(({ count }) => count);
  const molecules = moleculesToPlace(shapes, counts);
  const mass = molecules.reduce((total, shape) => total + shape.mass, 0);
  return { molecules, volume: (mass * G_PER_CM3_PER_AMU_PER_A3) / density };
}

/**
 * A box of molecules, mixed at random on a lattice and then pushed apart. They are turned at random, or if that
 * leaves them too crowded, laid parallel.
 */
export function liquidOf(description: SystemDescription, options: LiquidOptions): Arrangement {
  const { density, seed, place, vacuum } = options;
  const { molecules, volume } = contentsOf(description, density);
  const box = boxOfVolume(options.box ?? ANY_CUBE, volume);
  const attempt = (aligned: boolean): { arrangement: Arrangement; contact: number } => {
    const arrangement = arranged(molecules, box, seed, aligned);
    return { arrangement, contact: relieveOverlaps(arrangement) };
  };
  // Ellipsoids at an angle repel from farther than their outlines suggest, and parallel ones do not.
  const hasEllipsoids = description.topology.atomTypes.some(({ ellipsoid }) => ellipsoid);
  const attempts = [attempt(hasEllipsoids)];
  if (attempts[0].contact < CALM_CONTACT && !hasEllipsoids) attempts.push(attempt(true));
  const { arrangement, contact } = attempts.reduce((best, each) => (each.contact > best.contact ? each : best));
  const when = `at ${Number(((density * volume) / boxVolume(box)).toPrecision(4))} g/cm³`;
  const slab = vacuum ? { ...wrapped(arrangement), box: withHeight(box, box[8] + vacuum) } : undefined;
  checkContact(slab ? relieveOverlaps(slab) : contact, place, when, LESS_DENSE);
  return slab ?? arrangement;
}

/** A ball of molecules, from the sites of an fcc lattice that are nearest to its centre. */
export function dropletOf(description: SystemDescription, { density, seed, place }: LiquidOptions): Arrangement {
  const { molecules, volume } = contentsOf(description, density);
  const random = new Random(seed);
  const radius = Math.cbrt((3 * volume) / (4 * Math.PI));
  const constant = Math.cbrt((4 * volume) / molecules.length);
  const cells = 2 * Math.ceil(radius / constant + 1);
  const nearest = latticeSites(scaledLattice(LATTICES.fcc, constant), [cells, cells, cells])
    .map(({ at }) => at)
    .sort((a, b) => norm(a) - norm(b));
  const sites = shuffled(nearest.slice(0, molecules.length), random);
  const packed = {
    box: orthogonalBox(1, 1, 1),
    molecules,
    centres: flattened(molecules.length, 3, (m) => sites[m]),
    orientations: flattened(molecules.length, 4, () => random.orientation()),
  };
  const { low, high } = boundsOf(packed);
  const side = Math.ceil(Math.max(...subtract(high, low)) + 2 * VACUUM);
  const droplet = { ...packed, box: orthogonalBox(side, side, side) };
  checkContact(relieveOverlaps(droplet), place, `at ${density} g/cm³`, "Use a lower density.");
  return droplet;
}
