// Distances and angles between the centres of mass of selections, and between the ends of chains.
import {
  centreOf,
  common,
  components,
  defineSeries,
  groupOf,
  nearestImage,
  type Snapshot,
  seriesTable,
  wholePositions,
} from "@simpipe/analysis";
import {
  atomsOf,
  cross,
  dot,
  mean,
  norm,
  option,
  RADIANS_PER_DEGREE,
  subtract,
  UsageError,
  type Vec3,
  vectorAt,
} from "@simpipe/core";

const { sele1 } = common;
const second = option.selection("The second point, the partners of a contact, or the objects that count as neighbours");
const third = option.selection("The third point of an angle or a dihedral");
const fourth = option.selection("The fourth point of a dihedral");

/** The shortest vector from each selection's centre of mass to the next one's. Undefined if one is empty. */
function legsOf(flag: string, snapshot: Snapshot, selections: readonly (string | undefined)[]): Vec3[] | undefined {
  const centres: Vec3[] = [];
  for (const [k, selection] of selections.entries()) {
    if (selection === undefined)
      throw new UsageError(`${flag} needs --sele${k + 1}`, "Give a selection for each point.");
    const group = groupOf(snapshot, selection);
    if (group) centres.push(centreOf(wholePositions(snapshot, group.indices), group.weights));
  }
  if (centres.length < selections.length) return undefined;
  const shorten = nearestImage(snapshot);
  return centres.slice(1).map((centre, k) => {
    const leg = [...subtract(centre, centres[k])];
    shorten(leg);
    return vectorAt(leg, 0);
  });
}

export const distance = defineSeries({
  name: "distance",
  summary: "Distance between the centres of mass of two selections",
  group: "Distances and angles",
  definition: "From the centre of mass of --sele1 to the nearest image of that of --sele2.",
  example: "butane.ndjson --distance --sele1 0 --sele2 1",
  needs: "pair of points",
  options: { sele1, sele2: second },
  measure(snapshot, options) {
    const legs = legsOf("--distance", snapshot, [options.sele1, options.sele2]);
    return legs && [norm(legs[0]), ...legs[0]];
  },
  table: (time, rows, { units }) =>
    seriesTable(
      "Distance",
      time,
      rows,
      [{ name: "distance", unit: units.length }, ...components("d", units.length)],
      1,
    ),
});

export const angle = defineSeries({
  name: "angle",
  summary: "Angle at the second of three centres of mass",
  group: "Distances and angles",
  definition: "The angle that the centres of mass of --sele1, --sele2 and --sele3 make at the second.",
  example: "butane.ndjson --angle --sele1 0 --sele2 1 --sele3 2",
  needs: "three points",
  options: { sele1, sele2: second, sele3: third },
  measure(snapshot, options) {
    const [a, b] = legsOf("--angle", snapshot, [options.sele1, options.sele2, options.sele3]) ?? [];
    return a && [Math.atan2(norm(cross(a, b)), -dot(a, b)) / RADIANS_PER_DEGREE];
  },
  table: (time, rows) => seriesTable("Angle", time, rows, [{ name: "angle", unit: "°" }]),
});

export const dihedral = defineSeries({
  name: "dihedral",
  summary: "Dihedral angle of four centres of mass",
  group: "Distances and angles",
  definition: "Of the centres of mass of --sele1 to --sele4. It is 180° when trans, and has IUPAC's sign.",
  example: "butane.ndjson --dihedral --sele1 0 --sele2 1 --sele3 2 --sele4 3",
  needs: "four points",
  options: { sele1, sele2: second, sele3: third, sele4: fourth },
  measure(snapshot, options) {
    const [a, b, c] =
      legsOf("--dihedral", snapshot, [options.sele1, options.sele2, options.sele3, options.sele4]) ?? [];
    return a && [Math.atan2(norm(b) * dot(a, cross(b, c)), dot(cross(a, b), cross(b, c))) / RADIANS_PER_DEGREE];
  },
  // An angle that wraps at ±180° has no plain mean.
  table: (time, rows) => ({
    ...seriesTable("Dihedral angle", time, rows, [{ name: "dihedral", unit: "°" }]),
    notes: {},
  }),
});

/** The first and the last selected atom of each molecule that has two or more, one pair after another. */
function chainEnds({ all, select }: Snapshot, selection: string): Int32Array {
  const { molecule } = all;
  const ends = new Map<number, [number, number]>();
  for (const atom of atomsOf(all, select(selection))) {
    ends.set(molecule[atom], [ends.get(molecule[atom])?.[0] ?? atom, atom]);
  }
  return Int32Array.from([...ends.values()].filter(([first, last]) => first !== last).flat());
}

export const endToEnd = defineSeries({
  name: "end_to_end",
  summary: "Distance from the first to the last selected atom, averaged over the molecules",
  group: "Size and shape",
  definition: "From the first to the last selected atom of each molecule: the mean and the root mean square.",
  example: "butane.ndjson --end_to_end",
  needs: "molecule with two selected atoms",
  options: { sele1 },
  measure(snapshot, options) {
    const ends = wholePositions(snapshot, chainEnds(snapshot, options.sele1));
    if (ends.length === 0) return undefined;
    const lengths = new Float64Array(ends.length / 6).map((_, n) =>
      norm(subtract(vectorAt(ends, 2 * n + 1), vectorAt(ends, 2 * n))),
    );
    return [mean(lengths), Math.sqrt(mean(lengths.map((length) => length ** 2))), lengths.length];
  },
  table(time, rows, { units }) {
    const lengths = ["distance", "rms"].map((name) => ({ name, unit: units.length }));
    return seriesTable("End-to-end distance", time, rows, [...lengths, { name: "molecules" }], 2);
  },
});
