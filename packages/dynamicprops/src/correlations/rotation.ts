// How dipoles, bonds and body axes turn.
import { joiningVectors, type Snapshot } from "@simpipe/analysis";
import {
  add,
  bodyDipoleOf,
  conjugate,
  fluctuatingDipoleOf,
  kindOf,
  multiply,
  norm,
  normalize,
  option,
  orientationOf,
  quaternionAt,
  RunError,
  rotate,
  subtract,
  UNIT_VECTORS,
  type Vec3,
  vectorAt,
} from "@simpipe/core";
import { declareCorrelation, type Selections } from "../correlation.ts";
import { type Heading, lagTable } from "../lag-table.ts";
import { ORIENTATION, quaternions } from "../observables/bodies.ts";
import { eachOf } from "../observables/compose.ts";
import {
  areBent,
  CHARGES_REMEDY,
  molecularAxes,
  molecularDipoles,
  molecularFrames,
  onePerMolecule,
  waterBonds,
} from "../observables/molecules.ts";
import { SLAB_OPTIONS, settleSlabs, slabAxis, slabBins } from "../observables/slabs.ts";
import { binsAcross, keepColumns } from "../openmd-files.ts";
import { dotProduct, legendre, vectorFrom } from "../products.ts";
import type { Need, Observable, Recipe } from "../recipe.ts";

const group = "Rotation";
export const DEFAULT_ORDER = 2;
/** In Debye. The charges of a symmetric body cancel only as well as its coordinates are written. */
const SMALLEST_DIPOLE = 1e-4;

const ORDER = {
  order: option.number("Of the Legendre polynomial", {
    default: DEFAULT_ORDER,
    bounds: { whole: true, min: 1, max: 20 },
  }),
};
const VECTOR_OPTIONS = {
  ...ORDER,
  seleoffset: option.number("Follow the vector from each selected atom to the one so many places after it", {
    bounds: { whole: true },
  }),
};

/** What the selection holds in the first frame, or if that is nothing, what it might. */
function candidates({ sele1 }: Selections, first: Snapshot): Int32Array {
  return first.select(first.select(sele1).length ? sele1 : "all");
}

/** Whether no selected object has what is needed, and the trajectory has molecules, which may. */
function fallsToMolecules(need: Need, selections: Selections, first: Snapshot): boolean {
  const { molecule } = first.all;
  const hasMolecules = new Set(molecule).size < molecule.length;
  return hasMolecules && !candidates(selections, first).some((index) => need.has(first, index));
}

const OWN_DIPOLE: Need = {
  what: "dipole",
  remedy: `Change --sele1. ${CHARGES_REMEDY}`,
  has: ({ all, frame }, index) =>
    frame.columns.dipole
      ? norm(vectorAt(frame.columns.dipole, all.object[index])) > 0
      : norm(add(bodyDipoleOf(all, kindOf(all, index)), fluctuatingDipoleOf(all, frame, index))) > SMALLEST_DIPOLE,
};

/** From a `dipole` column in the lab frame, or else from the body's dipole and its orientation. */
const ownDipoles: Observable = {
  width: 3,
  needs: OWN_DIPOLE,
  values({ all, frame }, indices) {
    const { dipole } = frame.columns;
    const inBody = all.kinds.map((kind) => bodyDipoleOf(all, kind));
    return eachOf(indices, 3, (index) =>
      dipole
        ? vectorAt(dipole, all.object[index])
        : rotate(
            orientationOf(all, frame, index),
            add(inBody[all.kind[index]], fluctuatingDipoleOf(all, frame, index)),
          ),
    );
  },
};

function directionsOf(vector: Observable): Observable {
  function values(snapshot: Snapshot, indices: Int32Array): Float64Array {
    const vectors = vector.values(snapshot, indices);
    return eachOf(indices, 3, (_, n) => normalize(vectorAt(vectors, n)));
  }
  return { ...vector, values };
}

export const dcorr = declareCorrelation({
  name: "dcorr",
  aliases: ["d"],
  summary: "Autocorrelation of the dipole's direction",
  group,
  definition:
    "⟨û(0)·û(t)⟩ of the dipole's direction. A rigid body's dipole comes from its charges and dipoles, and a LAMMPS atom's from mux, muy and muz. If no selected object has one, their molecules are followed, each with the dipole of its charges about its centre of mass.",
  example: "water.ndjson --dcorr --sele1 SPCE_RB_0",
  options: {},
  settle: (selections, first) => ({ ofMolecules: fallsToMolecules(OWN_DIPOLE, selections, first) }),
  recipe: ({ ofMolecules }) => ({
    subjects: ofMolecules ? "molecules" : undefined,
    observable: directionsOf(ofMolecules ? molecularDipoles : ownDipoles),
    product: { channels: [dotProduct(vectorFrom(0))] },
  }),
  table: (curves) => lagTable("Dipole autocorrelation", curves, [{ name: "dcorr", label: "⟨û(0)·û(t)⟩" }]),
});

