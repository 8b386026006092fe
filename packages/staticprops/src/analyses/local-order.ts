// The order of each object's neighbours: its distribution, and how it varies around a centre.

import {
  type Analysis,
  axisColumns,
  type BinnedAxis,
  binnedAxes,
  binsOf,
  binsOfValues,
  chosenQuantity,
  common,
  cosineAxis,
  crossedBins,
  defineAverage,
  domainOf,
  forEachEnvironment,
  forEachNeighbour,
  joiningVectors,
  measureShells,
  neighboursFor,
  neighboursOption,
  offsetObjects,
  partialTetrahedrality,
  pooledIn,
  type Range,
  ratios,
  requireCutoff,
  required,
  type Snapshot,
  secondInvariant,
  shellsInBox,
  sumsIn,
  thirdInvariant,
} from "@simpipe/analysis";
import {
  cross,
  dot,
  norm,
  normalize,
  option,
  RADIANS_PER_DEGREE,
  type ValuesOf,
  type Vec3,
  vectorAt,
} from "@simpipe/core";
import type { Table } from "@simpipe/tables";
import { onlyColumns, withoutEmptyRows, zeroFilled } from "../openmd-tables.ts";
import { densityTable, profileTable, settleShells, shellOptions } from "../profiles.ts";
import { offsetOption } from "../vectors.ts";

const group = "Order";
const neighbourOptions = { sele1: common.sele1, sele2: neighboursOption, rcut: common.rcut };
const NEIGHBOURS = "Neighbours are as for --bo.";
const LMAX = 12;

function withCutoff<O extends { readonly rcut?: number }>(options: O, asker: string) {
  return { ...options, rcut: requireCutoff(options.rcut, asker) };
}

const invariantAxis = (name: string, from: number, bins: number): BinnedAxis => ({ name, from, to: 1.1, bins });

/** The bins of one invariant, and its density for each l. */
function invariantTable(table: Table, letter: string): Table {
  return { ...table, columns: table.columns.filter(({ name }) => name.startsWith(letter)) };
}

export const bondOrderHistograms = defineAverage({
  name: "bo_histogram",
  extension: ".bo",
  summary: "Distributions of each object's Steinhardt bond order",
  group,
  definition: `The probability densities of each object's q_l, from 0 to 1.1, and ŵ_l, from −1.1 to 1.1, for l from 0 to ${LMAX}. With -i and no -o, --bo runs this too, for x.boq and x.bow. ${NEIGHBOURS}`,
  example: "gold.ndjson --bo_histogram --rcut 3.4 --nbins 55",
  columns: "`q`, `q0` to `q12`, `w`, `w0` to `w12`",
  needs: "neighbours within --rcut",
  openmdFiles: { q: (table) => invariantTable(table, "q"), w: (table) => invariantTable(table, "w") },
  options: { ...neighbourOptions, nbins: common.nbins },
  settle: (options) => ({
    ...withCutoff(options, "--bo"),
    axes: [invariantAxis("q", 0, options.nbins), invariantAxis("w", -1.1, options.nbins)],
  }),
  measure(snapshot, settings) {
    const values = [secondInvariant, thirdInvariant].map(() => Array.from({ length: LMAX + 1 }, (): number[] => []));
    forEachEnvironment(snapshot, snapshot.select(settings.sele1), { ...settings, lmax: LMAX }, (moments) => {
      for (let l = 0; l <= LMAX; l++) {
        values[0][l].push(secondInvariant(moments, l));
        values[1][l].push(thirdInvariant(moments, l));
      }
    });
    if (values[0][0].length === 0) return undefined;
    const counts = settings.axes.flatMap((axis, k) =>
      values[k].map((ofL, l) => [axis.name + l, sumsIn(binsOfValues(ofL, axis), axis.bins)] as const),
    );
    return Object.fromEntries(counts);
  },
  table: (counts, { axes }) => ({
    title: "Distributions of bond order",
    axes: 1,
    columns: axes.flatMap((axis) => [
      ...axisColumns(axis),
      ...Array.from({ length: LMAX + 1 }, (_, l) => ({
        name: axis.name + l,
        values: densityTable("", axis, counts[axis.name + l]).columns[1].values,
      })),
    ]),
    plotted: ["q4", "q6"],
  }),
});

interface Criterion {
  /** Of OpenMD's file. */
  readonly ending: string;
  readonly quantity: string;
  readonly label: string;
  holds(value: number): boolean;
}

