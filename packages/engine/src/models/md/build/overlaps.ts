// Pushes rigid molecules apart, as soft spheres, until they barely overlap.
import { CellGrid, GridShape, KernelPool, NeighbourList } from "@simpipe/compute";
import {
  add,
  type Box,
  describePlace,
  InputError,
  minimumImageOf,
  multiply,
  normalizeQuaternion,
  type Place,
  quaternionAt,
  rotate,
  vectorAt,
  warn,
} from "@simpipe/core";
import type { Arrangement } from "./arrangement.ts";

/** Lennard-Jones spheres at this share of σ have an energy of about 4 ε, as a warm liquid's closest pairs do. */
const GOOD_CONTACT = 0.92;
/** Closest contacts, as shares of the sum of two radii: the first starts a run calmly, and below the last it blows up. */
export const CALM_CONTACT = 0.8;
export const WORST_CONTACT = 0.65;
const MOST_ROUNDS = 400;
/** It gives up when this many rounds have brought no better contact. */
const PATIENCE = 60;
/** The share of its last move that a molecule repeats, which carries it past shallow traps. */
const MOMENTUM = 0.8;
/** For each molecule: the push, its moment, the number of contacts, and the sum of their squared arms. */
const LOAD_WIDTH = 8;

interface Spheres {
  readonly count: number;
  readonly owner: Int32Array;
  readonly radius: Float64Array;
  readonly position: Float64Array;
}

function spheresIn({ molecules }: Arrangement, { heap }: KernelPool): Spheres {
  const owner = Int32Array.from(molecules.flatMap(({ spheres }, m) => spheres.map(() => m)));
  const radius = Float64Array.from(molecules.flatMap(({ spheres }) => spheres.map((sphere) => sphere.radius)));
  return { count: owner.length, owner, radius, position: heap.f64(3 * owner.length) };
}

function placeSpheres({ molecules, centres, orientations }: Arrangement, { position }: Spheres): void {
  let next = 0;
  molecules.forEach(({ spheres }, m) => {
    const centre = vectorAt(centres, m);
    const turn = quaternionAt(orientations, m);
    for (const { at } of spheres) position.set(add(centre, rotate(turn, at)), 3 * next++);
  });
}

const largestRadius = ({ radius }: Spheres): number => radius.reduce((a, b) => Math.max(a, b), 0);

/** Gives the separation of two spheres at their nearest images, in an array that the next call uses again. */
function separationIn(box: Box, first: Spheres, second: Spheres): (i: number, j: number) => Float64Array {
  const toImage = minimumImageOf(box);
  const separation = new Float64Array(3);
  return (i, j) => {
    for (let axis = 0; axis < 3; axis++)
      separation[axis] = first.position[3 * i + axis] - second.position[3 * j + axis];
    toImage(separation);
    return separation;
  };
}

/** Adds up the overlaps in `loads`, and returns the closest contact: a distance over the sum of two radii. */
function addLoads(
  { box, centres }: Arrangement,
  spheres: Spheres,
  grid: CellGrid,
  list: NeighbourList,
  loads: Float64Array,
  fixed: number,
): number {
  const { owner, radius, position } = spheres;
  const push = (sphere: number, fx: number, fy: number, fz: number): void => {
    const m = owner[sphere];
    const x = position[3 * sphere] - centres[3 * m];
    const y = position[3 * sphere + 1] - centres[3 * m + 1];
    const z = position[3 * sphere + 2] - centres[3 * m + 2];
    const load = [fx, fy, fz, y * fz - z * fy, z * fx - x * fz, x * fy - y * fx, 1, x * x + y * y + z * z];
    for (let k = 0; k < LOAD_WIDTH; k++) loads[LOAD_WIDTH * m + k] += load[k];
  };
  const apart = separationIn(box, spheres, spheres);
  let closest = 1;
  for (let row = 0; row < spheres.count; row++) {
    const i = grid.order[row];
    for (let entry = list.spans[2 * row]; entry < list.spans[2 * row + 1]; entry++) {
      const j = grid.order[list.entries[entry]];
      if (owner[i] === owner[j] || (owner[i] < fixed && owner[j] < fixed)) continue;
      const separation = apart(i, j);
      const x = separation[0];
      const y = separation[1];
      const z = separation[2];
      const contact = Math.sqrt(x * x + y * y + z * z) / (radius[i] + radius[j]);
      if (contact >= 1) continue;
      closest = Math.min(closest, contact);
      const strength = 1 / (contact || 1) - 1;
      push(i, strength * x, strength * y, strength * z);
      push(j, -strength * x, -strength * y, -strength * z);
    }
  }
  return closest;
}

