// The slabs or spheres between which the flux runs, and the bins of its profile.
import { boxVolume, boxWidths, InputError, norm, reciprocalVectors, type Vec3, ZERO } from "@simpipe/core";
import { placeOf } from "../settings.ts";
import type { System } from "../system/system.ts";
import type { RnemdBlock } from "./keywords.ts";

export type Side = "A" | "B";

/** A slab or sphere, in the present box. It holds the coordinates from `from` up to `to`, round the box if from > to. */
export interface Range {
  readonly from: number;
  readonly to: number;
}

export function isInRange({ from, to }: Range, coordinate: number): boolean {
  return from <= to ? coordinate >= from && coordinate < to : coordinate >= from || coordinate < to;
}

export interface Geometry {
  /** "x", "y", "z" or "r". */
  readonly coordinate: string;
  /** Of angular momenta. */
  readonly origin: Vec3;
  /** Fills `out` with that coordinate of each position. */
  locate(positions: Float64Array, out: Float64Array): void;
  range(side: Side): Range;
  /** Where the first bin starts, and how wide each is. */
  bins(): { readonly start: number; readonly width: number };
  binVolume(bin: number): number;
  /** A selection that says the same as `range`. */
  describe(side: Side): string;
}

const rounded = (value: number): number => Number(value.toPrecision(6));

export class Slabs implements Geometry {
  readonly coordinate: string;
  readonly origin: Vec3;
  readonly axis: number;
  private readonly system: System;
  private readonly block: RnemdBlock;

  constructor(system: System, block: RnemdBlock) {
    this.system = system;
    this.block = block;
    this.coordinate = block.values.privilegedAxis;
    this.origin = block.values.coordinateOrigin ?? ZERO;
    this.axis = "xyz".indexOf(this.coordinate);
  }

  /** Between the two faces, also of a skewed box. */
  get height(): number {
    return boxWidths(this.system.box)[this.axis];
  }

  /** The flux returns through the box on both sides of a slab. */
  get area(): number {
    return (2 * boxVolume(this.system.box)) / this.height;
  }

  locate(positions: Float64Array, out: Float64Array): void {
    const { height } = this;
    const [a, b, c] = reciprocalVectors(this.system.box)[this.axis];
    for (let i = 0; i < out.length; i++) {
      const fraction = a * positions[3 * i] + b * positions[3 * i + 1] + c * positions[3 * i + 2];
      out[i] = height * (fraction - Math.floor(fraction + 0.5));
    }
  }

  centre(side: Side): number {
    const { values } = this.block;
    return side === "A" ? (values.slabAcenter ?? 0) : (values.slabBcenter ?? this.height / 2);
  }

  width(): number {
    const width = this.block.values.slabWidth ?? this.height / 10;
    if (2 * width <= this.height) return width;
    const problem = `two slabs of ${width} Å do not fit into the box's ${rounded(this.height)} Å`;
    throw new InputError(placeOf(this.block, "slabWidth"), problem, "Make slabWidth smaller.");
  }

  range(side: Side): Range {
    const { height } = this;
    const wrapped = (z: number): number => z - height * Math.floor(z / height + 0.5);
    return { from: wrapped(this.centre(side) - this.width() / 2), to: wrapped(this.centre(side) + this.width() / 2) };
  }

  bins(): { start: number; width: number } {
    return { start: -this.height / 2, width: this.height / this.block.values.outputBins };
  }

  binVolume(): number {
    return boxVolume(this.system.box) / this.block.values.outputBins;
  }

  describe(side: Side): string {
    const { from, to } = this.range(side);
    const name = `wrapped${this.coordinate}`;
    return `select ${name} >= ${rounded(from)} ${from <= to ? "&&" : "||"} ${name} < ${rounded(to)}`;
  }
}

export class Spheres implements Geometry {
  readonly coordinate = "r";
  readonly origin: Vec3;
  private readonly binWidth: number;
  private readonly radius: (side: Side) => number;

  constructor({ values }: RnemdBlock, radius: (side: Side) => number) {
    this.origin = values.coordinateOrigin ?? ZERO;
    this.binWidth = values.outputBinWidth;
    this.radius = radius;
  }

  locate(positions: Float64Array, out: Float64Array): void {
    const [x, y, z] = this.origin;
    for (let i = 0; i < out.length; i++) {
      out[i] = norm([positions[3 * i] - x, positions[3 * i + 1] - y, positions[3 * i + 2] - z]);
    }
  }

  range(side: Side): Range {
    return side === "A" ? { from: 0, to: this.radius("A") } : { from: this.radius("B"), to: Infinity };
  }

  bins(): { start: number; width: number } {
    return { start: 0, width: this.binWidth };
  }

  binVolume(bin: number): number {
    return (4 / 3) * Math.PI * this.binWidth ** 3 * ((bin + 1) ** 3 - bin ** 3);
  }

  describe(side: Side): string {
    return `select r ${side === "A" ? "<" : ">"} ${rounded(this.radius(side))}`;
  }
}
