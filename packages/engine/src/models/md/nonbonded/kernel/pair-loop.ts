// Generates the loop over one neighbour list, specialised for its two species, their potentials and the precision.
// Each particle of a row meets its neighbours several at a time, one in each lane of a vector.

import {
  type Address,
  Compiler,
  type Expression,
  gradient,
  isZero,
  type Lanes,
  type Program,
  times,
  type Value,
} from "@simpipe/compute";
import { PAIR_ENERGIES } from "../site-pair.ts";
import type { ImageVariant } from "./images.ts";
import {
  type Input,
  type Interaction,
  isFluctuation,
  type SitePairTerm,
  type Slot,
  type SlotSeparation,
  totalOf,
} from "./interaction.ts";
import { ListWalk, type WalkPlan } from "./list-walk.ts";
import type { Sharing } from "./shares.ts";

/** The metals' densities; forces and torques; those and the energies and the virial; or each atom's shares. */
export type Pass = "density" | "forces" | "report" | "shares";

/** A part's totals are four f64 values for each energy and each component of the virial. */
export const TOTALS_PER_PART = 4 * 16;

export interface PairLoopPlan extends WalkPlan {
  readonly interaction: Interaction;
  readonly totals: Float64Array;
}

export interface PairLoopVariant extends ImageVariant {
  readonly pass: Pass;
  /** For the pass of shares. */
  readonly sharing?: Sharing;
}

/** Sums over a row's neighbours, and how they join a record of gradients or shares, or else the part's totals. */
interface RowSum {
  readonly sums: readonly Value[];
  readonly op: "addBlocks" | "subtractBlocks" | "addToDoubles";
}

class PairLoop {
  readonly lanes: Lanes;
  private readonly plan: PairLoopPlan;
  private readonly variant: PairLoopVariant;
  private readonly compiler: Compiler;
  private readonly walk: ListWalk;
  /** Sums over a row's neighbours, by the address that they go to. */
  private readonly rowSums = new Map<number, RowSum>();
  /** Sums for the present neighbours, by the address that they go to, until they are written out. */
  private readonly neighbourSums = new Map<number, Value[]>();

  constructor(plan: PairLoopPlan, variant: PairLoopVariant) {
    this.plan = plan;
    this.variant = variant;
    this.walk = new ListWalk(plan, variant);
    this.lanes = this.walk.lanes;
    this.compiler = new Compiler(this.lanes, (lane) => this.walk.caseOffset(lane));
    this.walk.forEachRow({ meet: (cutoffs) => this.meetNeighbours(cutoffs), flush: () => this.flushRow() });
  }

  private gradientsOf(side: 0 | 1, slot: Slot): number {
    return this.plan.particles[side].slot(slot).gradients.byteOffset;
  }

  /** A record of one side in this part's copy of the array at `offset`. */
  private inOwnCopy(side: 0 | 1, index: Value, offset: number): Address {
    const { writer, recordBytes } = this.lanes;
    const copy = writer.op("times", writer.parameters[0], this.plan.particles[side].count * recordBytes);
    return { base: writer.pointer(copy), index, offset };
  }

  private meetNeighbours(cutoffs: Value): void {
    const { lanes, compiler } = this;
    const { terms, centres, inputs } = this.plan.interaction;
    this.bindInputs(this.variant.pass === "density" ? inputs.filter(isFluctuation) : inputs);
    if (centres) this.bindSeparation(centres);
    terms.forEach((term, index) => {
      this.bindSeparation(term.separation);
      const inside = lanes.op("below", compiler.compile((centres ?? term.separation).r2), cutoffs);
      const masked = (expression: Expression): Value => lanes.op("and", inside, compiler.compile(expression));
      if (this.variant.pass === "density") this.addDensities(term, masked);
      else if (this.variant.sharing) this.addShares(this.variant.sharing, term, masked);
      else this.addForces(term, masked);
      const { to } = term.separation;
      if (terms[index + 1]?.separation.to !== to) this.flushNeighbours(this.gradientsOf(1, to));
    });
    for (const offset of [...this.neighbourSums.keys()]) this.flushNeighbours(offset);
  }

  private bindInputs(inputs: readonly Input[]): void {
    const { walk, compiler } = this;
    for (const { side, slot, components } of inputs) {
      const values = side ? walk.neighbourComponents(slot) : undefined;
      for (const [k, each] of components.entries()) compiler.bind(each, values?.[k] ?? walk.rowComponent(slot, k));
    }
  }

  private bindSeparation({ from, to, d }: SlotSeparation): void {
    for (const [k, value] of this.walk.separation(from, to).entries()) this.compiler.bind(d[k], value);
  }

  private addDensities({ embedding }: SitePairTerm, masked: (expression: Expression) => Value): void {
    const slopes = this.plan.interaction.inputs.filter(({ slot }) => slot === "embeddingSlope");
    gradient(
      embedding,
      slopes.map(({ components }) => components[0]),
    ).forEach((density, n) => {
      this.addGradient(slopes[n].side, "embeddingSlope", [masked(density)]);
    });
  }

