// How dipoles and quadrupoles are correlated within a sphere.

import {
  type Analysis,
  common,
  type Declaration,
  defineAverage,
  domainOf,
  emptyHistogram,
  forEachNeighbour,
  forEachPair,
  pairsOf,
  ratios,
  runningSums,
  type Snapshot,
  shellsInBox,
  wholeObjects,
} from "@simpipe/analysis";
import {
  add,
  bodyDipoleOf,
  dot,
  fluctuatingDipoleOf,
  kindOf,
  maskOf,
  norm,
  normalize,
  orientationOf,
  RunError,
  rotate,
  vectorAt,
} from "@simpipe/core";
import { onlyColumns } from "../openmd-tables.ts";
import { profileTable, settleShells, shellOptions } from "../profiles.ts";

/** The lab moment of a StuntDouble: three numbers, or nine. Zeros where it has none. */
type Moment = (snapshot: Snapshot, index: number) => readonly number[];

const dipoleOf: Moment = ({ all, frame }, index) =>
  rotate(
    orientationOf(all, frame, index),
    add(bodyDipoleOf(all, kindOf(all, index)), fluctuatingDipoleOf(all, frame, index)),
  );

/** Without its trace, so that 3 Q:Q' − tr Q tr Q' is three times the plain product. */
const quadrupoleOf: Moment = ({ all, frame }, index) => {
  const own = all.topology.atomTypes[kindOf(all, index).atomType]?.quadrupole;
  if (!own) return new Array<number>(9).fill(0);
  const turn = orientationOf(all, frame, index);
  const rows = [0, 1, 2].map((row) => rotate(turn, vectorAt(own, row)));
  const turned = [0, 1, 2].flatMap((column) => rotate(turn, [rows[0][column], rows[1][column], rows[2][column]]));
  return turned.map((value, k) => (k % 4 === 0 ? value - (own[0] + own[4] + own[8]) / 3 : value));
};

function product(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let total = 0;
  for (let k = 0; k < a.length; k++) total += a[k] * b[k];
  return total;
}

function noMoments(asker: string, what: string): RunError {
  const remedy = "Select rigid bodies or directional atoms that have one, from a dump that has its force field.";
  return new RunError(`${asker}: nothing that is selected has a ${what}`, remedy);
}

function kirkwoodFactor(name: string, what: string, momentOf: Moment, more: Partial<Declaration>): Analysis {
  return defineAverage({
    ...more,
    name,
    summary: `Kirkwood factor of the ${what}s within a distance`,
    group: "Orientation",
    definition: `G = 1 + ⟨Σⱼ uᵢ·uⱼ⟩ over the j of --sele2 within the bin's upper edge, for i in --sele1, where u is the ${what} at unit size. The 1 is i's own, and counts if i is in --sele2. pair_sum is OpenMD's figure, which has no such term and takes a pair once: (G − 1)/2 within one selection.`,
    needs: "pairs",
    openmdFiles: { "": (table) => onlyColumns(table, "r", "pair_sum") },
    options: { sele1: common.sele1, sele2: common.sele2, ...shellOptions },
    settle: (options, first) => settleShells(options, first),
    measure(snapshot, settings) {
      const { nbins, length } = settings;
      const shells = shellsInBox(snapshot, domainOf(snapshot), settings, nbins);
      const pairs = pairsOf(snapshot, { ...settings, "unique-pairs": true });
      if (pairs.count === 0 || shells === 0) return undefined;
      const units: (readonly number[])[] = [];
      for (const index of new Set([...pairs.first, ...pairs.second])) {
        const moment = momentOf(snapshot, index);
        const size = Math.sqrt(product(moment, moment));
        units[index] = moment.map((part) => (size > 1e-12 ? part / size : 0));
      }
      const polar = pairs.first.filter((index) => units[index].some((part) => part !== 0));
      if (polar.length === 0) throw noMoments(`--${name}`, what);
      const [inFirst, inSecond] = [pairs.first, pairs.second].map((indices) => maskOf(snapshot.all.count, indices));
      const once = emptyHistogram(nbins).fill(Number.NaN, shells);
      const factor = once.slice();
      factor[0] = polar.filter((index) => inSecond[index]).length / polar.length;
      forEachPair(snapshot, pairs, (length * shells) / nbins, (i, j, _x, _y, _z, r) => {
        const shell = Math.min(shells - 1, Math.floor((r * nbins) / length));
        const share = product(units[i], units[j]) / polar.length;
        once[shell] += share;
        factor[shell] += inFirst[j] && inSecond[i] ? 2 * share : share;
      });
      return { factor: runningSums(factor), once: runningSums(once) };
    },
    table: ({ factor, once }, settings, trajectory) =>
      profileTable(
        `Kirkwood factor of ${what}s`,
        settings,
        [settings.length],
        trajectory,
        { name: "G", label: "Kirkwood factor", values: factor },
        { name: "pair_sum", values: once },
      ),
  });
}