function offsetVectors(offset: number): Observable {
  function values(snapshot: Snapshot, indices: Int32Array): Float64Array {
    const partners = indices.map((index) => index + offset);
    if (offset === 0 || partners.some((index) => index < 0 || index >= snapshot.all.count)) {
      const problem = `--seleoffset ${offset} leads from a selected object to no other`;
      throw new RunError(problem, "Select the first atom of each vector, and give how many places on the second is.");
    }
    if (snapshot.header.wrapped) return joiningVectors(snapshot, indices, partners, "--seleoffset");
    const starts = snapshot.positions(indices);
    return snapshot.positions(partners).map((end, k) => end - starts[k]);
  }
  return directionsOf({ width: 3, values });
}

/** Where the directions come from. Bodies and bent molecules have three axes, and the others one. */
type Source = { readonly source: "offset" | "body" | "bent molecule" | "straight molecule" };
type Directions = Source & { readonly order: number; readonly seleoffset?: number };

function settleSource(options: Selections & { seleoffset?: number }, first: Snapshot): Source {
  if (options.seleoffset !== undefined) return { source: "offset" };
  if (!fallsToMolecules(ORIENTATION, options, first)) return { source: "body" };
  const molecules = onePerMolecule(first.all, candidates(options, first));
  return { source: areBent(first, molecules) ? "bent molecule" : "straight molecule" };
}

function hasThreeAxes({ source }: Source): boolean {
  return source === "body" || source === "bent molecule";
}

function legendreRecipe(settings: Directions): Recipe {
  const { source, order, seleoffset = 0 } = settings;
  const channels = hasThreeAxes(settings)
    ? UNIT_VECTORS.map((axis) => legendre(order, (values) => rotate(quaternionAt(values, 0), axis)))
    : [legendre(order, (values) => vectorAt(values, 0))];
  const product = { channels };
  if (source === "offset") return { observable: offsetVectors(seleoffset), product };
  if (source === "body") return { observable: quaternions, product };
  return { subjects: "molecules", observable: source === "bent molecule" ? molecularFrames : molecularAxes, product };
}

function legendreHeadings(settings: Directions, prefix = ""): Heading[] {
  const label = (axis: string): string => `⟨P${settings.order}(${axis}(0)·${axis}(t))⟩`;
  if (!hasThreeAxes(settings)) return [{ name: "lcorr", label: label("û") }];
  return ["x", "y", "z"].map((axis) => ({ name: prefix + axis, label: label(axis) }));
}

export const lcorr = declareCorrelation({
  name: "lcorr",
  aliases: ["l"],
  summary: "Legendre correlation of each body axis, or of a bond, of --order",
  group,
  definition:
    "⟨Pₙ(ê(0)·ê(t))⟩ for each body axis ê, with n from --order. If no selected object has axes, their molecules are followed: z halves the angle that the first three atoms make at the first, and x is normal to their plane. For a straight molecule's first bond, or with --seleoffset, there is one column, lcorr.",
  example: "water.ndjson --lcorr --sele1 SPCE_RB_0",
  options: VECTOR_OPTIONS,
  settle: settleSource,
  recipe: legendreRecipe,
  table: (curves, settings) =>
    lagTable(`Legendre correlation of order ${settings.order}`, curves, legendreHeadings(settings)),
  openmdFiles: {
    ""(table) {
      const [time, ...curves] = table.columns;
      if (curves[0].name !== "lcorr") return table;
      const unused = ["x", "y"].map((name) => ({ name, values: new Float64Array(time.values.length) }));
      return { ...table, columns: [time, ...unused, ...curves] };
    },
  },
});

export const lcorrZ = declareCorrelation({
  name: "lcorrZ",
  summary: "Legendre correlation in each slab",
  group,
  definition: "As --lcorr, over the objects that are in each of --nzbins slabs at time 0.",
  example: "water.ndjson --lcorrZ --sele1 SPCE_RB_0 --nzbins 4",
  options: { ...VECTOR_OPTIONS, ...SLAB_OPTIONS },
  settle: (options, first) => ({ ...settleSource(options, first), ...settleSlabs(options, first) }),
  recipe(settings) {
    const recipe = legendreRecipe(settings);
    return { ...recipe, bins: slabBins(settings, recipe.subjects) };
  },
  table(curves, settings) {
    const title = `Legendre correlation of order ${settings.order} in slabs`;
    const table = lagTable(title, curves, legendreHeadings(settings, "body_"), slabAxis(settings, curves));
    const shown = hasThreeAxes(settings) ? `body_${settings.axis}` : "lcorr";
    return { ...table, plotted: [shown] };
  },
  openmdFiles: { "": (table) => binsAcross(table, table.plotted ?? []) },
});

