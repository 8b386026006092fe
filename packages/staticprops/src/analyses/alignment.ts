// How vectors lie against a radius or an axis.

import {
  axesOf,
  axisColumns,
  axisOption,
  binsOf,
  binsOfValues,
  centreOfShells,
  common,
  cosineAxis,
  defineAverage,
  labDirections,
  mapVectors,
  meansIn,
  offsetsFrom,
  pooledIn,
  ratios,
  type Snapshot,
  settleAxis,
  sumsIn,
} from "@simpipe/analysis";
import {
  BODY_Z,
  bodyDipoleOf,
  dot,
  kindOf,
  mean,
  norm,
  normalize,
  option,
  type StuntDoubleKind,
  sum,
  UsageError,
  type ValuesOf,
  type Vec3,
  vectorAt,
} from "@simpipe/core";
import type { Table } from "@simpipe/tables";
import { occupancyColumn, occupancyOf, overAllFrames, zeroFilled } from "../openmd-tables.ts";
import {
  densityTable,
  profileTable,
  settleShells,
  settleSlabs,
  sharesOf,
  shellOptions,
  slabOptions,
} from "../profiles.ts";
import { nematicOrder, secondMoment, selectedVectors, vectorOptions } from "../vectors.ts";

const group = "Orientation";
const VECTORS =
  "The vectors are body z, or run from --sele1 to --sele2 in order, or to the object --seleoffset places on.";
const RADIUS =
  "θ lies between a vector and the line from its middle to the system's centre of mass, by the nearest image.";

const legendre2 = (cosine: number): number => 1.5 * cosine * cosine - 0.5;

function cosinesToAxis(vectors: Float64Array, axis: string): Float64Array {
  return mapVectors(vectors, (vector) => normalize(vector)["xyz".indexOf(axis)]);
}

function towardsCentre(snapshot: Snapshot, settings: ValuesOf<typeof vectorOptions>) {
  const { vectors, middles } = selectedVectors(snapshot, settings);
  const centre = centreOfShells(snapshot, "all");
  if (!centre || vectors.length === 0) return undefined;
  const outward = offsetsFrom(snapshot, centre, middles);
  return {
    middles,
    cosines: mapVectors(vectors, (vector, n) => -dot(normalize(vector), normalize(vectorAt(outward, n)))),
  };
}

export const radialAngles = defineAverage({
  name: "p_angle",
  extension: ".pAngle",
  summary: "Distribution of the angle between vectors and the radius",
  group,
  definition: `The probability density of cos θ. ${RADIUS} ${VECTORS}`,
  example: "water.ndjson --p_angle --sele1 'O*' --seleoffset 1 --nbins 20",
  needs: "vectors",
  options: { ...vectorOptions, nbins: common.nbins },
  settle: (options) => ({ ...options, axis: cosineAxis("cos_theta", "cos θ", options.nbins) }),
  measure(snapshot, settings) {
    const found = towardsCentre(snapshot, settings);
    return found && { counts: sumsIn(binsOfValues(found.cosines, settings.axis), settings.nbins) };
  },
  table: ({ counts }, { axis }) => densityTable("Angle to the radius", axis, counts),
});

export const radialAngleProfile = defineAverage({
  name: "angle_r",
  extension: ".AngleR",
  summary: "Mean cosine between vectors and the radius, in shells",
  group,
  definition: `⟨cos θ⟩ by the distance of a vector's middle from the centre. ${RADIUS} ${VECTORS}`,
  example: "water.ndjson --angle_r --sele1 'O*' --seleoffset 1 --nrbins 10",
  needs: "vectors",
  openmdFiles: { "": zeroFilled },
  options: { ...vectorOptions, ...shellOptions },
  settle: (options, first) => settleShells(options, first, "all"),
  measure(snapshot, settings) {
    const found = towardsCentre(snapshot, settings);
    const bins = found && binsOf(snapshot, found.middles, settings);
    return bins && pooledIn(bins.binOf, settings.nbins, found.cosines);
  },
  table: ({ total, count }, settings, trajectory) =>
    profileTable("Angle to the radius", settings, [settings.length], trajectory, {
      name: "cos_theta",
      label: "⟨cos θ⟩",
      values: ratios(total, count),
    }),
});

