import type { PottsState } from "../rules.ts";
import { type Boundaries, fillGhosts, mirrored } from "./boundaries.ts";
import { type Secretion, secreter } from "./secretion.ts";

/** What a solver does to one field in a step. */
export interface Diffusion {
  readonly field: string;
  readonly substeps: number;
  /** D·Δt/Δx² in a substep, by type. Between two sites the mean holds, unless either is 0. */
  readonly rates: readonly number[];
  /** The fraction that decays in a substep, by type. */
  readonly decays: readonly number[];
  readonly boundaries: Boundaries;
  readonly secretion: Secretion | undefined;
  /** Once before the substeps, or an equal share after each. */
  readonly secretes: "first" | "spread";
}

function isUniform({ rates, decays }: Diffusion): boolean {
  return rates.every((rate) => rate === rates[0]) && decays.every((decay) => decay === decays[0]);
}

/** One substep, from pointer to pointer. `siteTypes` is absent where the type makes no difference. */
function stencil(state: PottsState, diffusion: Diffusion, siteTypes?: Uint8Array): (from: number, to: number) => void {
  const { kernel, grid } = state.lattice;
  const { rates, decays, boundaries } = diffusion;
  const [a, b = 0, c = 0] = grid.axes.map((axis) => grid.stride[axis]);
  if (!siteTypes) return (from, to) => kernel.diffuseEvenly(from, to, a, b, c, rates[0], 1 - decays[0]);
  fillGhosts(siteTypes, grid, mirrored(boundaries));
  const rows = rates.flatMap((own, type) => [
    ...rates.map((other) => own && other && (own + other) / 2),
    1 - decays[type],
  ]);
  const table = state.fields.table("diffusion", rows);
  return (from, to) => kernel.diffuseByType(from, to, a, b, c, siteTypes.byteOffset, table, rates.length);
}

export function stepField(state: PottsState, diffusion: Diffusion): void {
  const { fields, lattice } = state;
  const { substeps, secretion, secretes, boundaries } = diffusion;
  const field = fields.named(diffusion.field);
  const uniform = isUniform(diffusion);
  const siteTypes = secretion || !uniform ? fields.siteTypes() : undefined;
  const isSpread = secretes === "spread" && substeps > 0;
  const secrete = secretion && siteTypes && secreter(state, field, secretion, siteTypes, isSpread ? 1 / substeps : 1);
  const substep = stencil(state, diffusion, uniform ? undefined : siteTypes);
  if (!isSpread) secrete?.();
  for (let i = 0; i < substeps; i++) {
    fillGhosts(field.values, lattice.grid, boundaries);
    fields.advance(field, substep);
    if (isSpread) secrete?.();
  }
}
