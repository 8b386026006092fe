// Hydrogen bonds for each molecule and per volume.

import {
  type Analysis,
  axisColumns,
  type Binning,
  binsOf,
  binsOfValues,
  common,
  crossedBins,
  type Description,
  defineAverage,
  findHydrogenBonds,
  hydrogenBondOptions,
  isOneOf,
  measureShells,
  moleculeCentres,
  pooledIn,
  ratios,
  relocated,
  requireCutoff,
  type Snapshot,
  sumsIn,
  tetrahedralityOfAll,
  volumesOf,
} from "@simpipe/analysis";
import { option, pickRows, RunError, type ValuesOf } from "@simpipe/core";
import { withoutEmptyRows, zeroFilled } from "../openmd-tables.ts";
import {
  perVolume,
  profileTable,
  settleShells,
  settleSlabs,
  sharesOf,
  shellOptions,
  slabOptions,
} from "../profiles.ts";

const shared = { group: "Hydrogen bonds", needs: "N, O or F that carries a hydrogen" };
type Criteria = ValuesOf<typeof hydrogenBondOptions>;

/** Without hydrogens, which a format without bonds makes molecules of their own. */
function heavyOf({ all, select }: Snapshot, selection: string): Int32Array {
  const isHydrogen = isOneOf(all, ["H"]);
  return select(selection).filter((index) => !isHydrogen(index));
}

/** For each molecule with one of `objects`, its place among them, as `moleculeCentres` orders them. */
function placesOfMolecules({ all }: Snapshot, objects: Int32Array): Map<number, number> {
  return new Map([...new Set(objects.map((index) => all.molecule[index]))].map((molecule, place) => [molecule, place]));
}

function bondsOfMolecules(snapshot: Snapshot, criteria: Criteria) {
  const found = findHydrogenBonds(snapshot, criteria);
  if (!found) return undefined;
  const objects = heavyOf(snapshot, criteria.sele1);
  const places = placesOfMolecules(snapshot, objects);
  const [donated, accepted] = [0, 1].map(() => new Float64Array(places.size));
  for (const { donor, acceptor, given, taken } of found.bonds) {
    if (given) donated[places.get(snapshot.all.molecule[donor]) as number] += 1;
    if (taken) accepted[places.get(snapshot.all.molecule[acceptor]) as number] += 1;
  }
  return { objects, donated, accepted, both: donated.map((count, n) => count + accepted[n]) };
}

export const hydrogenBondCounts = defineAverage({
  ...shared,
  name: "hbond_counts",
  extension: ".hbg",
  summary: "How many molecules have each number of hydrogen bonds",
  definition:
    "The molecules of --sele1, summed over the frames, that have, accept and donate each number of bonds with --sele2, from 0 to --nbins − 1; then their shares. Bonds are as for --hbond, in whose place this runs with -i and no -o.",
  example: "water.ndjson --hbond_counts --nbins 7",
  options: { ...hydrogenBondOptions, nbins: common.nbins },
  settle: (options) => options,
  measure(snapshot, settings) {
    const found = bondsOfMolecules(snapshot, settings);
    if (!found) return undefined;
    const most = found.both.reduce((a, b) => Math.max(a, b));
    if (most >= settings.nbins)
      throw new RunError(
        `a molecule has ${most} hydrogen bonds at time ${snapshot.frame.time}`,
        "Give --nbins well above that.",
      );
    const [having, accepting, donating] = [found.both, found.accepted, found.donated].map((counts) =>
      sumsIn(Int32Array.from(counts), settings.nbins),
    );
    return { having, accepting, donating };
  },
  table(means, _settings, _trajectory, frames) {
    const kinds = Object.entries(means);
    return {
      title: "Hydrogen bonds of each molecule",
      axes: 1,
      columns: [
        { name: "bonds", values: means.having.map((_, bonds) => bonds) },
        ...kinds.map(([name, counts]) => ({ name, values: counts.map((count) => Math.round(count * frames)) })),
        ...kinds.map(([name, counts]) => ({ name: `share_${name}`, label: `share ${name}`, values: sharesOf(counts) })),
      ],
      plotted: kinds.map(([name]) => `share_${name}`),
    };
  },
});

const perMolecule = {
  ...shared,
  measure(snapshot: Snapshot, settings: Criteria & Binning) {
    const found = bondsOfMolecules(snapshot, settings);
    const bins = found && binsOf(snapshot, moleculeCentres(snapshot, found.objects), settings);
    return bins && { ...pooledIn(bins.binOf, settings.nbins, found.both), extents: bins.extents };
  },
  table: (
    { total, count, extents }: Record<"total" | "count" | "extents", Float64Array>,
    settings: Binning,
    trajectory: Description,
  ) =>
    profileTable("Hydrogen bonds of each molecule", settings, extents, trajectory, {
      name: "hbonds",
      label: "hydrogen bonds",
      values: ratios(total, count),
    }),
};

const inVolume = {
  ...shared,
  measure(snapshot: Snapshot, settings: Criteria & Binning) {
    const bonds = findHydrogenBonds(snapshot, settings)?.bonds;
    const bins = bonds && binsOf(snapshot, snapshot.positions(bonds.map(({ hydrogen }) => hydrogen)), settings);
    if (!bins) return undefined;
    const ends = sumsIn(
      bins.binOf,
      settings.nbins,
      bonds.map(({ given, taken }) => given + taken),
    );
    return { density: ratios(ends, volumesOf(bins, settings.nbins)), extents: bins.extents };
  },
  table: (
    { density, extents }: Record<"density" | "extents", Float64Array>,
    settings: Binning,
    trajectory: Description,
  ) =>
    profileTable("Density of hydrogen bonds", settings, extents, trajectory, {
      name: "density",
      unit: perVolume(trajectory),
      values: density,
    }),
};

