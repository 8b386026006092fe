import { boxWidths, reciprocalVectors } from "@simpipe/core";
import type { ForceContext, ForceReport, ForceTerm, OwnMolecules } from "../force-term.ts";
import { defineModule } from "../module.ts";
import { BONDED_KINDS, type BondedPotential, type BondedTerm } from "./terms.ts";

// The layouts that bonded.kernel.as.ts reads.
const SHAPES: readonly BondedPotential["shape"][] = ["length", "morse", "inverse", "angle", "cosine"];
const TERM_WIDTH = 9;
const TOTALS_WIDTH = 16;
/** Below this many terms, waking the other threads costs more than it saves. */
const FEWEST_SHARED_TERMS = 500;

function packPotential(potential: BondedPotential): number[] {
  const shape = SHAPES.indexOf(potential.shape);
  if (potential.shape === "morse") return [shape, potential.origin, potential.depth, potential.beta];
  const origin = potential.shape === "cosine" ? 0 : potential.origin;
  const q = potential.shape === "cosine" ? potential.q : [];
  return [shape, origin, potential.p.length, ...potential.p, q.length, ...q];
}

function packTerms(terms: readonly BondedTerm[]): { rows: Int32Array; potentials: number[] } {
  const rows = new Int32Array(TERM_WIDTH * terms.length);
  const potentials: number[] = [];
  const starts = new Map<string, number>();
  terms.forEach(({ kind, vectors, potential }, t) => {
    const packed = packPotential(potential);
    const key = packed.join();
    if (!starts.has(key)) {
      starts.set(key, potentials.length);
      potentials.push(...packed);
    }
    const start = starts.get(key) as number;
    rows.set([BONDED_KINDS.indexOf(kind), vectors.length, start, ...vectors.flat()], TERM_WIDTH * t);
  });
  return { rows, potentials };
}

/** The molecules that have terms, and where each part's share of them starts, for about equal work. */
function divideWork(
  own: OwnMolecules,
  byTemplate: readonly (readonly BondedTerm[])[],
  threads: number,
): { rows: number[]; shares: number[] } {
  const firstTerm = [0];
  for (const terms of byTemplate) firstTerm.push(firstTerm[firstTerm.length - 1] + terms.length);
  const total = own.template.reduce((sum, template) => sum + byTemplate[template].length, 0);
  const parts = total < FEWEST_SHARED_TERMS ? 1 : threads;
  const rows: number[] = [];
  const shares: number[] = [];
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
export function createBonded(
  context: ForceContext,
  byTemplate: readonly (readonly BondedTerm[])[],
): ForceTerm | undefined {
  const { pool, atoms, periodic } = context;
  const { heap } = pool;
  const allTerms = byTemplate.flat();
  if (allTerms.length === 0) return undefined;
  const { rows, potentials } = packTerms(allTerms);
  const work = divideWork(context.molecules, byTemplate, pool.threads);
  const tables = [heap.copyI32(work.shares), heap.copyI32(work.rows), heap.copyI32(rows), heap.copyF64(potentials)];
  const cell = heap.f64(19).fill(Number.POSITIVE_INFINITY);
  const totals = heap.f64(TOTALS_WIDTH * pool.threads);
  const { addBonded } = pool.load<"addBonded">("bonded");
  const run = work.shares.length > 2 ? addBonded : addBonded.alone;

  function collect({ energies, bondedVirial }: ForceReport): void {
    for (let start = 0; start < totals.length; start += TOTALS_WIDTH) {
      BONDED_KINDS.forEach((kind, k) => {
        energies[`${kind}Potential`] = (energies[`${kind}Potential`] ?? 0) + totals[start + k];
      });
      for (let k = 0; k < 9; k++) bondedVirial[k] += totals[start + BONDED_KINDS.length + k];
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

export const bonded = defineModule({
  name: "Bonded terms",
  keywords: {},
  force({ system, description }) {
    const term = createBonded(
      system,
      description.molecules.map(({ bonded: terms }) => terms),
    );
    return term && { addAtomForces: term.compute };
  },
});
