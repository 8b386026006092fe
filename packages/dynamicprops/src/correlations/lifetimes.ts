// How long objects stay in a selection, and hydrogen bonds last.
import { domainOf, forEachNeighbour, nearestImage, type Snapshot } from "@simpipe/analysis";
import { option, type Summary, sum, UsageError, warn } from "@simpipe/core";
import { type Curves, declareCorrelation } from "../correlation.ts";
import { lagTable } from "../lag-table.ts";
import { type Criteria, HYDROGEN_BOND_OPTIONS, hydrogenBondsIn } from "../observables/hydrogen-bonds.ts";
import { SLAB_OPTIONS, settleSlabs, slabAxis, slabBins } from "../observables/slabs.ts";
import { binsAcross, keepColumns } from "../openmd-files.ts";
import { dotProduct } from "../products.ts";
import { type Bins, ONE, type Recipe } from "../recipe.ts";

const group = "Residence and hydrogen bonds";
/** A curve that ends above this has not died away. */
const DECAYED = 0.05;

/** The share of those present at an origin that are present a lag later. */
const SURVIVAL: Recipe = {
  observable: { width: 1, values: (_, indices) => new Float64Array(indices.length) },
  product: { channels: [dotProduct([ONE])] },
  isSurvival: true,
};

/** By the trapezoid rule. */
function lifetimeOf({ means: [curve], interval }: Curves): Summary {
  const last = curve[curve.length - 1];
  if (last > DECAYED)
    warn(`the curve ends at ${last.toFixed(2)}, so its integral is only a lower bound of the lifetime.`);
  return { lifetime: Number((interval * (sum(curve) - (curve[0] + last) / 2)).toPrecision(8)) };
}

export const selecorr = declareCorrelation({
  name: "selecorr",
  aliases: ["s"],
  summary: "The share of selected objects that are selected a time later",
  group,
  definition:
    "Of the objects in --sele1 at time 0, the share that are in --sele2 at time t, wherever they were in between. count is their number, summed over the origins.",
  example: "argon.ndjson --selecorr --sele1 'wrappedz > 0'",
  options: {},
  recipe: () => SURVIVAL,
  table(curves) {
    const [share] = curves.means;
    const means = [share, share.map((value, lag) => Math.round(value * curves.pairs[lag]))];
    const table = lagTable("Selection correlation", { ...curves, means }, [{ name: "selecorr" }, { name: "count" }]);
    return { ...table, plotted: ["selecorr"] };
  },
  openmdFiles: { "": (table) => keepColumns(table, ["count"]) },
});

export const residence = declareCorrelation({
  name: "residence",
  summary: "The share of selected objects that have not left, and their residence time",
  group,
  definition:
    "Of the objects in --sele1 at time 0, the share that are in it in every frame up to t. Its integral, the lifetime, is the mean time until one leaves.",
  example: "salt-water.ndjson --residence --sele1 'O* and within(3.2, Na+)'",
  options: {},
  recipe: () => ({ ...SURVIVAL, restarts: "at gaps" }),
  table: (curves) => lagTable("Residence", curves, [{ name: "survival", label: "share that has stayed" }]),
  results: lifetimeOf,
});

const BONDS = { group, readsSele2: true, options: HYDROGEN_BOND_OPTIONS };
const CHOSEN = "hydrogen bond between the selections";

export const persistence = declareCorrelation({
  ...BONDS,
  name: "persistence",
  extension: ".HBpersistence",
  summary: "The share of hydrogen bonds that hold a time later",
  definition:
    "Of the hydrogen bonds between --sele1 and --sele2 at time 0, the share that hold at time t, even if broken in between; with --selectionMode restart, without a break. D–H…A is a bond if D and A are N, O or F within --OOcut, H and A are within --OHcut, and the angle H–D–A is below --thetacut. A hydrogen between two acceptors counts for the later in the file, as in OpenMD.",
  example: "water.ndjson --persistence",
  recipe: (criteria) => ({
    ...SURVIVAL,
    observable: { ...SURVIVAL.observable, isCostly: true },
    chosen: CHOSEN,
    choose(snapshot) {
      const { hydrogens, acceptor, isSelected } = hydrogenBondsIn(snapshot, criteria);
      const indices = hydrogens.filter((index) => isSelected[index]);
      return { indices, partners: indices.map((index) => acceptor[index]) };
    },
  }),
  table: (curves) => lagTable("Persistence of hydrogen bonds", curves, [{ name: "persistence" }]),
});

