// Where StuntDoubles are, how they are turned and how they move, from the columns of the objects that carry them.

import { type Frame, objectCount, requireColumn } from "./frame.ts";
import { leadingPositions } from "./packed-positions.ts";
import { multiply, NO_ROTATION, normalizeQuaternion, type Quaternion, quaternionAt, rotate } from "./quaternion.ts";
import { membersColumn } from "./sites.ts";
import type { StuntDoubleKind, StuntDoubles } from "./stunt-doubles.ts";
import { chargeOf, type MoleculeTemplate } from "./topology.ts";
import { DEBYE_PER_E_A } from "./units.ts";
import { add, cross, scale, type Vec3, vectorAt, ZERO } from "./vector.ts";

/** Lab positions of the StuntDoubles `indices`, three numbers each. */
export function positionsOf(all: StuntDoubles, frame: Frame, indices: ArrayLike<number>): Float64Array {
  const hasBodies = all.count !== objectCount(frame);
  const { object, kinds, kind } = all;
  let lastRow = -1;
  for (let n = 0; n < indices.length; n++) lastRow = Math.max(lastRow, object[indices[n]]);
  const position = leadingPositions(frame.columns, lastRow + 1) ?? requireColumn(frame, "position");
  const q = frame.columns.quaternion;
  const out = new Float64Array(3 * indices.length);
  for (let n = 0; n < indices.length; n++) {
    const row = object[indices[n]];
    out[3 * n] = position[3 * row];
    out[3 * n + 1] = position[3 * row + 1];
    out[3 * n + 2] = position[3 * row + 2];
    if (!hasBodies) continue;
    const site = kinds[kind[indices[n]]].member?.site;
    if (site) addRotated(out, 3 * n, q ?? requireColumn(frame, "quaternion"), 4 * row, site);
  }
  return out;
}

/** `rotate` without allocation, for a quaternion that a text format may have rounded off unit length. */
function addRotated(out: Float64Array, at: number, q: ArrayLike<number>, from: number, v: Vec3): void {
  const w = q[from];
  const x = q[from + 1];
  const y = q[from + 2];
  const z = q[from + 3];
  const twice = 2 / (w * w + x * x + y * y + z * z);
  const tx = twice * (y * v[2] - z * v[1]);
  const ty = twice * (z * v[0] - x * v[2]);
  const tz = twice * (x * v[1] - y * v[0]);
  out[at] += v[0] + w * tx + y * tz - z * ty;
  out[at + 1] += v[1] + w * ty + z * tx - x * tz;
  out[at + 2] += v[2] + w * tz + x * ty - y * tx;
}

/** Turns a StuntDouble's own frame into the lab frame. A point atom outside any rigid body is not rotated. */
export function orientationOf(all: StuntDoubles, frame: Frame, index: number): Quaternion {
  const { directional, member } = all.kinds[all.kind[index]];
  if (!directional && !member) return NO_ROTATION;
  const column = frame.columns.quaternion ?? requireColumn(frame, "quaternion");
  const own = normalizeQuaternion(quaternionAt(column, all.object[index]));
  return member ? multiply(own, member.orientation) : own;
}

/** In the StuntDouble's own frame, in Debye. A rigid body's comes from its members' charges and dipoles. */
export function bodyDipoleOf(all: StuntDoubles, kind: StuntDoubleKind): Vec3 {
  if (kind.atomType >= 0) return all.topology.atomTypes[kind.atomType].dipole ?? ZERO;
  const template = kind.template as MoleculeTemplate;
  const { members, sites, orientations } = template.rigidBodies[kind.body];
  return members.reduce((total: Vec3, atom, k) => {
    const type = all.topology.atomTypes[template.atoms[atom].type];
    const charge = chargeOf(all.topology, template, atom);
    return add(add(total, scale(sites[k], charge * DEBYE_PER_E_A)), rotate(orientations[k], type.dipole ?? ZERO));
  }, ZERO);
}

/** What the fluctuating charges of a rigid body's members add to that in this frame. */
export function fluctuatingDipoleOf(all: StuntDoubles, frame: Frame, index: number): Vec3 {
  const charges = frame.columns[membersColumn("fluctuatingCharge")];
  const { atomType, template, body } = all.kinds[all.kind[index]];
  if (!charges || atomType >= 0 || !template) return ZERO;
  const first = (charges.length / objectCount(frame)) * all.object[index];
  const { sites } = template.rigidBodies[body];
  return sites.reduce((total: Vec3, site, k) => add(total, scale(site, charges[first + k] * DEBYE_PER_E_A)), ZERO);
}

/** Lab velocities. A member of a rigid body moves at v + ω × r, with ω = J/I about each body axis. */
export function velocitiesOf(all: StuntDoubles, frame: Frame, indices: ArrayLike<number>): Float64Array {
  const velocity = requireColumn(frame, "velocity");
  const out = new Float64Array(3 * indices.length);
  for (let n = 0; n < indices.length; n++) {
    const row = all.object[indices[n]];
    for (let axis = 0; axis < 3; axis++) out[3 * n + axis] = velocity[3 * row + axis];
    const { member, template, body } = all.kinds[all.kind[indices[n]]];
    if (!member || !template) continue;
    const { inertia } = template.rigidBodies[body];
    const momentum = vectorAt(frame.columns.angularMomentum ?? requireColumn(frame, "angularMomentum"), row);
    const rate = (axis: number): number => (inertia[4 * axis] > 1e-6 ? momentum[axis] / inertia[4 * axis] : 0);
    addRotated(out, 3 * n, frame.columns.quaternion, 4 * row, cross([rate(0), rate(1), rate(2)], member.site));
  }
  return out;
}
