// Even points on the exposed surface of a body.
import { add, conjugate, GOLDEN_ANGLE, NO_ROTATION, norm, rotate, subtract, sum, type Vec3 } from "@simpipe/core";
import type { Part } from "./body.ts";

/** Zones between a spheroid's poles, over which its area is summed. */
const ZONES = 2000;
/** Points on each part by which its exposed share is judged. */
const PROBES = 200;

function axialOf({ radius, spheroid }: Part): number {
  return spheroid?.axial ?? radius;
}

/** The area below each of equally spaced heights: dA = 2π b √(b² u² + a² (1 − u²)) du, where z = a u. */
function areasBelow(part: Part): number[] {
  const a = axialOf(part);
  const b = part.radius;
  const zones = part.spheroid ? ZONES : 1;
  const areas = [0];
  for (let zone = 0; zone < zones; zone++) {
    const u = (2 * zone + 1) / zones - 1;
    areas.push(areas[zone] + (4 * Math.PI * b * Math.sqrt(b * b * u * u + a * a * (1 - u * u))) / zones);
  }
  return areas;
}

function areaOf(part: Part): number {
  return areasBelow(part).at(-1) as number;
}

/** A golden spiral with equal areas between its points. Its points have the numbers from `first` on. */
function spiralOn(part: Part, count: number, first: number): Vec3[] {
  const areas = areasBelow(part);
  const zones = areas.length - 1;
  // With few points to a part, each part's spiral starts elsewhere, so that together they face every way.
  const offset = count > 8 ? 0.5 : (first * Math.SQRT2 + 0.5) % 1;
  let zone = 0;
  return Array.from({ length: count }, (_, k) => {
    const area = (areas[zones] * (k + offset)) / count;
    while (areas[zone + 1] < area) zone++;
    const u = (2 * (zone + (area - areas[zone]) / (areas[zone + 1] - areas[zone]))) / zones - 1;
    const ring = part.radius * Math.sqrt(1 - u * u);
    const azimuth = GOLDEN_ANGLE * (first + k);
    const point: Vec3 = [ring * Math.cos(azimuth), ring * Math.sin(azimuth), axialOf(part) * u];
    return add(part.centre, rotate(part.spheroid?.orientation ?? NO_ROTATION, point));
  });
}

/** Below 1 inside the part, and 1 on its surface. */
function level(part: Part, point: Vec3): number {
  const offset = subtract(point, part.centre);
  const [x, y, z] = part.spheroid ? rotate(conjugate(part.spheroid.orientation), offset) : offset;
  return (x * x + y * y) / part.radius ** 2 + (z / axialOf(part)) ** 2;
}

export class Surface {
  private readonly parts: readonly Part[];
  /** For each part, the others that may cover some of it. */
  private readonly neighbours: number[][];

  constructor(parts: readonly Part[]) {
    const reaches = parts.map((part) => Math.max(part.radius, axialOf(part)));
    const touch = (i: number, j: number): boolean =>
      i !== j && norm(subtract(parts[i].centre, parts[j].centre)) < reaches[i] + reaches[j];
    const indices = [...parts.keys()];
    this.parts = parts;
    this.neighbours = indices.map((i) => indices.filter((j) => touch(i, j)));
  }

  exposedArea(): number {
    const exposed = this.parts.map(
      (part, i) => (areaOf(part) * this.exposed(i, spiralOn(part, PROBES, 0)).length) / PROBES,
    );
    return sum(exposed);
  }

  points(areaPerPoint: number): Vec3[] {
    let wanted = 0;
    return this.parts.flatMap((part, i) => {
      const first = Math.round(wanted);
      wanted += areaOf(part) / areaPerPoint;
      return this.exposed(i, spiralOn(part, Math.round(wanted) - first, first));
    });
  }

  /** Where two parts share a surface, it belongs to the earlier. */
  private exposed(i: number, points: readonly Vec3[]): Vec3[] {
    return points.filter((point) =>
      this.neighbours[i].every((j) => level(this.parts[j], point) > (j < i ? 1 + 1e-9 : 1 - 1e-9)),
    );
  }
}
