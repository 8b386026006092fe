// Between a frame's columns, which run over the whole system, and the arrays of each rank.
import type { Communicator } from "@simpipe/compute";
import { type Column, type Frame, membersColumn, NO_ROTATION } from "@simpipe/core";
import type { System } from "./system.ts";

const WIDTHS = { position: 3, velocity: 3, quaternion: 4, angularMomentum: 3, force: 3, torque: 3 } as const;
type ColumnName = keyof typeof WIDTHS;

/** Over this rank's objects, by name. */
export type ObjectColumns = Readonly<Record<string, { readonly width: number; readonly values: Float64Array }>>;

function takeOwnRows({ objects }: System, name: ColumnName, column: Column | undefined): void {
  const own = objects[name];
  const width = WIDTHS[name];
  if (!column || own.length === 0) return;
  for (let i = 0; i < objects.count; i++) {
    for (let k = 0; k < width; k++) own[width * i + k] = column[width * objects.globalIndex[i] + k];
  }
}

/** Takes the state as it is, bit for bit. An object without an orientation gets that of the lab. */
export function loadColumns(system: System, columns: Frame["columns"]): void {
  for (const name of ["position", "velocity", "quaternion", "angularMomentum"] as const) {
    takeOwnRows(system, name, columns[name]);
  }
  const { quaternion: q, angularMomentum, kind } = system.objects;
  for (let i = 0; 4 * i < q.length; i++) {
    const isPoint = !system.kinds[kind[i]].inertia;
    if (isPoint) angularMomentum.fill(0, 3 * i, 3 * i + 3);
    if (isPoint || !(q[4 * i] || q[4 * i + 1] || q[4 * i + 2] || q[4 * i + 3])) q.set(NO_ROTATION, 4 * i);
  }
}

/** For a state from a text file, whose few digits leave them off unit length. */
export function normalizeOrientations({ objects: { quaternion: q } }: System): void {
  for (let at = 0; at < q.length; at += 4) {
    const length = Math.sqrt(q[at] ** 2 + q[at + 1] ** 2 + q[at + 2] ** 2 + q[at + 3] ** 2);
    for (let k = 0; k < 4; k++) q[at + k] /= length;
  }
}

/** A copy of each rank's values on rank 0. The other ranks get an empty list. */
export function gatherByRank(world: Communicator, own: Float64Array): Float64Array[] {
  const parts = world.gather(new Uint8Array(own.buffer, own.byteOffset, own.byteLength));
  return parts.map((bytes) => new Float64Array(new Uint8Array(bytes).buffer));
}

/** A point atom's quaternion and torque are zeros in a frame. */
function ownColumn({ objects, kinds }: System, name: ColumnName): Float64Array {
  if (name !== "quaternion" && name !== "torque") return objects[name];
  const column = objects[name].slice();
  const width = WIDTHS[name];
  for (let i = 0; i < objects.count; i++) {
    if (!kinds[objects.kind[i]].inertia) for (let k = 0; k < width; k++) column[width * i + k] = 0;
  }
  return column;
}

/** An object has the weighted sum over its atoms. The members of rigid bodies keep their own in a second column. */
export function fromAtoms(
  system: System,
  name: string,
  width: number,
  ofAtoms: Float64Array,
  weights?: Float64Array,
): ObjectColumns {
  const { molecules, objects, kinds } = system;
  const room = width * Math.max(0, ...kinds.filter((kind) => kind.isRigidBody).map((kind) => kind.members.length));
  const ofObjects = new Float64Array(width * objects.count);
  const ofMembers = new Float64Array(room * objects.count);
  for (let m = 0; m < molecules.count; m++) {
    for (let i = molecules.firstObject[m]; i < molecules.firstObject[m + 1]; i++) {
      const { members, isRigidBody } = kinds[objects.kind[i]];
      for (const [place, member] of members.entries()) {
        const atom = molecules.firstAtom[m] + member.atom;
        for (let k = 0; k < width; k++) {
          ofObjects[width * i + k] += (weights?.[atom] ?? 1) * ofAtoms[width * atom + k];
          if (isRigidBody) ofMembers[room * i + width * place + k] = ofAtoms[width * atom + k];
        }
      }
    }
  }
  const column = { [name]: { width, values: ofObjects } };
  return room === 0 ? column : { ...column, [membersColumn(name)]: { width: room, values: ofMembers } };
}

function interleave(parts: readonly Float64Array[], rows: readonly Float64Array[], width: number): Float64Array {
  const column = new Float64Array(parts.reduce((total, part) => total + part.length, 0));
  parts.forEach((part, rank) => {
    for (let i = 0; i < rows[rank].length; i++) {
      for (let k = 0; k < width; k++) column[width * rows[rank][i] + k] = part[width * i + k];
    }
  });
  return column;
}

/** The whole system's columns on rank 0, and empty ones on the other ranks. */
export function gatherObjectColumns({ world, objects }: System, own: ObjectColumns): Frame["columns"] {
  const rows = world.size > 1 ? gatherByRank(world, Float64Array.from(objects.globalIndex)) : undefined;
  const whole = ({ width, values }: ObjectColumns[string]): Float64Array => {
    const parts = gatherByRank(world, values);
    return rows ? interleave(parts, rows, width) : parts[0];
  };
  return Object.fromEntries(Object.entries(own).map(([name, column]) => [name, whole(column)]));
}

/** Those of the objects' motion, and `more`. */
export function gatherColumns(system: System, withForces: boolean, more: ObjectColumns = {}): Frame["columns"] {
  const { rotates } = system;
  const names: ColumnName[] = ["position", "velocity"];
  if (rotates) names.push("quaternion", "angularMomentum");
  if (withForces) names.push("force");
  if (withForces && rotates) names.push("torque");
  return gatherObjectColumns(system, {
    ...Object.fromEntries(names.map((name) => [name, { width: WIDTHS[name], values: ownColumn(system, name) }])),
    ...more,
  });
}
