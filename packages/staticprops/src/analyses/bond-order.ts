import {
  addStates,
  common,
  defineAnalysis,
  emptyMoments,
  forEachEnvironment,
  NothingSelected,
  neighboursOption,
  requireCutoff,
  secondInvariant,
  thirdInvariant,
} from "@simpipe/analysis";
import { option } from "@simpipe/core";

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
  inOpenmd: ["bo", "bo_histogram"],
  summary: "Steinhardt's bond order, of all bonds together and of each object's own",
  group: "Order",
  definition:
    "Steinhardt's Q_l and Ŵ_l for l up to --lmax, over the neighbours within --rcut. Those are --sele2, or else all objects named like one in --sele1 and every other atom but hydrogens, massless sites and members of rigid bodies. Q and W are of all a frame's bonds together; q_local and w_local are means of each object's own. They use spherical harmonics in two dimensions too.",
  example: "argon.ndjson --bo --rcut 4.8 --lmax 6",
  options: {
    sele1: common.sele1,
    sele2: neighboursOption,
    rcut: common.rcut,
    lmax: option.number("The highest l of --bo", { default: 12, bounds: { whole: true, min: 1, max: 20 } }),
  },
  settle: (options) => ({ ...options, rcut: requireCutoff(options.rcut, "--bo") }),
  start: ({ lmax }) => ({ global: noInvariants(lmax), local: noInvariants(lmax), centres: 0, bonds: 0, frames: 0 }),
  accumulate(state, snapshot, settings) {
    const totals = emptyMoments(settings.lmax);
    let allBonds = 0;
    forEachEnvironment(snapshot, snapshot.select(settings.sele1), settings, (moments, bonds) => {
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
