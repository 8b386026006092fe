// Generates the loop over one neighbour list, specialised for its two species, their potentials and the precision.
// Each particle of a row meets its neighbours four at a time (two in double precision), one in each SIMD lane.

import {
  type Code,
  Compiler,
  type Expression,
  FunctionWriter,
  gradient,
  type Heap,
  I32,
  integer,
  integerMin,
  integerOp,
  isZero,
  Lanes,
  type Local,
  loadInteger,
  type Precision,
  times,
  V128,
} from "@simpipe/compute";
import { PAIR_ENERGIES } from "../site-pair.ts";
import { Images, type ImageVariant } from "./images.ts";
import {
  type Input,
  type Interaction,
  isFluctuation,
  type SitePairTerm,
  type Slot,
  type SlotSeparation,
  totalOf,
} from "./interaction.ts";
import type { KernelBox } from "./kernel-box.ts";
import type { Particles } from "./particles.ts";
import type { Sharing } from "./shares.ts";

/** The metals' densities; forces and torques; those and the energies and the virial; or each atom's shares. */
export type Pass = "density" | "forces" | "report" | "shares";

/** A part's totals are a pair of f64 values for each energy and each component of the virial. */
export const TOTALS_PER_PART = 2 * 16;

export interface PairLoopPlan {
  readonly heap: Heap;
  readonly precision: Precision;
  readonly interaction: Interaction;
  readonly particles: readonly [rows: Particles, columns: Particles];
  readonly cutoff: number;
  readonly box: KernelBox;
  readonly totals: Float64Array;
}

export interface PairLoopVariant extends ImageVariant {
  readonly pass: Pass;
  /** For the pass of shares. */
  readonly sharing?: Sharing;
}

/** A record has three components, which a scalar fills alike. */
function asRecord(values: Local[]): Local[] {
  return values.length === 1 ? [values[0], values[0], values[0]] : values;
}

class PairLoop {
  readonly writer = new FunctionWriter(4);
  private readonly plan: PairLoopPlan;
  private readonly variant: PairLoopVariant;
  private readonly lanes: Lanes;
  private readonly compiler: Compiler;
  private readonly images: Images;
  /** Offsets of the row's record and of each lane's neighbour's, and the same in this part's copy of the gradients. */
  private row: Local = "";
  private neighbours: Local[] = [];
  private neighbourGradients: Local[] = [];
  private casePointers?: Local[];
  /** Sums over a row's neighbours: gradients by its slots, and the totals by their numbers. */
  private readonly rowSums = new Map<Slot | number, Local[]>();
  /** Gradients by the present neighbours' slots, until they are written out. */
  private readonly neighbourSums = new Map<Slot, Local[]>();
  /** The sums of shares for the row and for the present neighbours, by the address that they go to. */
  private readonly shareSums = [new Map<number, Local[]>(), new Map<number, Local[]>()];

  constructor(plan: PairLoopPlan, variant: PairLoopVariant) {
    this.plan = plan;
    this.variant = variant;
    this.lanes = new Lanes(this.writer, plan.heap, plan.precision);
    this.compiler = new Compiler(this.lanes, () => this.cases());
    this.images = new Images(this.lanes, plan.box, variant, (slot) =>
      [0, 1, 2].map((k) => this.lanes.broadcast(this.row, this.address(0, slot, "records"), k)),
    );
    this.writeRows();
  }

  private integer(code: Code): Local {
    return this.writer.define(I32, code);
  }

  private address(side: 0 | 1, slot: Slot, array: "records" | "gradients"): number {
    return this.plan.particles[side].slot(slot)[array].byteOffset;
  }

