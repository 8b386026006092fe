// What ASE writes in ways of its own: momenta for velocities, and no lattice vector where a sheet or wire has none.
import {
  type AtomType,
  add,
  type Box,
  type Column,
  cross,
  dot,
  findElement,
  latticeVectors,
  norm,
  normalize,
  scale,
  type Vec3,
  vectorAt,
} from "@simpipe/core";

/** ASE's unit of time, Å √(amu/eV), in fs. */
const ASE_TIME_FS = 10.180505671;

/** In Å/fs. Undefined without momenta, or if a mass is unknown. */
export function velocitiesOfMomenta(columns: Record<string, Column>, types: readonly AtomType[]): Column | undefined {
  const { momenta, mass, type, position } = columns;
  if (momenta?.length !== position.length) return undefined;
  const weights = types.map(({ element }) => findElement(element)?.mass ?? Number.NaN);
  const velocity = Float64Array.from(momenta, (momentum, i) => {
    const atom = Math.floor(i / 3);
    return momentum / (mass?.[atom] ?? weights[type[atom]]) / ASE_TIME_FS;
  });
  return velocity.every(Number.isFinite) ? velocity : undefined;
}

/** Which lattice vectors are there. */
export function givenVectors(lattice: Box): boolean[] {
  return latticeVectors(lattice).map((vector) => norm(vector) > 0);
}

function perpendicularTo([first, second]: readonly Vec3[]): Vec3 {
  if (second) return normalize(cross(first, second));
  const least = first.map(Math.abs).indexOf(Math.min(...first.map(Math.abs)));
  return normalize(cross(first, [Number(least === 0), Number(least === 1), Number(least === 2)]));
}

/** Each missing vector stands upright on the others, and spans the atoms with half an Å to spare on each side. */
export function completedCell(lattice: Box, corner: Vec3, position: Column): { box: Box; origin: Vec3 } {
  const vectors = latticeVectors(lattice);
  let origin = corner;
  for (const [axis, isGiven] of givenVectors(lattice).entries()) {
    if (isGiven) continue;
    const others = [vectors[(axis + 1) % 3], vectors[(axis + 2) % 3]];
    const normal = perpendicularTo(others.filter((vector) => norm(vector) > 0));
    let low = position.length ? Infinity : 0;
    let high = -low;
    for (let at = 0; at < position.length; at += 3) {
      const height = dot(normal, vectorAt(position, at / 3));
      low = Math.min(low, height);
      high = Math.max(high, height);
    }
    vectors[axis] = scale(normal, high - low + 1);
    origin = add(origin, scale(normal, low - 0.5 - dot(normal, origin)));
  }
  return { box: vectors.flat(), origin };
}