function legendreSums(cosines: Float64Array | undefined) {
  return cosines?.length ? { sums: [sum(cosines.map(legendre2)), cosines.length] } : undefined;
}

function legendreTable({ sums: [total, count] }: { sums: Float64Array }): Omit<Table, "notes"> {
  return { title: "Orientational order", axes: 0, columns: [{ name: "p2", label: "P₂", values: [total / count] }] };
}

export const radialOrder = defineAverage({
  name: "p2r",
  extension: ".P2R",
  summary: "P₂ of vectors against the radius",
  group,
  definition: `⟨(3 cos²θ − 1)/2⟩. ${RADIUS} ${VECTORS}`,
  example: "water.ndjson --p2r --sele1 'O*' --seleoffset 1",
  needs: "vectors",
  options: vectorOptions,
  settle: (options) => options,
  measure: (snapshot, settings) => legendreSums(towardsCentre(snapshot, settings)?.cosines),
  table: legendreTable,
});

export const axialOrder = defineAverage({
  name: "p2z",
  extension: ".P2Z",
  summary: "P₂ of vectors against an axis",
  group,
  definition: `⟨(3 cos²θ − 1)/2⟩, where θ lies between a vector and --axis. ${VECTORS}`,
  example: "liquid-crystal.ndjson --p2z",
  needs: "vectors",
  options: { ...vectorOptions, axis: axisOption },
  settle: (options, first) => ({ ...options, axis: settleAxis(options.axis, first) }),
  measure: (snapshot, settings) =>
    legendreSums(cosinesToAxis(selectedVectors(snapshot, settings).vectors, settings.axis)),
  table: legendreTable,
});

const dipoleOptions = {
  sele1: common.sele1,
  dipoleX: option.number("The x of a direction in the body's frame"),
  dipoleY: option.number("Its y"),
  dipoleZ: option.number("Its z"),
  ...slabOptions,
};
const DIPOLE =
  "θ lies between --axis and the direction (--dipoleX, --dipoleY, --dipoleZ) of the body's frame, which by default is its dipole's, or else its z.";

function dipoleCosines(snapshot: Snapshot, settings: Omit<ValuesOf<typeof dipoleOptions>, "axis"> & { along: string }) {
  const given = [settings.dipoleX, settings.dipoleY, settings.dipoleZ];
  const [x = 0, y = 0, z = 0] = given;
  const isGiven = given.some((part) => part !== undefined);
  if (isGiven && norm([x, y, z]) === 0)
    throw new UsageError("--dipoleX, --dipoleY and --dipoleZ are all 0", "Give a direction.");
  const selected = snapshot.select(settings.sele1);
  const directional = selected.filter((index) => kindOf(snapshot.all, index).directional);
  const objects = directional.length ? directional : selected;
  const ownAxis = (kind: StuntDoubleKind): Vec3 => {
    const dipole = bodyDipoleOf(snapshot.all, kind);
    return norm(dipole) > 1e-9 ? dipole : BODY_Z;
  };
  const directions = labDirections(snapshot, objects, isGiven ? () => [x, y, z] : ownAxis);
  return { objects, cosines: cosinesToAxis(directions, settings.along) };
}

export const dipoleOrientation = defineAverage({
  name: "dipole_orientation",
  aliases: ["S"],
  extension: ".Sz",
  summary: "P₂ and mean cosine of a body's direction against an axis, in slabs",
  group,
  definition: `⟨(3 cos²θ − 1)/2⟩ and ⟨cos θ⟩ in each slab, averaged over the frames in which it holds an object. OpenMD's file has those times \`occupied\`, the share of such frames. ${DIPOLE}`,
  example: "water.ndjson --dipole_orientation --nbins 10",
  needs: "objects",
  openmdFiles: { "": overAllFrames },
  options: dipoleOptions,
  settle: (options, first) => settleSlabs(options, first),
  measure(snapshot, settings) {
    const { objects, cosines } = dipoleCosines(snapshot, settings);
    const bins = binsOf(snapshot, snapshot.positions(objects), settings);
    if (!bins || objects.length === 0) return undefined;
    const [order, cosine] = [cosines.map(legendre2), cosines].map((values) =>
      meansIn(bins.binOf, settings.nbins, values),
    );
    return { order, cosine, occupied: occupancyOf(order), extents: bins.extents };
  },
  table: ({ order, cosine, occupied, extents }, settings, trajectory) => ({
    ...profileTable(
      "Orientation in slabs",
      settings,
      extents,
      trajectory,
      { name: "p2", label: "P₂", values: order },
      { name: "cos_theta", label: "⟨cos θ⟩", values: cosine },
      occupancyColumn(occupied),
    ),
    plotted: ["p2", "cos_theta"],
  }),
});

