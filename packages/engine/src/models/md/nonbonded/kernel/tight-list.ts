// Molecules are searched by their centres, as far as any turn could bring their sites into reach. A quarter of those pairs
// have no two sites within reach as they are turned now, and a tight list leaves them out.
import { closeRow, type Kernel, type KernelPool, type Program, type Value } from "@simpipe/compute";
import { type ImageVariant, imageVariantOf } from "./images.ts";
import type { Interaction } from "./interaction.ts";
import { ListWalk, type WalkPlan } from "./list-walk.ts";
import type { PairList } from "./pair-kernel.ts";

/** The kernel's two more parameters are the spans and the entries of the tight list. */
function generateTightening(plan: WalkPlan, variant: ImageVariant, { terms }: Interaction): Program {
  const walk = new ListWalk(plan, variant, 2);
  const { lanes } = walk;
  const { writer } = lanes;
  const [, , spans, , ...tight] = writer.parameters;
  const [tightSpans, tightEntries] = tight.map((array) => writer.pointer(array));
  // A part writes where its stretch of the loose list starts, so it never reaches the next part's.
  const firstSpan = writer.op("plus", spans, writer.op("times", walk.rows[0], 8));
  const out = writer.variable(writer.op("times", writer.loadInteger({ index: firstSpan, offset: 0 }), 4));
  const note = (span: Value, offset: number): void =>
    writer.storeInteger({ base: tightSpans, index: span, offset }, writer.op("quotient", out, 4));
  walk.forEachRow({
    start: (span) => note(span, 0),
    meet(cutoffs) {
      let nearest = cutoffs;
      for (const { separation } of terms)
        nearest = lanes.op("min", nearest, lanes.squaredLength(walk.separation(separation.from, separation.to)));
      const entries = lanes.load({ index: walk.entry, offset: 0 });
      const isNear = lanes.op("below", nearest, cutoffs);
      writer.assign(
        out,
        "plus",
        out,
        lanes.storeSelected({ base: tightEntries, index: out, offset: 0 }, entries, isNear),
      );
    },
    end(span) {
      note(span, 4);
      closeRow(lanes, writer.integer(plan.particles[1].count), tightEntries, out);
    },
  });
  return lanes.program();
}

export class TightList implements PairList {
  spans: Int32Array;
  entries: Int32Array;
  private readonly pool: KernelPool;
  private readonly plan: WalkPlan;
  private readonly interaction: Interaction;
  private readonly loose: PairList;
  private readonly variants = new Map<string, Kernel>();

  /** The plan's cutoff is the reach of the list. */
  constructor(pool: KernelPool, plan: Omit<WalkPlan, "target">, interaction: Interaction, loose: PairList) {
    this.pool = pool;
    this.plan = { ...plan, target: pool };
    this.interaction = interaction;
    this.loose = loose;
    this.spans = pool.heap.i32(2 * plan.particles[0].count);
    this.entries = pool.heap.i32(0);
  }

  /** Call it when the loose list and the particles' records are current. */
  build(): void {
    const { pool, plan, loose } = this;
    if (this.entries.length < loose.entries.length)
      this.entries = pool.heap.replaced(this.entries, loose.entries.length);
    const variant = imageVariantOf(plan.box, plan.cutoff, plan.particles[0].species.radius);
    const key = JSON.stringify(variant);
    const kernel = this.variants.get(key) ?? pool.compile(generateTightening(plan, variant, this.interaction));
    this.variants.set(key, kernel);
    kernel(loose.spans, loose.entries, this.spans, this.entries);
  }
}
