// What every generated loop over a neighbour list shares: its rows, and for each the neighbours, one in each lane.
import { Lanes, type Precision, type Records, type Target, type Value } from "@simpipe/compute";
import { Images, type ImageVariant } from "./images.ts";
import type { Slot } from "./interaction.ts";
import type { KernelBox } from "./kernel-box.ts";
import type { Particles } from "./particles.ts";

export interface WalkPlan {
  readonly target: Target;
  readonly precision: Precision;
  readonly particles: readonly [rows: Particles, columns: Particles];
  /** In Å. */
  readonly cutoff: number;
  readonly box: KernelBox;
}

export interface RowSteps {
  /** `span` is the offset of the row's two integers among the spans. */
  start?(span: Value): void;
  /** `cutoffs` is the square of the cutoff in each lane, and zero in those past the end of the list. */
  meet(cutoffs: Value): void;
  /** Only where the row has neighbours. */
  flush?(): void;
  end?(span: Value): void;
}

/** A kernel of `(part, parts, spans, entries, …)`, which takes the arrays of a NeighbourList. */
export class ListWalk {
  readonly lanes: Lanes;
  /** The offset of the present row's record, and the address of its present entries. */
  row!: Value;
  entry!: Value;
  private readonly plan: WalkPlan;
  private readonly images: Images;

  constructor(plan: WalkPlan, variant: ImageVariant, moreParameters = 0) {
    this.plan = plan;
    this.lanes = new Lanes(plan.target, plan.precision, 4 + moreParameters);
    this.images = new Images(this.lanes, plan.box, variant, (slot) => [0, 1, 2].map((k) => this.rowComponent(slot, k)));
  }

  /** Those of this part. */
  get rows(): [first: Value, end: Value] {
    return this.lanes.writer.share(this.plan.particles[0].count);
  }

  forEachRow(steps: RowSteps): void {
    const { lanes } = this;
    const { writer } = lanes;
    const [, , spans, entries] = writer.parameters;
    writer.forEach(...this.rows, 1, (i) => {
      const span = writer.op("times", i, 8);
      const [first, end] = [0, 4].map((offset) =>
        writer.op(
          "plus",
          writer.op("times", writer.loadInteger({ base: writer.pointer(spans), index: span, offset }), 4),
          entries,
        ),
      );
      steps.start?.(span);
      writer.whenBelow(first, end, () => {
        this.row = writer.op("times", i, lanes.recordBytes);
        writer.repeat(first, end, 4 * lanes.count, (entry) => {
          this.entry = entry;
          steps.meet(lanes.firstLanes(writer.op("minus", end, entry), this.plan.cutoff ** 2));
        });
        steps.flush?.();
      });
      steps.end?.(span);
    });
  }

  /** The offset of the record of a lane's neighbour. */
  neighbour(lane: number): Value {
    const { writer, recordBytes } = this.lanes;
    return writer.op("times", writer.loadInteger({ index: this.entry, offset: 4 * lane }), recordBytes);
  }

  rowComponent(slot: Slot, k: number): Value {
    return this.lanes.broadcast({ index: this.row, offset: this.recordsOf(0, slot) + k * this.lanes.realBytes });
  }

  neighbourComponents(slot: Slot): Value[] {
    const records: Records = (lane) => ({ index: this.neighbour(lane), offset: this.recordsOf(1, slot) });
    return this.lanes.gather(records);
  }

  /** In Å, from a position slot of the row to one of each neighbour. */
  separation(from: Slot, to: Slot): Value[] {
    return this.images.separation(from, this.neighbourComponents(to));
  }

  /** Where a lane's pair of kinds has its parameters. The fourth word of a record gives its kind's offset. */
  caseOffset(lane: number): Value {
    const { writer, realBytes } = this.lanes;
    const kindOf = (side: 0 | 1, index: Value): Value =>
      writer.loadInteger({ index, offset: this.recordsOf(side, "site0") + 3 * realBytes });
    const rowStart = writer.op("times", kindOf(0, this.row), this.plan.particles[1].species.kinds.length);
    return writer.op("plus", kindOf(1, this.neighbour(lane)), rowStart);
  }

  private recordsOf(side: 0 | 1, slot: Slot): number {
    return this.plan.particles[side].slot(slot).records.byteOffset;
  }
}