/** Every hydrogen is followed, and starts a new life with each new acceptor. It is an origin while it is bonded. */
function jumps(criteria: Criteria, bins: Bins): Recipe {
  return {
    ...SURVIVAL,
    chosen: CHOSEN,
    choose: (snapshot) => ({ indices: hydrogenBondsIn(snapshot, criteria).hydrogens }),
    observable: {
      width: 1,
      isCostly: true,
      values(snapshot, indices) {
        const { acceptor } = hydrogenBondsIn(snapshot, criteria);
        const id = snapshot.all.topology.components.length === 0 ? snapshot.frame.columns.id : undefined;
        return Float64Array.from(indices, (index) => id?.[acceptor[index]] ?? acceptor[index]);
      },
    },
    restarts: "at new labels",
    bins: {
      count: bins.count,
      of(snapshot, indices) {
        const { isSelected } = hydrogenBondsIn(snapshot, criteria);
        return bins.of(snapshot, indices).map((bin, n) => (isSelected[indices[n]] ? bin : -1));
      },
    },
  };
}

const UNJUMPED = [{ name: "survival", label: "share that has not jumped" }];

export const jumptime = declareCorrelation({
  ...BONDS,
  name: "jumptime",
  aliases: ["j"],
  extension: ".jump",
  summary: "The share of bonded hydrogens that have not jumped to another acceptor",
  definition:
    "Of the hydrogens that have a bond, as in --persistence, at time 0, the share that have had no other acceptor by time t. Its integral, the lifetime, is the jump time.",
  example: "water.ndjson --jumptime",
  recipe: (criteria) => jumps(criteria, { count: 1, of: (_, indices) => new Float64Array(indices.length) }),
  table: (curves) => lagTable("Jumps of hydrogen bonds", curves, UNJUMPED),
  results: lifetimeOf,
});

export const jumptimeZ = declareCorrelation({
  ...BONDS,
  name: "jumptimeZ",
  extension: ".jumpZ",
  summary: "The same in each slab",
  definition: "As --jumptime, for the hydrogens that are in each of --nzbins slabs at time 0.",
  example: "water.ndjson --jumptimeZ --nzbins 4",
  options: { ...HYDROGEN_BOND_OPTIONS, ...SLAB_OPTIONS },
  settle: settleSlabs,
  recipe: (settings) => jumps(settings, slabBins(settings)),
  table: (curves, settings) =>
    lagTable("Jumps of hydrogen bonds in slabs", curves, UNJUMPED, slabAxis(settings, curves)),
  openmdFiles: { "": (table) => binsAcross(table, ["survival"], 1) },
});

/** From each of `indices` to the nearest of `others`. Infinity may stand for one beyond `range`. */
function nearestDistances(snapshot: Snapshot, indices: Int32Array, others: Int32Array, range: number): Float64Array {
  const { reach, widths } = domainOf(snapshot);
  const near = Math.min(range, reach, Math.min(...widths) / 2);
  const nearest = new Float64Array(snapshot.all.count).fill(Infinity);
  for (const other of others) nearest[other] = 0;
  forEachNeighbour(snapshot, indices, others, near, (index, _other, _x, _y, _z, r) => {
    nearest[index] = Math.min(nearest[index], r);
  });
  const from = snapshot.positions(indices);
  const to = snapshot.positions(others);
  const shorten = nearestImage(snapshot);
  const d = new Float64Array(3);
  // Cells do not reach past half the box.
  return Float64Array.from(indices, (index, n) => {
    let distance = nearest[index];
    if (distance < Infinity || near === range) return distance;
    for (let at = 0; at < to.length; at += 3) {
      for (let axis = 0; axis < 3; axis++) d[axis] = to[at + axis] - from[3 * n + axis];
      shorten(d, 0);
      distance = Math.min(distance, Math.hypot(d[0], d[1], d[2]));
    }
    return distance;
  });
}

export const jumptimeR = declareCorrelation({
  ...BONDS,
  name: "jumptimeR",
  extension: ".jumpR",
  summary: "The same by the distance from --sele3",
  definition:
    "As --jumptime, in --nbins shells up to --length, by the hydrogen's distance at time 0 from the nearest object of --sele3.",
  example: "salt-water.ndjson --jumptimeR --sele3 Na+ --length 8 --nbins 8",
  options: {
    ...HYDROGEN_BOND_OPTIONS,
    sele3: option.selection("The objects that distances are measured from"),
    length: option.length("The range of distances", { default: 100 }),
    nbins: option.count("Bins of distance", { default: 100 }),
  },
  recipe(settings) {
    const { sele3, length, nbins } = settings;
    if (sele3 === undefined) throw new UsageError("--jumptimeR needs --sele3", "Select what the shells lie around.");
    const of: Bins["of"] = (snapshot, indices) =>
      nearestDistances(snapshot, indices, snapshot.select(sele3), length).map((r) =>
        r < length ? Math.floor((nbins * r) / length) : -1,
      );
    return jumps(settings, { count: nbins, of });
  },
  table(curves, { length, nbins }) {
    const shells = { name: "r", unit: curves.units.length, from: 0, to: length, bins: nbins };
    return lagTable("Jumps of hydrogen bonds in shells", curves, UNJUMPED, shells);
  },
  openmdFiles: { "": (table) => binsAcross(table, ["survival"], 1) },
});