  private writeRows(): void {
    const { writer, lanes } = this;
    const [part, parts, spans, entries] = writer.parameters;
    const [rows, columns] = this.plan.particles;
    // The shares of the neighbour search, ⌊count × part / parts⌋, without overflow.
    const whole = this.integer(integerOp("div", integer(rows.count), parts));
    const rest = integerOp("sub", integer(rows.count), integerOp("mul", whole, parts));
    const share = (k: Code): Code =>
      integerOp("add", integerOp("mul", whole, k), integerOp("div", integerOp("mul", rest, k), parts));
    const i = this.integer(share(part));
    const end = this.integer(share(integerOp("add", part, 1)));
    const [rowCopy, columnCopy] = [rows, columns].map(({ count }) =>
      this.integer(integerOp("mul", part, count * lanes.recordBytes)),
    );

    writer.when(integerOp("lt", i, end), () =>
      writer.repeat(i, 1, end, () => {
        const span = integerOp("add", spans, integerOp("shl", i, 3));
        const [entry, last] = [0, 4].map((at) =>
          this.integer(integerOp("add", entries, integerOp("shl", loadInteger(span, at), 2))),
        );
        writer.when(integerOp("lt", entry, last), () => {
          this.row = this.integer(integerOp("mul", i, lanes.recordBytes));
          for (const { from } of this.separations()) this.images.rowPosition(from);
          writer.repeat(entry, 4 * lanes.count, last, () =>
            lanes.scoped(() => this.writeNeighbours(entry, last, columnCopy)),
          );
          this.flushRow(this.integer(integerOp("add", this.row, rowCopy)));
        });
      }),
    );
  }

  private separations(): SlotSeparation[] {
    const { terms, centres } = this.plan.interaction;
    return [...(centres ? [centres] : []), ...terms.map((term) => term.separation)];
  }

  private writeNeighbours(entry: Local, last: Local, columnCopy: Local): void {
    const { lanes, compiler } = this;
    const { terms, centres, inputs } = this.plan.interaction;
    const recordOf = (_: unknown, lane: number): Local =>
      this.integer(integerOp("mul", loadInteger(entry, 4 * lane), lanes.recordBytes));
    this.neighbours = Array.from({ length: lanes.count }, recordOf);
    this.neighbourGradients = this.neighbours.map((record) => this.integer(integerOp("add", record, columnCopy)));

    // Lanes past the end of the list get a cutoff of zero.
    const lanesInUse = integerMin(integerOp("sub", last, entry), 4 * lanes.count);
    const cutoffs = [...Array(lanes.count + 1).keys()].flatMap((used) =>
      this.neighbours.map((_, lane) => (lane < used ? this.plan.cutoff ** 2 : 0)),
    );
    const cutoffSquared = lanes.load(integerOp("shl", lanesInUse, 2), lanes.store(cutoffs).byteOffset);

    this.bindInputs(this.variant.pass === "density" ? inputs.filter(isFluctuation) : inputs);
    if (centres) this.bindSeparation(centres);
    terms.forEach((term, index) => {
      this.bindSeparation(term.separation);
      const inside = lanes.op("below", compiler.compile((centres ?? term.separation).r2), cutoffSquared);
      const masked = (expression: Expression): Local => lanes.op("and", inside, compiler.compile(expression));
      if (this.variant.pass === "density") this.addDensities(term, masked);
      else if (this.variant.sharing) this.addShares(this.variant.sharing, term, masked);
      else this.addForces(term, masked);
      if (terms[index + 1]?.separation.to !== term.separation.to) this.flushNeighbours(term.separation.to);
    });
    for (const slot of [...this.neighbourSums.keys()]) this.flushNeighbours(slot);
    for (const [address, sums] of this.shareSums[1]) lanes.scatterAdd(this.neighbourGradients, address, sums);
  }

  private bindInputs(inputs: readonly Input[]): void {
    const { lanes, compiler } = this;
    for (const { side, slot, components } of inputs) {
      const values = side ? lanes.gather(this.neighbours, this.address(1, slot, "records")) : undefined;
      for (const [k, each] of components.entries())
        compiler.bind(each, values?.[k] ?? lanes.broadcast(this.row, this.address(0, slot, "records"), k));
    }
  }

  /** Where each lane's pair of kinds has its parameters. The fourth word of a record gives its kind's offset. */
  private cases(): Local[] {
    const kindOf = (side: 0 | 1, record: Local): Code =>
      loadInteger(record, this.address(side, "site0", "records") + 0.75 * this.lanes.recordBytes);
    if (!this.casePointers) {
      const rowStart = this.integer(integerOp("mul", kindOf(0, this.row), this.plan.particles[1].species.kinds.length));
      this.casePointers = this.neighbours.map((record) => this.integer(integerOp("add", rowStart, kindOf(1, record))));
    }
    return this.casePointers;
  }

