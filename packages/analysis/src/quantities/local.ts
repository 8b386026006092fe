// Quantities that an object has from its neighbours within a cutoff.
import { pickRows, type Vec3 } from "@simpipe/core";
import type { secondInvariant } from "../harmonics.ts";
import type { Snapshot } from "../snapshot.ts";
import { clusterSizes } from "./clusters.ts";
import { forEachBond, forEachEnvironment, neighboursFor } from "./neighbours.ts";
import type { LocalQuantity, Neighbourhood } from "./quantity.ts";
import { measureShells } from "./shells.ts";

/** The coordination of an atom inside an fcc crystal. */
const BULK_COORDINATION = 12;

/** For every StuntDouble that is one of `centres`, the sum of `term` over its neighbours. */
function neighbourSums(
  snapshot: Snapshot,
  centres: Int32Array,
  neighbours: Int32Array,
  rcut: number,
  term: (neighbour: number) => number,
): Float64Array {
  const sums = new Float64Array(snapshot.all.count);
  forEachBond(snapshot, centres, neighbours, rcut, (i, j) => {
    sums[i] += term(j);
  });
  return sums;
}

export const coordination: LocalQuantity = {
  name: "coordination",
  measureAmong(snapshot, indices, { rcut, sele2 }) {
    const neighbours = neighboursFor(snapshot, indices, sele2);
    const counts = neighbourSums(snapshot, indices, neighbours, rcut, () => 1);
    return pickRows(counts, indices);
  },
};

/** For each of `indices`, the sum of its neighbours' own coordinations. */
function secondShellSums(snapshot: Snapshot, indices: Int32Array, { rcut, sele2 }: Neighbourhood): Float64Array {
  const neighbours = neighboursFor(snapshot, indices, sele2);
  const counts = neighbourSums(snapshot, neighbours, neighbours, rcut, () => 1);
  const totals = neighbourSums(snapshot, indices, neighbours, rcut, (j) => counts[j]);
  return pickRows(totals, indices);
}

export const secondaryCoordination: LocalQuantity = {
  name: "scn",
  label: "secondary coordination",
  measureAmong(snapshot, indices, neighbourhood) {
    const counts = coordination.measureAmong(snapshot, indices, neighbourhood);
    return secondShellSums(snapshot, indices, neighbourhood).map((total, n) => (counts[n] ? total / counts[n] : 0));
  },
};

/** Calle-Vallejo and others: each neighbour counts by its own coordination, over that of the bulk. */
export const generalizedCoordination: LocalQuantity = {
  name: "gcn",
  label: "generalized coordination",
  measureAmong: (snapshot, indices, neighbourhood) =>
    secondShellSums(snapshot, indices, neighbourhood).map((total) => total / BULK_COORDINATION),
};

export function steinhardt(name: string, label: string, l: number, invariant: typeof secondInvariant): LocalQuantity {
  return {
    name,
    label,
    measureAmong(snapshot, indices, neighbourhood) {
      const values = new Float64Array(snapshot.all.count).fill(Number.NaN);
      forEachEnvironment(snapshot, indices, { ...neighbourhood, lmax: l }, (moments, _bonds, centre) => {
        values[centre] = invariant(moments, l);
      });
      return pickRows(values, indices);
    },
  };
}

export function ofShell(name: string, measure: (bonds: readonly Vec3[], rcut: number) => number): LocalQuantity {
  return {
    name,
    measureAmong: (snapshot, indices, { rcut, sele2 }) =>
      measureShells(snapshot, indices, neighboursFor(snapshot, indices, sele2), rcut, (bonds) => measure(bonds, rcut)),
  };
}

export const clusterSize: LocalQuantity = {
  name: "cluster_size",
  label: "cluster size",
  isCollective: true,
  measureAmong: (snapshot, indices, { rcut }) => clusterSizes(snapshot, indices, rcut),
};
