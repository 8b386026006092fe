import type { Snapshot } from "@simpipe/analysis";
import {
  addStates,
  common,
  defineAnalysis,
  domainOf,
  emptyMoments,
  forEachNeighbour,
  harmonicsAdder,
  NothingSelected,
  requireReach,
  secondInvariant,
  thirdInvariant,
} from "@simpipe/analysis";
import { option, UsageError } from "@simpipe/core";

interface Settings {
  readonly sele1: string;
  readonly sele2: string;
  readonly rcut: number;
  readonly lmax: number;
}

/** Calls `visit` for each selected object that has neighbours, with the mean Y_lm over its bonds and their number. */
function forEachEnvironment(
  snapshot: Snapshot,
  { sele1, sele2, rcut, lmax }: Settings,
  visit: (moments: Float64Array, bonds: number) => void,
): void {
  const addHarmonics = harmonicsAdder(lmax);
  const moments = emptyMoments(lmax);
  let centre = -1;
  let bonds = 0;
  const moveTo = (next: number): void => {
    for (let k = 0; k < moments.length; k++) moments[k] /= bonds;
    if (bonds) visit(moments, bonds);
    moments.fill(0);
    centre = next;
    bonds = 0;
  };
  // A copy, so that each bond is met from both of its ends.
  forEachNeighbour(snapshot, snapshot.select(sele1), snapshot.select(sele2).slice(), rcut, (i, _j, x, y, z, r) => {
    if (i !== centre) moveTo(i);
    if (r === 0) return;
    addHarmonics(moments, x / r, y / r, z / r);
    bonds += 1;
  });
  moveTo(-1);
}

/** Sums of the invariants q_l and ŵ_l, for l from 1. */
interface Invariants {
  readonly q: Float64Array;
  readonly w: Float64Array;
}

function noInvariants(lmax: number): Invariants {
  return { q: new Float64Array(lmax), w: new Float64Array(lmax) };
}

function addInvariants({ q, w }: Invariants, moments: Float64Array): void {
  for (let l = 1; l <= q.length; l++) {
    q[l - 1] += secondInvariant(moments, l);
    w[l - 1] += thirdInvariant(moments, l);
  }
}

export const bondOrder = defineAnalysis({
  name: "bo",
  aliases: ["bond_order"],
  summary: "Steinhardt's bond order, of all bonds together and of each object's own",
  options: {
    sele1: common.sele1,
    sele2: common.sele2,
    rcut: common.rcut,
    lmax: option.number("The highest l of --bo", { default: 12, bounds: { whole: true, min: 1, max: 20 } }),
  },
  settle({ rcut, ...options }): Settings {
    if (rcut !== undefined) return { ...options, rcut };
    throw new UsageError("--bo needs --rcut", "Give the distance of the first minimum of g(r), which --gofr shows.");
  },
  start: ({ lmax }) => ({ global: noInvariants(lmax), local: noInvariants(lmax), centres: 0, bonds: 0, frames: 0 }),
  accumulate(state, snapshot, settings) {
    requireReach(snapshot, domainOf(snapshot), "--rcut", settings.rcut);
    const totals = emptyMoments(settings.lmax);
    let allBonds = 0;
    forEachEnvironment(snapshot, settings, (moments, bonds) => {
      addInvariants(state.local, moments);
      for (let k = 0; k < totals.length; k++) totals[k] += bonds * moments[k];
      allBonds += bonds;
      state.centres += 1;
    });
    if (allBonds === 0) return;
    const means = totals.map((total) => total / allBonds);
    addInvariants(state.global, means);
    state.bonds += allBonds;
    state.frames += 1;
  },
  merge: addStates,
  finish({ global, local, centres, bonds, frames }) {
    if (frames === 0) throw new NothingSelected("neighbours within --rcut");
    return {
      title: "Bond orientational order",
      axes: 1,
      columns: [
        { name: "l", values: global.q.map((_, k) => k + 1) },
        { name: "Q", label: "Q (all bonds)", values: global.q.map((total) => total / frames) },
        { name: "W", label: "Ŵ (all bonds)", values: global.w.map((total) => total / frames) },
        { name: "q_local", label: "⟨q⟩ (each object)", values: local.q.map((total) => total / centres) },
        { name: "w_local", label: "⟨ŵ⟩ (each object)", values: local.w.map((total) => total / centres) },
      ],
      plotted: ["Q", "q_local"],
      notes: { "frames used": frames, "mean neighbours": bonds / centres },
    };
  },
});
