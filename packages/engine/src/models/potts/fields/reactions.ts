// ReactionDiffusionSolverFE: ∂c/∂t = ∇·D∇c − κc + R, where R is an expression in all the solver's fields.
import { InputError, type Place } from "@simpipe/core";
import { type Expression, parseExpression } from "@simpipe/io";
import type { Section } from "../input/section.ts";
import type { PottsState } from "../rules.ts";
import { holderOutsideBox } from "./box-watcher.ts";
import type { DeclaredField } from "./declaration.ts";
import { type Diffusion, diffuser } from "./diffusion.ts";
import { secreter } from "./secretion.ts";

interface Reaction {
  readonly rate: Expression | undefined;
  readonly place: Place;
}

/** The fields' names follow these. CellType is the TypeId. */
const OF_SITE = ["CellType", "x", "y", "z"];

export function readReaction(data: Section, fields: readonly DeclaredField[]): Reaction {
  const { text, place = data.place } = data.text("AdditionalTerm") ?? {};
  const names = [...OF_SITE, ...fields.map(({ name }) => name)];
  return { rate: text ? parseExpression(text, place, names) : undefined, place };
}

/** Writes R of every site, from the present values of the fields. */
function evaluate(
  { lattice: { grid, rules } }: PottsState,
  rate: Expression,
  inputs: readonly Float64Array[],
  siteTypes: Uint8Array,
  out: Float64Array,
): void {
  const values = new Float64Array(OF_SITE.length + inputs.length);
  const typeIds = Uint8Array.from(rules.types, ({ id }) => id);
  const [width, height] = grid.size;
  for (let row = 0; row < grid.rowStarts.length; row++) {
    values[2] = row % height;
    values[3] = Math.floor(row / height);
    for (let x = 0, site = grid.rowStarts[row]; x < width; x++, site++) {
      values[0] = typeIds[siteTypes[site]];
      values[1] = x;
      for (let i = 0; i < inputs.length; i++) values[OF_SITE.length + i] = inputs[i][site];
      out[site] = rate(values);
    }
  }
}

function addScaled(values: Float64Array, increments: Float64Array, factor: number): void {
  for (let i = 0; i < values.length; i++) values[i] += factor * increments[i];
}

/** As in CompuCell3D, all the shares of the secretion come first, and then the substeps, in which all fields move together. */
export function stepReactions(state: PottsState, reactions: readonly (Diffusion & Reaction)[], substeps: number): void {
  const { fields } = state;
  const siteTypes = fields.siteTypes();
  const parts = reactions.map((reaction) => {
    const field = fields.named(reaction.field);
    const hold = reaction.isBoxed ? holderOutsideBox(state, field) : undefined;
    const secrete = reaction.secretion && secreter(state, field, reaction.secretion, siteTypes, 1 / substeps);
    for (let i = 0; secrete && i < substeps; i++) secrete();
    hold?.();
    return {
      ...reaction,
      field,
      hold,
      diffuse: diffuser(state, reaction, siteTypes),
      increments: fields.scratch(`reaction of ${field.name}`),
    };
  });
  for (let i = 0; i < substeps; i++) {
    const inputs = parts.map(({ field }) => field.values);
    for (const { rate, increments } of parts) if (rate) evaluate(state, rate, inputs, siteTypes, increments);
    for (const { field, rate, increments, diffuse, hold } of parts) {
      diffuse();
      if (rate) addScaled(field.values, increments, 1 / substeps);
      hold?.();
    }
  }
  const broken = parts.find(({ field }) => !Number.isFinite(field.total()));
  if (!broken) return;
  const problem = `${broken.field.name} is no longer finite at step ${state.step}`;
  throw new InputError(broken.place, problem, "Slow the reactions: a forward Euler step cannot follow them.");
}
