import type { Header } from "@simpipe/core";
import type { Recipe } from "../recipe.ts";
import { checkDimensions, type MotionOptions, unionOfAxes } from "./options.ts";
import { stepsBetween, type Vectors } from "./vectors.ts";

/** Finds the axes along which some object has moved, which `--dimensions` must agree with. */
export class MovingAxes {
  /** Such as "xy". */
  moving = "";
  private readonly modelAxes: string;
  private readonly arePositions: boolean;
  private readonly options: MotionOptions;
  private last: Vectors | undefined;

  constructor(header: Header, { observable }: Recipe, options: MotionOptions) {
    this.modelAxes = "xyz".slice(0, header.dimensions);
    this.arePositions = observable.reads === "paths";
    this.options = options;
  }

  /** Takes each frame's values in turn. The first three of an object are its position or its velocity. */
  note(keys: Float64Array, all: Float64Array): void {
    if (this.moving === this.modelAxes || keys.length === 0) return;
    const stride = all.length / keys.length;
    const sample = { keys, values: stride === 3 ? all : all.filter((_, k) => k % stride < 3) };
    const steps = this.arePositions ? stepsBetween(this.last ?? sample, sample) : sample.values;
    this.last = sample;
    const moves = [false, false, false];
    for (let k = 0; k < steps.length; k++) if (Math.abs(steps[k]) > 0) moves[k % 3] = true;
    this.moving = unionOfAxes(this.moving, [...this.modelAxes].filter((_, axis) => moves[axis]).join(""));
    // Later frames only add axes, so too many can be refused at once.
    if (this.moving.length > Number(this.options.dimensions)) checkDimensions(this.moving, this.options);
  }
}
