import { boxWidths, reciprocalVectors } from "@simpipe/core";
import type { ForceContext, ForceReport, ForceTerm } from "../force-term.ts";
import { defineModule } from "../module.ts";
import { packTerms, TOTALLED_KINDS } from "./packing.ts";
import { BONDED_KINDS, type BondedTerm } from "./terms.ts";
import { divideWork } from "./work.ts";

// For each thread, in bonded.kernel.as.ts.
const TOTALS_WIDTH = 32;
const VIRIAL_START = 8;
const SCRATCH_WIDTH = 64;

/** The stats, each with its place among the kernel's totals. The usual kinds are reported also where there are none. */
function energyNames(terms: readonly BondedTerm[]): [name: string, index: number][] {
  const kinds = new Set([...BONDED_KINDS, ...terms.map(({ kind }) => kind)]);
  return TOTALLED_KINDS.flatMap((kind, index): [string, number][] => {
    if (!kinds.has(kind)) return [];
    if (kind !== "pair") return [[`${kind}Potential`, index]];
    return [
      ["vanderWaals14Potential", index],
      ["electrostatic14Potential", index + 1],
    ];
  });
}

export function createBonded(
  context: ForceContext,
  byTemplate: readonly (readonly BondedTerm[])[],
): ForceTerm | undefined {
  const { pool, atoms, periodic } = context;
  const { heap } = pool;
  const allTerms = byTemplate.flat();
  if (allTerms.length === 0) return undefined;
  const names = energyNames(allTerms);
  const { rows, curves, firstRow } = packTerms(byTemplate);
  const work = divideWork(context, firstRow);
  const tables = [heap.copyI32(work.shares), heap.copyI32(work.jobs), heap.copyI32(rows), heap.copyF64(curves)];
  const buffers = heap.copyI32(work.buffers);
  const scratch = heap.f64(SCRATCH_WIDTH * pool.threads);
  const cell = heap.f64(19).fill(Number.POSITIVE_INFINITY);
  const totals = heap.f64(TOTALS_WIDTH * pool.threads);
  const { addBonded, emptyBuffers } = pool.load<"addBonded" | "emptyBuffers">("bonded");
  const run = work.shares.length > 2 ? addBonded : addBonded.alone;

  function collect({ energies, bondedVirial }: ForceReport): void {
    for (let start = 0; start < totals.length; start += TOTALS_WIDTH) {
      for (const [name, index] of names) energies[name] = (energies[name] ?? 0) + totals[start + index];
      for (let k = 0; k < 9; k++) bondedVirial[k] += totals[start + VIRIAL_START + k];
    }
    totals.fill(0);
  }

  return {
    compute(box, report) {
      if (periodic && box.some((value, i) => value !== cell[i])) {
        cell.set([...box, ...reciprocalVectors(box).flat(), (Math.min(...boxWidths(box)) / 2) ** 2]);
      }
      run(...tables, scratch, cell, atoms.position, atoms.force, atoms.quaternion, atoms.torque, report ? totals : 0);
      if (buffers.length > 0) emptyBuffers(buffers.length / 3, buffers, atoms.force);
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
