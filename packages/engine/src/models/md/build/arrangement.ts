import {
  add,
  type Box,
  type Frame,
  multiply,
  quaternionAt,
  type Random,
  rotate,
  type Vec3,
  vectorAt,
  ZERO,
} from "@simpipe/core";
import type { Shape } from "./shapes.ts";

/** How matter fills its box: all of it, as a layer with vacuum along z, or as a body without periodic boundaries. */
export type Extent = "bulk" | "slab" | "open";

/** Where each molecule is, and how it is turned. */
export interface Arrangement {
  readonly box: Box;
  readonly molecules: readonly Shape[];
  readonly centres: Float64Array;
  readonly orientations: Float64Array;
}

/** Fisher and Yates's shuffle, in place. */
export function shuffled<T>(items: T[], random: Random): T[] {
  for (let last = items.length - 1; last > 0; last--) {
    const other = random.below(last + 1);
    [items[last], items[other]] = [items[other], items[last]];
  }
  return items;
}

export function flattened(count: number, width: number, row: (index: number) => readonly number[]): Float64Array {
  const flat = new Float64Array(width * count);
  for (let index = 0; index < count; index++) flat.set(row(index), width * index);
  return flat;
}

/** Positions and orientations, with no velocities. */
export function frameOf({ box, molecules, centres, orientations }: Arrangement): Frame {
  const count = molecules.reduce((total, { objects }) => total + objects.length, 0);
  const rotates = molecules.some(({ objects }) => objects.some(({ orientation }) => orientation));
  const position = new Float64Array(3 * count);
  const quaternion = new Float64Array(rotates ? 4 * count : 0);
  let row = 0;
  molecules.forEach(({ objects }, m) => {
    const centre = vectorAt(centres, m);
    const turn = quaternionAt(orientations, m);
    for (const { at, orientation } of objects) {
      position.set(add(centre, rotate(turn, at)), 3 * row);
      if (orientation) quaternion.set(multiply(turn, orientation), 4 * row);
      row++;
    }
  });
  return { step: 0, time: 0, box, stats: {}, columns: rotates ? { position, quaternion } : { position } };
}

/** The molecules of all, in the first one's box. */
export function joined(parts: readonly Arrangement[]): Arrangement {
  return {
    box: parts[0].box,
    molecules: parts.flatMap(({ molecules }) => molecules),
    centres: Float64Array.from(parts.flatMap(({ centres }) => [...centres])),
    orientations: Float64Array.from(parts.flatMap(({ orientations }) => [...orientations])),
  };
}

export function subset({ box, molecules, centres, orientations }: Arrangement, kept: readonly number[]): Arrangement {
  return {
    box,
    molecules: kept.map((m) => molecules[m]),
    centres: flattened(kept.length, 3, (k) => vectorAt(centres, kept[k])),
    orientations: flattened(kept.length, 4, (k) => quaternionAt(orientations, kept[k])),
  };
}

export function moved(arrangement: Arrangement, move: (centre: Vec3) => Vec3): Arrangement {
  const { molecules, centres } = arrangement;
  return { ...arrangement, centres: flattened(molecules.length, 3, (m) => move(vectorAt(centres, m))) };
}

/** The lowest and the highest coordinates that the molecules' spheres reach, or their centres where they have none. */
export function boundsOf({ molecules, centres, orientations }: Arrangement): { low: Vec3; high: Vec3 } {
  const low: [number, number, number] = [Infinity, Infinity, Infinity];
  const high: [number, number, number] = [-Infinity, -Infinity, -Infinity];
  molecules.forEach(({ spheres }, m) => {
    for (const { at, radius } of [{ at: ZERO, radius: 0 }, ...spheres]) {
      add(vectorAt(centres, m), rotate(quaternionAt(orientations, m), at)).forEach((value, axis) => {
        low[axis] = Math.min(low[axis], value - radius);
        high[axis] = Math.max(high[axis], value + radius);
      });
    }
  });
  return { low, high };
}