export const kirkwood = kirkwoodFactor("kirkwood", "dipole", dipoleOf, {
  aliases: ["k"],
  example: "ssd.ndjson --kirkwood --nrbins 40",
});
export const kirkwoodOfQuadrupoles = kirkwoodFactor("kirkwoodQ", "traceless quadrupole", quadrupoleOf, {
  example: "quadrupoles.dump --kirkwoodQ --nrbins 40",
  columns: "`r` (Å), `G`, `pair_sum`",
});

export const multipoleSums = defineAverage({
  name: "multipole",
  aliases: ["m"],
  extension: ".multipoleSum",
  summary: "Total dipole and quadrupole within a distance",
  group: "Orientation",
  definition:
    "For the sphere out to the bin's upper edge around each object of --sele1: the length of the sum M of the dipoles of the free atoms and rigid bodies in it, that for each of them, M's part along the centre's own dipole, and 2 (3 Q:Q − (tr Q)²) for the sum Q of the free atoms' quadrupoles, also for each.",
  example: "ssd.ndjson --multipole --nrbins 20",
  needs: "objects",
  options: { sele1: common.sele1, ...shellOptions },
  settle: (options, first) => settleShells(options, first),
  measure(snapshot, settings) {
    const { nbins, length } = settings;
    const { all } = snapshot;
    const shells = shellsInBox(snapshot, domainOf(snapshot), settings, nbins);
    const centres = snapshot.select(settings.sele1);
    if (centres.length === 0 || shells === 0) return undefined;
    const sources = wholeObjects(all);
    // A dipole, a quadrupole, and 1 for the count.
    const WIDTH = 13;
    const moments: number[][] = [];
    for (const index of sources) moments[index] = [...dipoleOf(snapshot, index), ...quadrupoleOf(snapshot, index), 1];
    if (!moments.some((moment) => product(moment, moment) > 1)) throw noMoments("--multipole", "dipole or quadrupole");
    const [dipole, along, quadrupole, count] = [0, 1, 2, 3].map(() => emptyHistogram(nbins).fill(Number.NaN, shells));
    const inShells = emptyHistogram(shells, WIDTH);
    const unvisited = new Set(centres);
    function addSpheres(centre: number): void {
      const direction = normalize(vectorAt(dipoleOf(snapshot, centre), 0));
      const within = Float64Array.from(moments[centre] ?? new Float64Array(WIDTH));
      for (let shell = 0; shell < shells; shell++) {
        for (let k = 0; k < WIDTH; k++) within[k] += inShells[shell * WIDTH + k];
        const tensor = within.subarray(3, 12);
        dipole[shell] += norm(vectorAt(within, 0)) / centres.length;
        along[shell] += dot(vectorAt(within, 0), direction) / centres.length;
        quadrupole[shell] += (6 * product(tensor, tensor)) / centres.length;
        count[shell] += within[12] / centres.length;
      }
      inShells.fill(0);
      unvisited.delete(centre);
    }
    let current = -1;
    forEachNeighbour(snapshot, centres, sources, (length * shells) / nbins, (i, j, _x, _y, _z, r) => {
      if (i !== current && current >= 0) addSpheres(current);
      current = i;
      const shell = Math.min(shells - 1, Math.floor((r * nbins) / length));
      for (let k = 0; k < WIDTH; k++) inShells[shell * WIDTH + k] += moments[j][k];
    });
    if (current >= 0) addSpheres(current);
    for (const centre of unvisited) addSpheres(centre);
    return { dipole, along, quadrupole, count };
  },
  table: ({ dipole, along, quadrupole, count }, settings, trajectory) =>
    profileTable(
      "Multipoles within a sphere",
      settings,
      [settings.length],
      trajectory,
      { name: "dipole", unit: "D", values: dipole },
      { name: "dipole_each", unit: "D", values: ratios(dipole, count) },
      { name: "dipole_along", unit: "D", values: along },
      { name: "quadrupole", unit: "D² Å²", values: quadrupole },
      { name: "quadrupole_each", unit: "D² Å²", values: ratios(quadrupole, count) },
    ),
});
