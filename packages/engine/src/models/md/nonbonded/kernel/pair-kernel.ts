import { isZero, type Kernel, type KernelPool } from "@simpipe/compute";
import { sum } from "@simpipe/core";
import type { ForceReport } from "../../force-term.ts";
import { PAIR_ENERGIES } from "../site-pair.ts";
import { imageVariantOf } from "./images.ts";
import { generatePairLoop, type PairLoopPlan, type Pass, TOTALS_PER_PART } from "./pair-loop.ts";
import type { Sharing } from "./shares.ts";

/** In the layout of compute's NeighbourList. */
export interface PairList {
  readonly spans: Int32Array;
  readonly entries: Int32Array;
}

/** The interaction of two sets of particles over a list of pairs. Each variant of its loop is compiled when first run. */
export class PairKernel {
  private readonly pool: KernelPool;
  private readonly plan: PairLoopPlan;
  private readonly list: PairList;
  private readonly isMetallic: boolean;
  private readonly variants = new Map<string, Kernel>();

  constructor(pool: KernelPool, plan: Omit<PairLoopPlan, "target" | "totals">, list: PairList) {
    this.pool = pool;
    this.plan = { ...plan, target: pool, totals: pool.heap.f64(TOTALS_PER_PART * pool.threads) };
    this.list = list;
    const { terms, centres, inputs } = plan.interaction;
    this.isMetallic = terms.some((term) => !isZero(term.embedding));
    for (const { side, slot } of inputs) plan.particles[side].slot(slot);
    for (const { from, to } of [...terms.map((term) => term.separation), ...(centres ? [centres] : [])]) {
      plan.particles[0].slot(from);
      plan.particles[1].slot(to);
    }
  }

  addDensities(): void {
    if (this.isMetallic) this.run("density");
  }

  addForces(report?: ForceReport): void {
    this.run(report ? "report" : "forces");
    if (!report) return;
    const { totals } = this.plan;
    for (let at = 0; at < totals.length; at += TOTALS_PER_PART) {
      const total = (index: number): number => sum(totals.subarray(at + 4 * index, at + 4 * index + 4));
      PAIR_ENERGIES.forEach((name, index) => {
        if (name in report.energies) report.energies[name] += total(index);
      });
      // The kernel sums d ⊗ ∂E/∂d.
      for (let k = 0; k < 9; k++) report.virial[k] -= total(PAIR_ENERGIES.length + k);
    }
    totals.fill(0);
  }

  /** Adds to the particles' shares. */
  addShares(sharing: Sharing): void {
    const kernel = this.variant("shares", sharing);
    for (const each of new Set(this.plan.particles)) each.loadSelection();
    kernel(this.list.spans, this.list.entries);
  }

  private run(pass: Pass): void {
    this.variant(pass)(this.list.spans, this.list.entries);
  }

  private variant(pass: Pass, sharing?: Sharing): Kernel {
    const { box, cutoff, particles, interaction } = this.plan;
    const images = imageVariantOf(box, cutoff, interaction.centres ? 0 : particles[0].species.radius);
    const key = `${sharing?.key ?? pass} ${images.skewed} ${images.anchored} ${images.cramped}`;
    let kernel = this.variants.get(key);
    if (!kernel) {
      kernel = this.pool.compile(generatePairLoop(this.plan, { pass, sharing, ...images }));
      this.variants.set(key, kernel);
    }
    return kernel;
  }
}