const inSlabs = {
  options: { ...hydrogenBondOptions, ...slabOptions },
  settle: (options: Criteria & ValuesOf<typeof slabOptions>, first: Snapshot) => settleSlabs(options, first),
};
const inShells = {
  options: { ...hydrogenBondOptions, ...shellOptions, sele3: option.selection("A third set of objects") },
  settle: (options: Criteria & ValuesOf<typeof shellOptions> & { sele3: string | undefined }, first: Snapshot) =>
    settleShells(options, first, options.sele3),
};

const EACH =
  "The mean number of bonds, as for --hbond, that a molecule of --sele1 donates to and accepts from --sele2, by its centre of mass";
const ENDS =
  "The bonds that --sele1 donates to --sele2 and those that it accepts, as for --hbond, per volume and by the place of the hydrogen. A bond within both selections thus counts twice";
const SHELLS = "Shells lie around the centre of mass of --sele3, or else the origin.";

export const HYDROGEN_BOND_PROFILES: readonly Analysis[] = [
  defineAverage({
    ...perMolecule,
    ...inSlabs,
    name: "hbondz",
    summary: "Hydrogen bonds of each molecule, in slabs",
    definition: `${EACH}.`,
    example: "water.ndjson --hbondz --nbins 10",
    openmdFiles: { "": zeroFilled },
  }),
  defineAverage({
    ...inVolume,
    ...inSlabs,
    name: "hbondzvol",
    summary: "Hydrogen bonds per volume, in slabs",
    definition: `${ENDS}.`,
    example: "water.ndjson --hbondzvol --nbins 10",
  }),
  defineAverage({
    ...perMolecule,
    ...inShells,
    name: "hbondr",
    summary: "Hydrogen bonds of each molecule, in shells",
    definition: `${EACH}. ${SHELLS}`,
    example: "water.ndjson --hbondr --nrbins 10",
    openmdFiles: { "": withoutEmptyRows },
  }),
  defineAverage({
    ...inVolume,
    ...inShells,
    name: "hbondrvol",
    summary: "Hydrogen bonds per volume, in shells",
    definition: `${ENDS}. ${SHELLS}`,
    example: "water.ndjson --hbondrvol --nrbins 10",
  }),
];

/** For each molecule by its index, the tetrahedral order of all the centres of mass within `rcut` of its own. */
function molecularOrders(snapshot: Snapshot, rcut: number): Map<number, number> {
  const { molecule } = snapshot.all;
  const objects = heavyOf(snapshot, "all");
  const places = placesOfMolecules(snapshot, objects);
  const centres = moleculeCentres(snapshot, objects);
  const standIns = Int32Array.from(new Map(Array.from(objects, (index) => [molecule[index], index])).values());
  const atCentres = relocated(snapshot, (indices) =>
    pickRows(
      centres,
      Array.from(indices, (index) => places.get(molecule[index]) as number),
      3,
    ),
  );
  const orders = measureShells(atCentres, standIns, standIns, rcut, tetrahedralityOfAll);
  return new Map(Array.from(standIns, (index, n) => [molecule[index], orders[n]]));
}

export const orderOfBondedPairs = defineAverage({
  ...shared,
  name: "tet_hb",
  extension: ".hbq",
  summary: "Hydrogen bonds by the tetrahedral order of their donor and acceptor",
  definition:
    "The share of the bonds within --sele1 in each bin of the two molecules' orders, from 0 to 1.1. A molecule's order is 1 − (9/4)⟨(cos ψ + ⅓)²⟩ over all centres of mass within --rcut of its own. A bond has D…A below --OOcut, H…A below --OHcut, and the angle H–D–A below --thetacut.",
  example: "water.ndjson --tet_hb --rcut 3.5 --nbins 20",
  options: {
    sele1: common.sele1,
    rcut: { ...common.rcut, fallback: undefined },
    OOcut: option.length("The longest distance from donor to acceptor", { default: 3.5 }),
    OHcut: option.length("The longest distance from hydrogen to acceptor", { default: 2.45 }),
    thetacut: hydrogenBondOptions.thetacut,
    nbins: common.nbins,
  },
  settle: (options) => ({
    ...options,
    rcut: requireCutoff(options.rcut, "--tet_hb"),
    range: { from: 0, to: 1.1, bins: options.nbins },
  }),
  measure(snapshot, { sele1, rcut, OOcut, OHcut, thetacut, nbins, range }) {
    const found = findHydrogenBonds(snapshot, { sele1, sele2: sele1, rcut: OOcut, thetacut, exclude: undefined });
    if (!found) return undefined;
    const orders = molecularOrders(snapshot, rcut);
    const bonds = found.bonds.filter(({ length }) => length < OHcut);
    const [donors, acceptors] = (["donor", "acceptor"] as const).map((end) =>
      binsOfValues(
        bonds.map((bond) => orders.get(snapshot.all.molecule[bond[end]]) ?? Number.NaN),
        range,
      ),
    );
    return { counts: sumsIn(crossedBins(donors, acceptors, nbins), nbins * nbins) };
  },
  table: ({ counts }, { range }) => ({
    title: "Tetrahedral order across hydrogen bonds",
    axes: 2,
    columns: [
      ...axisColumns({ name: "q_donor", ...range }, { name: "q_acceptor", ...range }),
      { name: "share", values: sharesOf(counts) },
    ],
  }),
});
