// Most readers of LAMMPS dumps know only boxes with a along x and b in the x-y plane.
import {
  add,
  boxOrigin,
  conjugate,
  cross,
  dot,
  fromAxes,
  latticeVectors,
  multiply,
  normalize,
  quaternionAt,
  scale,
  type Vec3,
} from "@simpipe/core";
import type { SiteColumn, Sites } from "../sites.ts";
import { isLowerTriangular } from "../unit-cell.ts";

const LAB_VECTORS = ["velocity", "force", "torque", "dipole"];

/** The same system, turned so that bounds and tilts describe its box. */
export function turnedUpright(sites: Sites): Sites {
  if (!sites.box || isLowerTriangular(sites.box)) return sites;
  const [a, b, third] = latticeVectors(sites.box);
  const z = normalize(cross(a, b));
  const rows = [normalize(a), cross(z, normalize(a)), z];
  const turn = (vector: Vec3): Vec3 => [dot(rows[0], vector), dot(rows[1], vector), dot(rows[2], vector)];
  const turnAll = (values: ArrayLike<number>): Float64Array =>
    Float64Array.from(values, (_, i) => {
      const first = i - (i % 3);
      return dot(rows[i % 3], [values[first], values[first + 1], values[first + 2]]);
    });
  const rotation = conjugate(fromAxes(rows[0], rows[1], rows[2]));

  function turnColumn(column: SiteColumn): SiteColumn {
    if (LAB_VECTORS.includes(column.name)) return { ...column, values: turnAll(column.values) };
    if (column.name !== "quaternion") return column;
    const values = Float64Array.from(column.values);
    for (let at = 0; at < values.length; at += 4) {
      values.set(multiply(rotation, quaternionAt(values, at / 4)), at);
    }
    return { ...column, values };
  }

  // A left-handed box is the same region as the right-handed one that starts from its far face.
  const isLeftHanded = dot(third, z) < 0;
  const corner = isLeftHanded ? add(boxOrigin(sites), third) : boxOrigin(sites);
  const [[ax], [bx, by], c] = [a, b, scale(third, isLeftHanded ? -1 : 1)].map(turn);
  return {
    ...sites,
    box: [ax, 0, 0, bx, by, 0, ...c],
    origin: turn(corner),
    position: turnAll(sites.position),
    columns: sites.columns?.map(turnColumn),
  };
}
