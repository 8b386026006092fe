// The code that turns two particles' fractional coordinates into the separation of their nearest images, in Å.
import type { Lanes, Value } from "@simpipe/compute";
import type { Slot } from "./interaction.ts";
import type { KernelBox } from "./kernel-box.ts";

export interface ImageVariant {
  readonly skewed: boolean;
  /** The box is wide enough to take a neighbour's sites to the image nearest the row's first site, once for all pairs. */
  readonly anchored: boolean;
  /** The cutoff reaches beyond half the width of a skewed box, where rounding the fractions may miss the nearest image. */
  readonly cramped: boolean;
}

/** For rows of this `radius`, in Å. Without one, each site finds its own nearest image. */
export function imageVariantOf({ skewed, narrowest }: KernelBox, cutoff: number, radius = 0): ImageVariant {
  return {
    skewed,
    anchored: radius > 0 && cutoff + 2 * radius < narrowest / 2,
    cramped: skewed && cutoff > narrowest / 2,
  };
}

export class Images {
  private readonly lanes: Lanes;
  private readonly box: KernelBox;
  private readonly variant: ImageVariant;
  /** The row's fractional coordinates in a slot, in every lane. */
  private readonly rowFractions: (slot: Slot) => Value[];

  constructor(lanes: Lanes, box: KernelBox, variant: ImageVariant, rowFractions: (slot: Slot) => Value[]) {
    this.lanes = lanes;
    this.box = box;
    this.variant = variant;
    this.rowFractions = rowFractions;
  }

  private rowPosition(slot: Slot): Value[] {
    const fractions = this.rowFractions(slot);
    return this.isOffset(slot) ? this.nearest(this.rowFractions("site0"), fractions) : fractions;
  }

  /** From the row's slot to the neighbours' fractional coordinates. */
  separation(from: Slot, to: readonly Value[]): Value[] {
    const own = this.rowPosition(from);
    if (!this.isOffset(from)) return this.nearest(own, to);
    return this.nearest(this.rowFractions("site0"), to).map((image, k) => this.lanes.op("subtract", image, own[k]));
  }

  /** Whether the row's slot is held in Å from its first site. */
  private isOffset(slot: Slot): boolean {
    return this.variant.anchored && slot !== "site0";
  }

  private nearest(from: readonly Value[], to: readonly Value[]): Value[] {
    const { lanes, box } = this;
    const isFixedPoint = box.lattice instanceof Float32Array;
    const fractions = from.map((start, k) => {
      if (isFixedPoint) return lanes.op("fromWords", lanes.op("subtractWords", to[k], start));
      const difference = lanes.op("subtract", to[k], start);
      return lanes.op("subtract", difference, lanes.op("nearest", difference));
    });
    const along = (vector: number, k: number): Value =>
      lanes.op("multiply", fractions[vector], this.lattice(vector, k));
    const sum = (k: number): Value => lanes.op("add", lanes.op("add", along(0, k), along(1, k)), along(2, k));
    const rounded = [0, 1, 2].map((k) => (this.variant.skewed ? sum(k) : along(k, k)));
    if (!this.variant.cramped) return rounded;
    return this.shortest(this.imagesAround(rounded, fractions, isFixedPoint ? 2 ** 32 : 1));
  }

  private lattice(vector: number, k: number): Value {
    return this.lanes.broadcast({ offset: this.box.lattice.byteOffset + this.lanes.realBytes * (3 * vector + k) });
  }

  /**
   * The eight images whose fractions all lie between −1 and 1: each fraction as it is, or a `whole` cell the other way.
   * Any image that is shorter than the box's smallest width is among them.
   */
  private imagesAround(rounded: Value[], fractions: readonly Value[], whole: number): Value[][] {
    const { lanes } = this;
    let images = [rounded];
    for (const [vector, fraction] of fractions.entries()) {
      const isNegative = lanes.op("below", fraction, lanes.constant(0));
      const cells = lanes.op("subtract", lanes.op("and", isNegative, lanes.constant(2 * whole)), lanes.constant(whole));
      const shifted = (image: readonly Value[]): Value[] =>
        image.map((component, k) => lanes.op("add", component, lanes.op("multiply", cells, this.lattice(vector, k))));
      images = [...images, ...images.map(shifted)];
    }
    return images;
  }

  private shortest([first, ...others]: readonly Value[][]): Value[] {
    const { lanes } = this;
    let best = first;
    let least = lanes.squaredLength(first);
    for (const image of others) {
      const isShorter = lanes.op("below", lanes.squaredLength(image), least);
      best = best.map((component, k) => lanes.op("select", image[k], component, isShorter));
      least = lanes.op("min", least, lanes.squaredLength(image));
    }
    return best;
  }
}