function sharesInShells(name: string, what: string, criteria: readonly Criterion[]): Analysis {
  const files = criteria.map(({ ending, quantity }) => [
    ending,
    (table: Table) => zeroFilled(onlyColumns(table, "r", `share_${quantity}`)),
  ]);
  return defineAverage({
    name,
    extension: ".bo",
    summary: `Share of ${what} atoms in shells`,
    group,
    definition: `The share of the objects with ${criteria.map(({ label }) => label).join(", and that with ")}, in shells around the system's centre of mass. ${NEIGHBOURS}`,
    example: `nanoparticle.ndjson --${name} --rcut 3.4 --length 12 --nrbins 6`,
    needs: "objects",
    openmdFiles: Object.fromEntries(files),
    options: { ...neighbourOptions, ...shellOptions },
    settle: (options, first) => settleShells(withCutoff(options, `--${name}`), first, "all"),
    measure(snapshot, settings): Record<string, Float64Array> | undefined {
      const objects = snapshot.select(settings.sele1);
      const bins = binsOf(snapshot, snapshot.positions(objects), settings);
      if (!bins || objects.length === 0) return undefined;
      const met = criteria.map(({ quantity, holds }) => {
        const values = chosenQuantity(snapshot.frame, { ...settings, quantity }).measure(snapshot, objects);
        return [
          quantity,
          sumsIn(
            bins.binOf,
            settings.nbins,
            values.map((value) => Number(holds(value))),
          ),
        ];
      });
      return { ...Object.fromEntries(met), count: sumsIn(bins.binOf, settings.nbins) };
    },
    table(means, settings, trajectory) {
      const shares = criteria.map(({ quantity, label }) => ({
        name: `share_${quantity}`,
        label: `share with ${label}`,
        values: ratios(means[quantity], means.count),
      }));
      return {
        ...profileTable(`Share of ${what} atoms`, settings, [settings.length], trajectory, ...shares),
        plotted: shares.map((share) => share.name),
      };
    },
  });
}

export const icosahedralShares = sharesInShells("ior", "icosahedral", [
  { ending: "qr", quantity: "q6", label: "q₆ > 0.5", holds: (value) => value > 0.5 },
  { ending: "wr", quantity: "w6", label: "ŵ₆ < −0.15", holds: (value) => value < -0.15 },
]);
export const cubicShares = sharesInShells("for", "fcc", [
  { ending: "wr", quantity: "w4", label: "ŵ₄ < −0.12", holds: (value) => value < -0.12 },
]);

function overShells(
  snapshot: Snapshot,
  { sele1, sele2, rcut }: { sele1: string; sele2?: string; rcut: number },
  ofShell: (bonds: readonly Vec3[]) => number,
): Float64Array {
  const centres = snapshot.select(sele1);
  return measureShells(snapshot, centres, neighboursFor(snapshot, centres, sele2), rcut, ofShell);
}

export const bondAngles = defineAverage({
  name: "bad",
  summary: "Distribution of the angles between neighbours",
  group,
  definition: `The probability density, per degree, of the angle at an object between any two of its neighbours within --rcut. ${NEIGHBOURS}`,
  example: "gold.ndjson --bad --rcut 3.4 --nbins 90",
  needs: "object with two neighbours within --rcut",
  options: { ...neighbourOptions, nbins: common.nbins },
  settle: (options) => ({
    ...withCutoff(options, "--bad"),
    axis: { name: "angle", unit: "°", from: 0, to: 180, bins: options.nbins },
  }),
  measure(snapshot, settings) {
    const angles: number[] = [];
    overShells(snapshot, settings, (bonds) => {
      for (const [k, a] of bonds.entries()) {
        for (const b of bonds.slice(0, k)) angles.push(Math.atan2(norm(cross(a, b)), dot(a, b)) / RADIANS_PER_DEGREE);
      }
      return bonds.length;
    });
    return angles.length ? { counts: sumsIn(binsOfValues(angles, settings.axis), settings.nbins) } : undefined;
  },
  table: ({ counts }, { axis }) => densityTable("Angles between neighbours", axis, counts),
});

const ORDER =
  "q = 1 − (9/4)⟨(cos ψ + ⅓)²⟩ over the angles between the four nearest neighbours within --rcut, or between two or three if there are no more";

export const tetrahedralityDensity = defineAverage({
  name: "tet_param",
  aliases: ["Q"],
  extension: ".q",
  summary: "Probability density of tetrahedral order",
  group,
  definition: `The density of ${ORDER}, among the values from 0 to 1.1. ${NEIGHBOURS}`,
  example: "water.ndjson --tet_param --sele1 'O*' --rcut 3.5 --nbins 22",
  needs: "object with two neighbours within --rcut",
  openmdFiles: { Q: (table) => table },
  options: { ...neighbourOptions, nbins: common.nbins },
  settle: (options) => ({ ...withCutoff(options, "--tet_param"), axis: invariantAxis("q", 0, options.nbins) }),
  measure(snapshot, settings) {
    const orders = overShells(snapshot, settings, partialTetrahedrality);
    return orders.every(Number.isNaN)
      ? undefined
      : { counts: sumsIn(binsOfValues(orders, settings.axis), settings.nbins) };
  },
  table: ({ counts }, { axis }) => densityTable("Distribution of tetrahedral order", axis, counts),
});

const soluteOptions = {
  sele1: common.sele1,
  sele2: common.sele2,
  sele3: option.selection("A third set of objects"),
  rcut: common.rcut,
  ...shellOptions,
};

