// The steady-state solvers: D∇²c − κc + s = 0, solved in the eigenvectors of the second difference along each axis.
// The grid is CompuCell3D's. The first and last site of an axis of N lie on its boundaries, N apart, and so the spacing
// is N/(N − 1). Along a periodic axis the last site repeats the first.
import { InputError, sum } from "@simpipe/core";
import type { Section } from "../input/section.ts";
import type { PottsState, Rules } from "../rules.ts";
import { type Boundaries, type Edge, readBoundaries } from "./boundaries.ts";
import {
  addSolver,
  type DeclaredField,
  declareFields,
  placeOfRate,
  readConstant,
  refuseHexagonal,
} from "./declaration.ts";
import { readSecretion, type Secretion } from "./secretion.ts";

/** The unknowns along an axis: `count` sites from `first`. */
interface Axis {
  readonly first: number;
  readonly count: number;
  /** What the boundaries add to the source of each. */
  readonly sources: Float64Array;
  /** Of −d²/dx², by mode. */
  readonly eigenvalues: Float64Array;
  /** From values to the amplitudes of the modes, and back. */
  readonly forward: Float64Array;
  readonly back: Float64Array;
}

interface SteadyField {
  readonly name: string;
  /** D·Δt/Δx² and κ·Δt. */
  readonly rate: number;
  readonly decay: number;
  readonly boundaries: Boundaries;
  readonly secretion: Secretion | undefined;
  /** A plugin writes −s into the field before each step. */
  readonly holdsSource: boolean;
  axes?: readonly Axis[];
  /** Without a source it never changes. */
  solution?: Float64Array;
}

const ONE = Float64Array.of(1);
const FLAT: Axis = {
  first: 0,
  count: 1,
  sources: new Float64Array(1),
  eigenvalues: new Float64Array(1),
  forward: ONE,
  back: ONE,
};

const isFixed = ({ kept }: Edge): boolean => kept === 0;

/** The modes are sines from an edge of fixed value, cosines from one of fixed slope, and their sum round a period. */
function axisOf(sites: number, boundary: Boundaries[number]): Axis {
  if (sites === 1) return FLAT;
  const intervals = sites - 1;
  const spacing = sites / intervals;
  const edges = boundary === "periodic" ? [] : boundary;
  const fixed = edges.filter(isFixed).length;
  const first = edges.length && isFixed(edges[0]) ? 1 : 0;
  const count = edges.length ? sites - fixed : intervals;
  const angleOf = (mode: number): number => (Math.PI * (edges.length ? mode + fixed / 2 : 2 * mode)) / intervals;
  const shape = (phase: number): number =>
    edges.length ? (first ? Math.sin(phase) : Math.cos(phase)) : Math.sin(phase) + Math.cos(phase);
  const weights = new Float64Array(count).fill(1);
  const sources = new Float64Array(count);
  for (const [side, edge] of edges.entries()) {
    const end = side * (count - 1);
    sources[end] += isFixed(edge) ? edge.added / spacing ** 2 : (2 * edge.added) / spacing;
    if (!isFixed(edge)) weights[end] = 0.5;
  }
  const forward = new Float64Array(count * count);
  const back = new Float64Array(count * count);
  for (let mode = 0; mode < count; mode++) {
    const vector = weights.map((_, i) => shape(angleOf(mode) * (first + i)));
    const square = sum(vector.map((value, i) => weights[i] * value * value));
    for (const [i, value] of vector.entries()) {
      forward[mode * count + i] = (weights[i] * value) / square;
      back[i * count + mode] = value;
    }
  }
  const eigenvalues = weights.map((_, mode) => ((2 * Math.sin(angleOf(mode) / 2)) / spacing) ** 2);
  return { first, count, sources, eigenvalues, forward, back };
}

/** Visits the unknowns, with x running fastest. */
function forEachUnknown(
  [xs, ys, zs]: readonly Axis[],
  visit: (unknown: number, i: number, j: number, k: number) => void,
): void {
  let unknown = 0;
  for (let k = 0; k < zs.count; k++) {
    for (let j = 0; j < ys.count; j++) for (let i = 0; i < xs.count; i++) visit(unknown++, i, j, k);
  }
}

/** s at a site. Uptake goes by the last solution, and takes the place of the type's secretion. */
function sourceFunction(
  { fields }: PottsState,
  { name, secretion, holdsSource }: SteadyField,
): (site: number) => number {
  const { values } = fields.named(name);
  if (holdsSource) return (site) => -values[site];
  if (!secretion) return () => 0;
  const siteTypes = fields.siteTypes();
  return (site) => {
    const { rate, maxUptake, relativeUptake } = secretion.byType[siteTypes[site]];
    return relativeUptake > 0 && values[site] > 0 ? -Math.min(maxUptake, relativeUptake * values[site]) : rate;
  };
}

