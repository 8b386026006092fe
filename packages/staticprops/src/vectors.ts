// A direction for each selected object: its body z, or the line to a partner.
import {
  common,
  joiningVectors,
  labDirections,
  mapVectors,
  offsetObjects,
  type Snapshot,
  symmetricEigensystem,
} from "@simpipe/analysis";
import { BODY_Z, kindOf, norm, option, RunError, UsageError, type ValuesOf } from "@simpipe/core";

export const offsetOption = (describe: string) => option.number(describe, { bounds: { whole: true } });

export const vectorOptions = {
  sele1: common.sele1,
  sele2: option.selection("The other end of each vector"),
  seleoffset: offsetOption("Each vector ends at the object so many places after that of --sele1"),
  seleoffset2: offsetOption("With --seleoffset, it starts so many places after that of --sele1"),
};

/** The vectors, which are not of unit length, and where their middles are. */
export function selectedVectors(
  snapshot: Snapshot,
  { sele1, sele2, seleoffset, seleoffset2 }: ValuesOf<typeof vectorOptions>,
): { vectors: Float64Array; middles: Float64Array } {
  if (seleoffset === undefined ? seleoffset2 !== undefined : sele2 !== undefined) {
    throw new UsageError(
      "the ends of the vectors are unclear",
      "Give --sele2, or --seleoffset with or without --seleoffset2.",
    );
  }
  const first = snapshot.select(sele1);
  if (sele2 === undefined && seleoffset === undefined) {
    // A molecule's name selects its point atoms too, which have no direction of their own.
    const directional = first.filter((index) => kindOf(snapshot.all, index).directional);
    const objects = directional.length ? directional : first;
    return { vectors: labDirections(snapshot, objects, () => BODY_Z), middles: snapshot.positions(objects) };
  }
  const starts = offsetObjects(snapshot, first, seleoffset2 ?? 0, "--seleoffset2");
  const ends =
    sele2 === undefined ? offsetObjects(snapshot, first, seleoffset ?? 0, "--seleoffset") : snapshot.select(sele2);
  const vectors = joiningVectors(snapshot, starts, ends, "--sele1 and --sele2");
  if (mapVectors(vectors, norm).includes(0)) {
    const flags = sele2 === undefined ? "the offsets" : "--sele1 and --sele2";
    throw new RunError(`at time ${snapshot.frame.time}, ${flags} join an object to itself`, "Select its two ends.");
  }
  return { vectors, middles: snapshot.positions(starts).map((start, k) => start + vectors[k] / 2) };
}

/** ⟨uu⟩ over the unit vectors, by rows. */
export function secondMoment(v: Float64Array): number[] {
  const moment = new Array<number>(9).fill(0);
  for (let at = 0; at < v.length; at += 3) {
    const squared = v[at] ** 2 + v[at + 1] ** 2 + v[at + 2] ** 2;
    for (let k = 0; k < 9; k++) moment[k] += (v[at + Math.floor(k / 3)] * v[at + (k % 3)]) / squared;
  }
  return moment.map((total) => (3 * total) / v.length);
}

/**
 * From ⟨uu⟩, the order parameter and then the director. In d dimensions that is d/(d − 1) times the eigenvalue of
 * ⟨uu⟩ − I/d that is largest in magnitude, and its eigenvector, turned so that its largest component is positive.
 */
export function nematicOrder(moment: readonly number[], d: number): number[] {
  const order = moment.map((value, k) => value - (k % 4 === 0 ? 1 / d : 0)).filter((_, k) => k % 3 < d && k < 3 * d);
  const { values, vectors } = symmetricEigensystem(order);
  // In two dimensions they are equal and opposite.
  const which = d === 3 && -values[0] > values[2] ? 0 : d - 1;
  const [x, y, z = 0] = vectors[which];
  const sign = Math.sign([x, y, z].reduce((a, b) => (Math.abs(b) > Math.abs(a) ? b : a)));
  return [(Math.abs(values[which]) * d) / (d - 1), sign * x, sign * y, sign * z];
}
