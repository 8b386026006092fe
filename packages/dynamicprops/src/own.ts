// A program's own correlation, in the few terms that the library keeps for good.
import type { Declaration, Snapshot } from "@simpipe/analysis";
import { type Options, RunError, type ValuesOf } from "@simpipe/core";
import { declareCorrelation } from "./correlation.ts";
import { lagTable } from "./lag-table.ts";
import { dotProduct, squaredChange } from "./products.ts";
import type { Product } from "./recipe.ts";
import { registry } from "./registry.ts";

export interface CorrelationDefinition<O extends Options = Options> extends Declaration<O> {
  /** The URL of a module that exports it, usually `import.meta.url`. Absent: it runs on one thread. */
  readonly module?: string;
  /** How many values `measure` gives for an object. */
  readonly width: number;
  /** The selected objects together have one set of values, such as their total dipole. */
  readonly isCollective?: boolean;
  readonly unit?: string;
  /** It sees any of the frames, and any share of the selected objects unless it is collective. */
  measure(snapshot: Snapshot, indices: Int32Array, options: ValuesOf<O>): ArrayLike<number>;
  /** What is averaged: a(0)·a(t), |a(t) − a(0)|², or any function of the two, which costs frames × lags. Absent: "dot". */
  readonly product?: "dot" | "displacement" | ((earlier: Float64Array, later: Float64Array) => number);
}

export function defineCorrelation<O extends Options>(definition: CorrelationDefinition<O>): CorrelationDefinition {
  return definition as unknown as CorrelationDefinition;
}

function productOf({ product = "dot", width }: CorrelationDefinition): Product {
  const places = Array.from({ length: width }, (_, place) => place);
  if (product === "dot") return { channels: [dotProduct(places)] };
  if (product === "displacement") return { channels: [squaredChange(places)], relative: width };
  return {
    curves: 1,
    add(values, earlier, later, sums) {
      sums[0] += product(values.subarray(earlier, earlier + width), values.subarray(later, later + width));
    },
  };
}

export function correlationOf(definition: CorrelationDefinition): ReturnType<typeof declareCorrelation> {
  const { name, summary, unit, width, isCollective } = definition;
  function checked(values: ArrayLike<number>, objects: number): Float64Array {
    if (values.length === width * objects) return Float64Array.from(values);
    const problem = `${name} measures ${values.length} values, where its width asks for ${width * objects}`;
    throw new RunError(
      problem,
      "Give `width` values for each of the indices, or for all together if it is collective.",
    );
  }
  return declareCorrelation({
    ...definition,
    recipe: (settings) => ({
      subjects: isCollective ? "system" : undefined,
      observable: {
        width,
        isCostly: true,
        values: (snapshot, indices) =>
          checked(definition.measure(snapshot, indices, settings), isCollective ? 1 : indices.length),
      },
      product: productOf(definition),
    }),
    table: (curves) => lagTable(summary, curves, [{ name, unit }]),
  });
}

/** Makes a correlation of one's own known to `correlate` and to `runDynamicprops`. */
export function registerCorrelation(definition: CorrelationDefinition): void {
  registry.add(correlationOf(definition));
}