/** A molecule's step is its load over the stiffness of its contacts, which keeps the steps stable however crowded it is. */
function move(
  { molecules, centres, orientations }: Arrangement,
  loads: Float64Array,
  steps: Float64Array,
  fixed: number,
): void {
  for (let m = fixed; m < molecules.length; m++) {
    const contacts = loads[LOAD_WIDTH * m + 6];
    const arms = loads[LOAD_WIDTH * m + 7];
    for (let k = 0; k < 6; k++) {
      const stiffness = 2 * (k < 3 ? contacts : arms) + 1;
      steps[6 * m + k] = MOMENTUM * steps[6 * m + k] + loads[LOAD_WIDTH * m + k] / stiffness;
    }
    for (let axis = 0; axis < 3; axis++) centres[3 * m + axis] += steps[6 * m + axis];
    const [x, y, z] = vectorAt(steps, 2 * m + 1);
    orientations.set(normalizeQuaternion(multiply([1, x / 2, y / 2, z / 2], quaternionAt(orientations, m))), 4 * m);
  }
}

/** Moves all molecules but the first `fixed`. Returns the closest contact that is left to them, at most 1. */
export function relieveOverlaps(arrangement: Arrangement, fixed = 0, rounds = MOST_ROUNDS): number {
  const pool = new KernelPool();
  const spheres = spheresIn(arrangement, pool);
  if (spheres.count === 0) return 1;
  const shape = new GridShape(pool.heap);
  shape.fit(arrangement.box, 2 * largestRadius(spheres), spheres.count);
  const grid = new CellGrid(pool, shape);
  const list = new NeighbourList(pool);
  const loads = new Float64Array(LOAD_WIDTH * arrangement.molecules.length);
  const steps = new Float64Array(6 * arrangement.molecules.length);
  for (let round = 0, best = 0, bestRound = 0; ; round++) {
    placeSpheres(arrangement, spheres);
    grid.sort(spheres.position, spheres.count);
    list.build(grid);
    const closest = addLoads(arrangement, spheres, grid, list, loads.fill(0), fixed);
    if (closest > best + 0.002) [best, bestRound] = [closest, round];
    if (closest >= GOOD_CONTACT || round === rounds || round > bestRound + PATIENCE) return closest;
    move(arrangement, loads, steps, fixed);
  }
}

export function closestContact(arrangement: Arrangement): number {
  return relieveOverlaps(arrangement, 0, 0);
}

/** For each of `others`, its closest contact with the obstacles, at most 1. */
export function contactsWith(obstacles: Arrangement, others: Arrangement): Float64Array {
  const closest = new Float64Array(others.molecules.length).fill(1);
  const pool = new KernelPool();
  const [own, fixed] = [others, obstacles].map((arrangement) => {
    const spheres = spheresIn(arrangement, pool);
    placeSpheres(arrangement, spheres);
    return spheres;
  });
  if (own.count === 0 || fixed.count === 0) return closest;
  const shape = new GridShape(pool.heap);
  shape.fit(obstacles.box, largestRadius(own) + largestRadius(fixed), Math.max(own.count, fixed.count));
  const [rows, columns] = [own, fixed].map(({ position, count }) => {
    const grid = new CellGrid(pool, shape);
    grid.sort(position, count);
    return grid;
  });
  const list = new NeighbourList(pool);
  list.build(rows, columns);
  const apart = separationIn(obstacles.box, own, fixed);
  for (let row = 0; row < own.count; row++) {
    const i = rows.order[row];
    for (let entry = list.spans[2 * row]; entry < list.spans[2 * row + 1]; entry++) {
      const j = columns.order[list.entries[entry]];
      const contact = Math.hypot(...apart(i, j)) / (own.radius[i] + fixed.radius[j]);
      closest[own.owner[i]] = Math.min(closest[own.owner[i]], contact);
    }
  }
  return closest;
}

/** Refuses a closest contact from which a run would blow up, and warns of a close one. `when` is as in "at 2 g/cm³". */
export function checkContact(contact: number, place: Place, when: string, remedy: string): void {
  const crowding = `${when} some atoms are only ${contact.toFixed(2)} of their diameter apart`;
  if (contact < WORST_CONTACT) throw new InputError(place, crowding, remedy);
  if (contact < CALM_CONTACT) warn(`${describePlace(place)}: ${crowding}. Minimize first, or start with a short dt.`);
}
