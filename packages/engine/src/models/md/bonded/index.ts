import { boxWidths, reciprocalVectors } from "@simpipe/core";
import type { OpenMdSystem } from "@simpipe/io";
import type { ForceContext, ForceReport, ForceTerm, OwnMolecules } from "../force-term.ts";
import type { Curve } from "./curves.ts";
import type { BondedSettings } from "./keywords.ts";
import { BONDED_KINDS, type Term, termsOf } from "./terms.ts";

export { BONDED_KEYWORDS, type BondedSettings } from "./keywords.ts";
export { constraintsOf } from "./terms.ts";

// The layouts that bonded.kernel.as.ts reads.
const SHAPES: readonly Curve["shape"][] = ["length", "morse", "inverse", "angle", "cosine"];
const TERM_WIDTH = 9;
const TOTALS_WIDTH = 16;
/** Below this many terms, waking the other threads costs more than it saves. */
const FEWEST_SHARED_TERMS = 500;

function packCurve(curve: Curve): number[] {
  const shape = SHAPES.indexOf(curve.shape);
  if (curve.shape === "morse") return [shape, curve.origin, curve.depth, curve.beta];
  const [origin, q] = curve.shape === "cosine" ? [0, curve.q] : [curve.origin, []];
  return [shape, origin, curve.p.length, ...curve.p, q.length, ...q];
}

function packTerms(terms: readonly Term[]): { rows: Int32Array; curves: number[] } {
  const rows = new Int32Array(TERM_WIDTH * terms.length);
  const curves: number[] = [];
  const starts = new Map<string, number>();
  terms.forEach(({ kind, vectors, curve }, t) => {
    const packed = packCurve(curve);
    const start = starts.get(packed.join()) ?? curves.push(...packed) - packed.length;
    starts.set(packed.join(), start);
    rows.set([BONDED_KINDS.indexOf(kind), vectors.length, start, ...vectors.flat()], TERM_WIDTH * t);
  });
  return { rows, curves };
}

/** The molecules that have terms, and where each part's share of them starts, for about equal work. */
function divideWork(
  own: OwnMolecules,
  byTemplate: readonly Term[][],
  threads: number,
): { rows: number[]; shares: number[] } {
  const firstTerm = [0];
  for (const terms of byTemplate) firstTerm.push(firstTerm[firstTerm.length - 1] + terms.length);
  const total = own.template.reduce((sum, template) => sum + byTemplate[template].length, 0);
  const parts = total < FEWEST_SHARED_TERMS ? 1 : threads;
  const [rows, shares]: number[][] = [[], []];
  for (let m = 0, done = 0; m < own.count; m++) {
    const template = own.template[m];
    if (byTemplate[template].length === 0) continue;
    while (shares.length * total <= done * parts) shares.push(rows.length / 3);
    rows.push(own.firstAtom[m], firstTerm[template], firstTerm[template + 1]);
    done += byTemplate[template].length;
  }
  while (shares.length <= parts) shares.push(rows.length / 3);
  return { rows, shares };
}

/** Each molecule is one thread's, so the forces do not depend on the number of threads. */
export function createBonded(context: ForceContext, system: OpenMdSystem, settings: BondedSettings): ForceTerm {
  const { machine, atoms, periodic } = context;
  const { heap } = machine;
  const byTemplate = system.metadata.molecules.map((molecule) => termsOf(molecule, system.forceField, settings));
  const allTerms = byTemplate.flat();
  if (allTerms.length === 0) return { compute: () => {} };
  const { rows, curves } = packTerms(allTerms);
  const work = divideWork(context.molecules, byTemplate, machine.threads);
  const tables = [heap.copyI32(work.shares), heap.copyI32(work.rows), heap.copyI32(rows), heap.copyF64(curves)];
  const cell = heap.f64(19).fill(Number.POSITIVE_INFINITY);
  const totals = heap.f64(TOTALS_WIDTH * machine.threads);
  const { addBonded } = machine.load<"addBonded">("bonded");
  const run = work.shares.length > 2 ? addBonded : addBonded.alone;

  function collect({ energies, virial }: ForceReport): void {
    for (let start = 0; start < totals.length; start += TOTALS_WIDTH) {
      BONDED_KINDS.forEach((kind, k) => {
        energies[`${kind}Potential`] = (energies[`${kind}Potential`] ?? 0) + totals[start + k];
      });
      for (let k = 0; k < 9; k++) virial[k] += totals[start + BONDED_KINDS.length + k];
    }
    totals.fill(0);
  }

  return {
    compute(box, report) {
      if (periodic && box.some((value, i) => value !== cell[i])) {
        cell.set([...box, ...reciprocalVectors(box).flat(), (Math.min(...boxWidths(box)) / 2) ** 2]);
      }
      run(...tables, cell, atoms.position, atoms.force, atoms.quaternion, atoms.torque, report ? totals : 0);
      if (report) collect(report);
    },
  };
}