function settleSolutes<O extends ValuesOf<typeof soluteOptions>>(options: O, first: Snapshot, asker: string) {
  const sele3 = required(options.sele3, "--sele3", asker, "the objects that distances are measured from");
  return { ...settleShells(withCutoff(options, asker), first), sele3 };
}

/** For each object of `sele1`: its order, the nearest of `sele3` (or −1), the vector from that, and its shell. */
function aroundSolutes(
  snapshot: Snapshot,
  settings: Range & { sele1: string; sele2: string; sele3: string; rcut: number; nbins: number },
) {
  const { length, nbins } = settings;
  const [centres, solutes] = [settings.sele1, settings.sele3].map(snapshot.select);
  const reach = (length * shellsInBox(snapshot, domainOf(snapshot), settings, nbins)) / nbins;
  if (centres.length === 0 || solutes.length === 0 || reach === 0) return undefined;
  const nearest = new Map<number, { solute: number; offset: Vec3; r: number }>();
  forEachNeighbour(snapshot, centres, solutes.slice(), reach, (i, solute, x, y, z, r) => {
    if (r < (nearest.get(i)?.r ?? Infinity)) nearest.set(i, { solute, offset: [-x, -y, -z], r });
  });
  const found = Array.from(centres, (index) => nearest.get(index));
  const shells = binsOfValues(
    found.map((each) => each?.r ?? Number.NaN),
    { from: 0, to: length, bins: nbins },
  );
  return { orders: overShells(snapshot, settings, partialTetrahedrality), solutes, found, shells };
}

export const tetrahedralityAround = defineAverage({
  name: "tet_param_r",
  extension: ".Qr",
  summary: "Tetrahedral order by the distance from the nearest of a third selection",
  group,
  definition: `The mean of ${ORDER}, for --sele1 among --sele2, by the distance from the nearest object of --sele3.`,
  example: "salt-water.ndjson --tet_param_r --sele1 'O*' --sele3 Na+ --rcut 3.5 --nrbins 20",
  needs: "objects",
  openmdFiles: { "": withoutEmptyRows },
  options: soluteOptions,
  settle: (options, first) => settleSolutes(options, first, "--tet_param_r"),
  measure(snapshot, settings) {
    const around = aroundSolutes(snapshot, settings);
    return around && pooledIn(around.shells, settings.nbins, around.orders);
  },
  table: ({ total, count }, settings, trajectory) =>
    profileTable("Tetrahedral order", settings, [settings.length], trajectory, {
      name: "q",
      values: ratios(total, count),
    }),
});

export const tetrahedralityByAngle = defineAverage({
  name: "tet_param_rangle",
  extension: ".Qrangle",
  summary: "Tetrahedral order by distance and angle from the nearest of a third selection",
  group,
  definition:
    "As --tet_param_r, and by cos θ, where θ lies at the nearest object of --sele3, between the line to the object --seleoffset3 places after it and the line to that of --sele1.",
  example:
    "water.ndjson --tet_param_rangle --sele1 'O*' --sele3 '0 and O*' --seleoffset3 1 --rcut 3.5 --nrbins 10 --nanglebins 6",
  needs: "objects",
  openmdFiles: { "": zeroFilled },
  options: {
    ...soluteOptions,
    seleoffset3: offsetOption("An axis ends so many places after each object of --sele3"),
    nanglebins: common.nanglebins,
  },
  settle: (options, first) => ({
    ...settleSolutes(options, first, "--tet_param_rangle"),
    seleoffset3: required(
      options.seleoffset3 || undefined,
      "--seleoffset3",
      "--tet_param_rangle",
      "how many places after an object of --sele3 its axis ends",
    ),
    zones: cosineAxis("cos_theta", "cos θ", options.nanglebins),
  }),
  measure(snapshot, settings) {
    const around = aroundSolutes(snapshot, settings);
    if (!around) return undefined;
    const { solutes, found, shells, orders } = around;
    const arms = joiningVectors(
      snapshot,
      solutes,
      offsetObjects(snapshot, solutes, settings.seleoffset3, "--seleoffset3"),
      "--sele3",
    );
    const axes = new Map(Array.from(solutes, (solute, n) => [solute, normalize(vectorAt(arms, n))]));
    const cosines = found.map((each) =>
      each ? dot(axes.get(each.solute) as Vec3, normalize(each.offset)) : Number.NaN,
    );
    const binOf = crossedBins(shells, binsOfValues(cosines, settings.zones), settings.nanglebins);
    return pooledIn(binOf, settings.nbins * settings.nanglebins, orders);
  },
  table: ({ total, count }, settings, { units }) => ({
    title: "Tetrahedral order",
    axes: 2,
    columns: [
      ...axisColumns(...binnedAxes(settings, [settings.length], units.length), settings.zones),
      { name: "q", values: ratios(total, count) },
    ],
  }),
});