/** OpenMD names a bin by its lower edge, counted from cos θ = −1. */
function fromLowerEdges(table: Table): Table {
  const [{ values }, ...rest] = table.columns;
  const edges = new Float64Array(values.length).map((_, bin) => (2 * bin) / values.length);
  return { ...table, columns: [{ name: "1+cos_theta", values: edges }, ...rest] };
}

export const dipoleAngles = defineAverage({
  name: "order_prob",
  extension: ".OrderProb",
  summary: "Distribution of the angle between a body's direction and an axis",
  group,
  definition: `The share of the objects in each bin of cos θ. ${DIPOLE}`,
  example: "water.ndjson --order_prob --nbins 10",
  needs: "objects",
  openmdFiles: { "": fromLowerEdges },
  options: dipoleOptions,
  settle: (options, first) => ({
    ...settleSlabs(options, first),
    bins: cosineAxis("cos_theta", "cos θ", options.nbins),
  }),
  measure(snapshot, settings) {
    const { cosines } = dipoleCosines(snapshot, settings);
    return cosines.length ? { counts: sumsIn(binsOfValues(cosines, settings.bins), settings.nbins) } : undefined;
  },
  table: ({ counts }, { bins }) => ({
    title: "Angle to an axis",
    axes: 1,
    columns: [...axisColumns(bins), { name: "share", values: sharesOf(counts) }],
  }),
});

export const rippleOrder = defineAverage({
  name: "rp2",
  summary: "Nematic order of the heads in each leaflet of a bilayer, and of the tails",
  group,
  definition:
    "P₂ and the director, as for --p2, of the axes of the heads (--sele1) above and below the mean z of the tails (--sele2), and of the tails' body z: a row each, with the standard deviation over the frames.",
  example: "lipids.dump --rp2 --sele1 HEAD --sele2 TAIL",
  columns: "`part`, `p2`, `deviation`, `director_x`, `director_y`, `director_z`",
  needs: "heads and tails",
  openmdFiles: { "": (table) => ({ ...table, columns: table.columns.slice(1) }) },
  options: { sele1: common.sele1, sele2: common.sele2 },
  settle: (options) => options,
  measure(snapshot, { sele1, sele2 }) {
    const [heads, tails] = [sele1, sele2].map(snapshot.select);
    if (heads.length === 0 || tails.length === 0) return undefined;
    const heightsOver = (z: number, indices: Int32Array): Float64Array =>
      mapVectors(offsetsFrom(snapshot, [0, 0, z], snapshot.positions(indices)), (offset) => offset[2]);
    // From one of the tails, so that the bilayer may lie across a face of the box.
    const anyTail = snapshot.positions(tails)[2];
    const heights = heightsOver(anyTail + mean(heightsOver(anyTail, tails)), heads);
    const leaflets = [heads.filter((_, n) => heights[n] >= 0), heads.filter((_, n) => heights[n] < 0)];
    const parts = [
      ...leaflets.map((leaflet) => axesOf(snapshot, leaflet)),
      labDirections(snapshot, tails, () => BODY_Z),
    ];
    const orders = parts.map((axes) =>
      axes.length ? nematicOrder(secondMoment(axes), 3) : new Array<number>(4).fill(Number.NaN),
    );
    const [p2, x, y, z] = [0, 1, 2, 3].map((k) => orders.map((order) => order[k]));
    return { p2, squares: p2.map((value) => value * value), x, y, z };
  },
  table: ({ p2, squares, x, y, z }) => ({
    title: "Nematic order of a bilayer",
    axes: 1,
    columns: [
      { name: "part", values: ["upper heads", "lower heads", "tails"] },
      { name: "p2", label: "P₂", values: p2 },
      { name: "deviation", values: squares.map((square, k) => Math.sqrt(Math.max(0, square - p2[k] ** 2))) },
      ...[x, y, z].map((values, k) => ({ name: `director_${"xyz"[k]}`, values })),
    ],
  }),
});