function fillBoundaries({ lattice: { grid } }: PottsState, values: Float64Array, boundaries: Boundaries): void {
  const { size, stride } = grid;
  for (const axis of grid.axes) {
    const boundary = boundaries[axis];
    const across = (size[axis] - 1) * stride[axis];
    const [u, v] = [0, 1, 2].filter((other) => other !== axis);
    for (let j = 0; j < size[v]; j++) {
      for (let i = 0, site = grid.rowStarts[0] + j * stride[v]; i < size[u]; i++, site += stride[u]) {
        if (boundary === "periodic") values[site + across] = values[site];
        else
          for (const [side, edge] of boundary.entries()) if (isFixed(edge)) values[site + side * across] = edge.added;
      }
    }
  }
}

function solve(state: PottsState, steady: SteadyField): void {
  const { grid, kernel } = state.lattice;
  const { values } = state.fields.named(steady.name);
  steady.axes ??= grid.size.map((sites, axis) => axisOf(sites, steady.boundaries[axis]));
  const { axes, rate, decay } = steady;
  const [xs, ys, zs] = axes;
  const origin = grid.index(xs.first, ys.first, zs.first);
  const siteOf = (i: number, j: number, k: number): number => origin + i + j * grid.stride[1] + k * grid.stride[2];
  const matrix = state.fields.scratch("steady matrix", Math.max(...grid.size) ** 2);
  let work = state.fields.scratch("steady work", grid.sites);
  let spare = state.fields.scratch("steady spare", grid.sites);
  // Each pass makes the next axis the fastest, so three of them restore the order.
  const transform = (direction: "forward" | "back"): void => {
    for (const axis of axes.filter((each) => each !== FLAT)) {
      matrix.set(axis[direction]);
      kernel.transformRows(
        work.byteOffset,
        spare.byteOffset,
        matrix.byteOffset,
        axis.count,
        (xs.count * ys.count * zs.count) / axis.count,
      );
      [work, spare] = [spare, work];
    }
  };
  const sourceAt = sourceFunction(state, steady);
  forEachUnknown(axes, (unknown, i, j, k) => {
    work[unknown] = sourceAt(siteOf(i, j, k)) / rate + xs.sources[i] + ys.sources[j] + zs.sources[k];
  });
  transform("forward");
  forEachUnknown(axes, (unknown, i, j, k) => {
    work[unknown] /= decay / rate + xs.eigenvalues[i] + ys.eigenvalues[j] + zs.eigenvalues[k];
  });
  transform("back");
  forEachUnknown(axes, (unknown, i, j, k) => {
    values[siteOf(i, j, k)] = work[unknown];
  });
  fillBoundaries(state, values, steady.boundaries);
}

function step(state: PottsState, steady: SteadyField): void {
  const { values } = state.fields.named(steady.name);
  if (steady.solution) values.set(steady.solution);
  else solve(state, steady);
  if (!steady.secretion && !steady.holdsSource) steady.solution ??= values.slice();
}

function readSteadyField({ name, field, data }: DeclaredField, rules: Rules): SteadyField {
  const [time, spacing] = ["DeltaT", "DeltaX"].map((key) => data.number(key, 1, { positive: true }));
  const rate = (readConstant(data, "Diffusion") * time) / spacing ** 2;
  const decay = readConstant(data, "Decay") * time;
  const conditions = field.child("BoundaryConditions");
  const boundaries = readBoundaries(conditions, { ...rules, periodic: [true, true, true] }, 1);
  if (!conditions.element && rules.size.some((sites, axis) => sites > 1 && !rules.periodic[axis])) {
    field.warn(field.place, `without BoundaryConditions ${name} is periodic, as in CompuCell3D`);
  }
  const isHeld = boundaries.some(
    (boundary, axis) => rules.size[axis] > 1 && boundary !== "periodic" && boundary.some(isFixed),
  );
  if (rate === 0 || (decay === 0 && !isHeld)) {
    throw new InputError(
      placeOfRate(data),
      `${name} has no single steady state`,
      "Give it a DiffusionConstant, and a DecayConstant or an edge of ConstantValue.",
    );
  }
  const secretions = field.child("SecretionData");
  secretions.refuse("ConstantConcentration", "SecretionOnContact");
  const secretion = readSecretion(secretions, rules);
  if (secretion && (secretion.onContact.length || secretion.byType.some(({ fixed }) => !Number.isNaN(fixed)))) {
    throw new InputError(secretions.place, "a steady state takes only Secretion and Uptake", "Use DiffusionSolverFE.");
  }
  return { name, rate, decay, boundaries, secretion, holdsSource: field.flag("ManageSecretionInPython") };
}

export function readSteadySolver(section: Section, rules: Rules): void {
  refuseHexagonal(section, rules);
  if (rules.size.some((sites) => sites === 2 || sites > 4096)) {
    throw new InputError(
      section.place,
      "a steady state needs 1, or 3 to 4096, sites along each axis",
      "Change Dimensions.",
    );
  }
  const fields = declareFields(section, rules);
  const steadies = fields.map((field) => readSteadyField(field, rules));
  addSolver(section, rules, fields, (state) => {
    for (const steady of steadies) step(state, steady);
  });
}

export function readFlatSteadySolver(section: Section, rules: Rules): void {
  if (rules.size[2] > 1) {
    throw new InputError(
      section.place,
      "SteadyStateDiffusionSolver2D works only in the x-y plane",
      "Use SteadyStateDiffusionSolver.",
    );
  }
  readSteadySolver(section, rules);
}
