import {
  type Column,
  freeAtoms,
  InputError,
  integrableObjectCount,
  LIMITS,
  type Place,
  quote,
  type Topology,
} from "@simpipe/core";
import type { Scanner } from "../../text/scanner.ts";

/** The letters of a row, with the column that each fills and its number of values. */
export const FIELDS: Readonly<Record<string, readonly [column: string, width: number]>> = {
  p: ["position", 3],
  v: ["velocity", 3],
  q: ["quaternion", 4],
  j: ["angularMomentum", 3],
  f: ["force", 3],
  t: ["torque", 3],
  u: ["particlePotential", 1],
  c: ["fluctuatingCharge", 1],
  w: ["chargeVelocity", 1],
  g: ["chargeForce", 1],
  e: ["electricField", 3],
  s: ["sitePotential", 1],
  d: ["electronDensity", 1],
};
export const ROTATION_FIELDS = "qjt";

/** What the metadata says about the rows of a snapshot. What is absent is not known, and is not checked. */
export interface Expected {
  readonly count?: number;
  /** 1 for each object that has an orientation. */
  readonly turns?: Uint8Array;
  /** For each object, how many atoms it has as a rigid body, or 0. */
  readonly members?: Int32Array;
}

export function expectedObjects(topology: Topology): Required<Expected> {
  const turns = new Uint8Array(integrableObjectCount(topology));
  const members = new Int32Array(turns.length);
  let next = 0;
  for (const { molecule, count } of topology.components) {
    const template = topology.molecules[molecule];
    const atoms = freeAtoms(template).map((atom) => (topology.atomTypes[template.atoms[atom].type].inertia ? 1 : 0));
    const own = [...atoms, ...template.rigidBodies.map(() => 1)];
    const sizes = template.rigidBodies.map((body) => body.members.length);
    for (let copy = 0; copy < count; copy++, next += own.length) {
      turns.set(own, next);
      members.set(sizes, next + atoms.length);
    }
  }
  return { count: turns.length, turns, members };
}

export function checkRowEnds(scanner: Scanner): void {
  if (scanner.atLineEnd()) return;
  const problem = `the row has more values than its fields take: ${quote(scanner.rest())} is left over`;
  throw new InputError(scanner.place, problem, "Remove that, or name its fields.");
}

/** The columns of one snapshot, filled a row at a time in any order. */
export class ObjectColumns {
  rows = 0;
  private capacity: number;
  private seen: Uint8Array;
  private highest = -1;
  private readonly columns = new Map<string, Float64Array>();
  private readonly expected: Expected;

  constructor(expected: Expected) {
    this.expected = expected;
    this.capacity = expected.count ?? 1024;
    this.seen = new Uint8Array(this.capacity);
  }

  /** Announces the row of an object. True if that moved the columns, which must then be asked for again. */
  startRow(index: number, source: { readonly place: Place }): boolean {
    const { count = LIMITS.objects } = this.expected;
    if (!(Number.isInteger(index) && index >= 0 && index < count)) {
      const problem = `there is a row for object ${index}, but the components make objects 0 to ${count - 1}`;
      throw new InputError(source.place, problem, "Correct nMol, or the snapshot.");
    }
    const grows = index >= this.capacity;
    if (grows) this.resize(Math.min(2 * index, count));
    if (this.seen[index]) throw new InputError(source.place, `object ${index} has a second row`, "Remove one.");
    this.seen[index] = 1;
    this.rows++;
    this.highest = Math.max(this.highest, index);
    return grows;
  }

  column(letter: string): Float64Array {
    const values = this.columns.get(letter) ?? new Float64Array(FIELDS[letter][1] * this.capacity);
    this.columns.set(letter, values);
    return values;
  }

  /** Gives an object's quaternion unit length, or clears the rotation of one that cannot turn. */
  finishRow(index: number, quaternion: Float64Array | undefined, source: { readonly place: Place }): void {
    const turns = this.expected.turns?.[index];
    if (!quaternion && !turns) return;
    if (turns === 0) {
      for (const letter of ROTATION_FIELDS) {
        this.columns.get(letter)?.fill(0, FIELDS[letter][1] * index, FIELDS[letter][1] * (index + 1));
      }
      return;
    }
    let squared = 0;
    for (let k = 0; quaternion && k < 4; k++) squared += quaternion[4 * index + k] ** 2;
    if (quaternion && squared > 1e-12 && squared < Infinity) {
      for (let k = 0; k < 4; k++) quaternion[4 * index + k] /= Math.sqrt(squared);
    } else if (turns) {
      const problem = `object ${index} can turn, but its quaternion is missing or zero`;
      throw new InputError(source.place, problem, "Give it the fields pvqj, with 1 0 0 0 for no rotation.");
    }
  }

  finish(place: Place): Record<string, Column> {
    const { count = this.highest + 1, turns } = this.expected;
    if (this.rows !== count || count === 0) {
      const problem = `the snapshot has ${this.rows} objects, but the components make ${count}`;
      throw new InputError(place, problem, "Correct nMol, or the snapshot. A rigid body is one object.");
    }
    if (count !== this.capacity) this.resize(count);
    if (turns && !turns.includes(1)) for (const letter of ROTATION_FIELDS) this.columns.delete(letter);
    return Object.fromEntries([...this.columns].map(([letter, values]) => [FIELDS[letter][0], values]));
  }

  private resize(capacity: number): void {
    for (const [letter, values] of this.columns) {
      const resized = new Float64Array(FIELDS[letter][1] * capacity);
      resized.set(values.subarray(0, resized.length));
      this.columns.set(letter, resized);
    }
    const seen = new Uint8Array(capacity);
    seen.set(this.seen.subarray(0, capacity));
    this.seen = seen;
    this.capacity = capacity;
  }
}