  private addForces(term: SitePairTerm, masked: (expression: Expression) => Value): void {
    const { lanes, compiler } = this;
    const { centres, inputs } = this.plan.interaction;
    const separations = [term.separation, ...(centres ? [centres] : [])];
    const axes = inputs.filter(({ slot }) => slot.startsWith("axis"));
    const charges = inputs.filter(isFluctuation);
    const variables = [
      ...separations.flatMap(({ r2, d }) => [r2, ...d]),
      ...[...axes, ...charges].flatMap(({ components }) => components),
    ];
    const slopes = gradient(totalOf(term), variables);

    for (const separation of separations) {
      // ∂E/∂d = 2 d ∂E/∂r² + what E says of d directly.
      const [radial, ...direct] = slopes.splice(0, 4);
      if ([radial, ...direct].every(isZero)) continue;
      const d = separation.d.map((component) => compiler.compile(component));
      const central = d.map((component) => lanes.op("multiply", masked(times(2, radial)), component));
      const slope = central.map((part, k) => (isZero(direct[k]) ? part : lanes.op("add", part, masked(direct[k]))));
      this.addGradient(0, separation.from, slope);
      this.addGradient(1, separation.to, slope);
      if (this.variant.pass !== "report") continue;
      for (let k = 0; k < 9; k++)
        this.addToTotal(PAIR_ENERGIES.length + k, lanes.op("multiply", d[Math.floor(k / 3)], slope[k % 3]));
    }
    for (const { side, slot } of axes) {
      const slope = slopes.splice(0, 3);
      if (!slope.every(isZero)) this.addGradient(side, slot, slope.map(masked));
    }
    for (const [n, { side, slot }] of charges.entries()) {
      if (!isZero(slopes[n])) this.addGradient(side, slot, [masked(slopes[n])]);
    }
    if (this.variant.pass !== "report") return;
    PAIR_ENERGIES.forEach((name, index) => {
      const energy = term.energies[name];
      if (energy && !isZero(energy)) this.addToTotal(index, masked(energy));
    });
  }

  private addShares(sharing: Sharing, term: SitePairTerm, masked: (expression: Expression) => Value): void {
    const { particles, interaction } = this.plan;
    this.bindInputs(sharing.inputsOf(term));
    for (const { side, channel, values } of sharing.sharesOf(term, interaction)) {
      const { byteOffset } = particles[side].share(channel, side ? term.separation.to : term.separation.from);
      if (side === 0) this.addToRow(byteOffset, "addBlocks", values.map(masked));
      else this.addToNeighbours(byteOffset, values.map(masked));
    }
  }

  private addGradient(side: 0 | 1, slot: Slot, values: Value[]): void {
    const offset = this.gradientsOf(side, slot);
    // A separation runs from the row's particle, so a gradient by it has the opposite sign there.
    const isPosition = slot === "centre" || slot.startsWith("site");
    if (side === 0) this.addToRow(offset, isPosition ? "subtractBlocks" : "addBlocks", values);
    else this.addToNeighbours(offset, values);
  }

  private addToTotal(index: number, value: Value): void {
    this.addToRow(this.plan.totals.byteOffset + 32 * index, "addToDoubles", [value]);
  }

  private addToRow(offset: number, op: RowSum["op"], values: readonly Value[]): void {
    const sums = this.rowSums.get(offset)?.sums ?? values.map(() => this.lanes.sumOverLoop());
    this.rowSums.set(offset, { sums, op });
    for (const [k, value] of values.entries()) this.lanes.accumulate(sums[k], value);
  }

  private addToNeighbours(offset: number, values: Value[]): void {
    const earlier = this.neighbourSums.get(offset);
    this.neighbourSums.set(
      offset,
      earlier ? values.map((value, k) => this.lanes.op("add", earlier[k], value)) : values,
    );
  }

  private flushNeighbours(offset: number): void {
    const sums = this.neighbourSums.get(offset);
    if (sums) this.lanes.scatterAdd((lane) => this.inOwnCopy(1, this.walk.neighbour(lane), offset), sums);
    this.neighbourSums.delete(offset);
  }

  private flushRow(): void {
    const { lanes } = this;
    const { writer } = lanes;
    const totals = writer.op("times", writer.parameters[0], 8 * TOTALS_PER_PART);
    for (const [offset, { sums, op }] of this.rowSums) {
      if (op === "addToDoubles") lanes.addToDoubles({ index: totals, offset }, sums[0]);
      else lanes.reduceInto(this.inOwnCopy(0, this.walk.row, offset), sums, op);
    }
  }
}

/** A kernel of `(part, parts, spans, entries)`, which takes the arrays of a NeighbourList. */
export function generatePairLoop(plan: PairLoopPlan, variant: PairLoopVariant): Program {
  return new PairLoop(plan, variant).lanes.program();
}