const WATER_VECTORS: readonly ((first: Vec3, second: Vec3) => Vec3)[] = [add, (a) => a, (_, b) => b, subtract];

export const cohZ = declareCorrelation({
  name: "cohZ",
  extension: ".lcorr",
  summary: "Legendre correlation of water's dipole, O–H and H–H in each slab",
  group,
  definition:
    "⟨Pₙ(û(0)·û(t))⟩ for the sum of the two O–H vectors, for each of them and for H–H, over the water molecules whose centres are in each of --nzbins slabs at time 0.",
  example: "water.ndjson --cohZ --nzbins 4",
  options: { ...ORDER, ...SLAB_OPTIONS },
  settle: settleSlabs,
  recipe: (settings) => ({
    subjects: "molecules",
    observable: waterBonds,
    product: {
      channels: WATER_VECTORS.map((of) =>
        legendre(settings.order, (bonds) => normalize(of(vectorAt(bonds, 0), vectorAt(bonds, 1)))),
      ),
    },
    bins: slabBins(settings, "molecules"),
    reduce: ([dipole, first, second, across]) => [dipole, (first + second) / 2, across],
  }),
  table(curves, settings) {
    const headings = ["dipole", "OH", "HH"].map((name) => ({ name }));
    const title = `Legendre correlation of water, of order ${settings.order}, in slabs`;
    return lagTable(title, curves, headings, slabAxis(settings, curves));
  },
  openmdFiles: {
    D: (table) => binsAcross(table, ["dipole"]),
    OH: (table) => binsAcross(table, ["OH"]),
    HH: (table) => binsAcross(table, ["HH"]),
  },
});

/** Of R = Rz(yaw) Ry(pitch) Rx(roll), from the two quaternions. Of the two solutions, the smaller. */
function addTurn(values: Float64Array, earlier: number, later: number, sums: Float64Array): void {
  const [from, to] = [earlier, later].map((at) => quaternionAt(values.subarray(at, at + 4), 0));
  const [w, x, y, z] = multiply(to, conjugate(from));
  const roll = Math.atan2(2 * (w * x + y * z), 1 - 2 * (x * x + y * y));
  const pitch = Math.asin(Math.max(-1, Math.min(1, 2 * (w * y - x * z))));
  const yaw = Math.atan2(2 * (w * z + x * y), 1 - 2 * (y * y + z * z));
  const halfTurnFrom = (angle: number): number => angle - (angle < 0 ? -Math.PI : Math.PI);
  const size = (angles: number[]): number => angles.reduce((total, angle) => total + Math.abs(angle), 0);
  const direct = [roll, pitch, yaw];
  const flipped = [halfTurnFrom(roll), Math.PI - pitch, halfTurnFrom(yaw)];
  const smaller = size(direct) <= size(flipped) ? direct : flipped;
  for (let k = 0; k < 3; k++) sums[k] += smaller[k];
}

/** A molecule turns as its first rigid body does. */
const firstBodies: Observable = {
  width: 4,
  needs: { what: "rigid body", has: ({ all }, index) => Boolean(kindOf(all, index).template?.rigidBodies.length) },
  values: ({ all, frame }, indices) =>
    eachOf(indices, 4, (index) => {
      const { indexInMolecule, template } = kindOf(all, index);
      return orientationOf(all, frame, index - indexInMolecule + (template?.atoms.length ?? 0));
    }),
};

export const rotAngleDisp = declareCorrelation({
  name: "rotAngleDisp",
  extension: ".rotAngDisp",
  summary: "Mean angles of roll, pitch and yaw through which molecules turn",
  group,
  definition:
    "The means of the angles in Rz(yaw) Ry(pitch) Rx(roll), the turn about the lab's axes from time 0 to t, of each molecule's first rigid body. Where there is none, it is that of the axes of --lcorr. It costs frames × lags.",
  example: "water.ndjson --rotAngleDisp",
  options: {},
  settle(selections, first) {
    const hasBodies = candidates(selections, first).some((index) => firstBodies.needs?.has(first, index));
    const { source } = settleSource(selections, first);
    if (hasBodies || source !== "straight molecule") return { source: hasBodies ? "first body" : source };
    throw new RunError("a straight molecule has no three angles", "Use --lcorr, or select bent molecules.");
  },
  recipe({ source }) {
    const product = { curves: 3, add: addTurn };
    if (source === "body") return { observable: quaternions, product };
    return { subjects: "molecules", observable: source === "first body" ? firstBodies : molecularFrames, product };
  },
  table(curves) {
    const headings = ["roll", "pitch", "yaw"].map((name) => ({ name, unit: "rad" }));
    return lagTable("Mean angular displacement", curves, headings);
  },
  openmdFiles: { "": (table) => keepColumns(table, ["pitch", "roll", "yaw"]) },
});