  private bindSeparation({ from, to, d }: SlotSeparation): void {
    const target = this.lanes.gather(this.neighbours, this.address(1, to, "records"));
    for (const [k, local] of this.images.separation(from, target).entries()) this.compiler.bind(d[k], local);
  }

  private addDensities({ embedding }: SitePairTerm, masked: (expression: Expression) => Local): void {
    const slopes = this.plan.interaction.inputs.filter(({ slot }) => slot === "embeddingSlope");
    gradient(
      embedding,
      slopes.map(({ components }) => components[0]),
    ).forEach((density, n) => {
      this.addGradient(
        slopes[n].side,
        "embeddingSlope",
        [0, 1, 2].map(() => masked(density)),
      );
    });
  }

  private addForces(term: SitePairTerm, masked: (expression: Expression) => Local): void {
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
        this.addToRow(PAIR_ENERGIES.length + k, [lanes.op("multiply", d[Math.floor(k / 3)], slope[k % 3])]);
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
      if (energy && !isZero(energy)) this.addToRow(index, [masked(energy)]);
    });
  }

  private addShares(sharing: Sharing, term: SitePairTerm, masked: (expression: Expression) => Local): void {
    const { lanes, plan } = this;
    this.bindInputs(sharing.inputsOf(term));
    for (const { side, channel, values } of sharing.sharesOf(term, plan.interaction)) {
      const address = plan.particles[side].share(channel, side ? term.separation.to : term.separation.from).byteOffset;
      const earlier = this.shareSums[side].get(address);
      if (side === 0) {
        const sums = earlier ?? values.map(() => this.writer.declare(V128));
        for (const [k, value] of values.entries()) lanes.accumulate(sums[k], masked(value));
        this.shareSums[0].set(address, sums);
      } else {
        const sums = values.map((value, k) => (earlier ? lanes.op("add", earlier[k], masked(value)) : masked(value)));
        this.shareSums[1].set(address, sums);
      }
    }
  }

  private addGradient(side: 0 | 1, slot: Slot, values: Local[]): void {
    const earlier = this.neighbourSums.get(slot);
    if (side === 0) this.addToRow(slot, values);
    else
      this.neighbourSums.set(
        slot,
        earlier ? values.map((value, k) => this.lanes.op("add", earlier[k], value)) : values,
      );
  }

  private addToRow(key: Slot | number, values: readonly Local[]): void {
    const sums = this.rowSums.get(key) ?? values.map(() => this.writer.declare(V128));
    this.rowSums.set(key, sums);
    for (const [k, value] of values.entries()) this.lanes.accumulate(sums[k], value);
  }

  private flushNeighbours(slot: Slot): void {
    const sums = this.neighbourSums.get(slot);
    if (sums) this.lanes.scatterAdd(this.neighbourGradients, this.address(1, slot, "gradients"), asRecord(sums));
    this.neighbourSums.delete(slot);
  }

  private flushRow(record: Local): void {
    const { lanes, writer } = this;
    const totals = integerOp("mul", writer.parameters[0], 8 * TOTALS_PER_PART);
    for (const [key, sums] of this.rowSums) {
      // A separation runs from the row's particle, so a gradient by it has the opposite sign there.
      const sign = key === "centre" || String(key).startsWith("site") ? "subtract" : "add";
      if (typeof key === "number") lanes.addToDoubles(totals, this.plan.totals.byteOffset + 16 * key, sums[0]);
      else lanes.reduceInto(record, this.address(0, key, "gradients"), asRecord(sums), sign);
      for (const sum of sums) writer.assign(sum, lanes.constant(0));
    }
    for (const [address, sums] of this.shareSums[0]) {
      lanes.reduceInto(record, address, sums, "add");
      for (const sum of sums) writer.assign(sum, lanes.constant(0));
    }
  }
}

/** A module whose `run(part, parts, spans, entries)` takes the arrays of a NeighbourList. */
export function generatePairLoop(plan: PairLoopPlan, variant: PairLoopVariant): Uint8Array {
  return new PairLoop(plan, variant).writer.toModule();
}
