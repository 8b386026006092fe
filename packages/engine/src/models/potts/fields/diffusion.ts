import type { PottsState } from "../rules.ts";
import { type Boundaries, fillGhosts, mirrored } from "./boundaries.ts";
import { holderOutsideBox } from "./box-watcher.ts";
import { hexagonalStencil } from "./hexagonal.ts";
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
  /** It acts only within the BoxWatcher's box. */
  readonly isBoxed: boolean;
}

function isUniform({ rates, decays }: Diffusion): boolean {
  return rates.every((rate) => rate === rates[0]) && decays.every((decay) => decay === decays[0]);
}

/** Prepares for any number of substeps while the cells stay where they are. `siteTypes` may be absent if the field is uniform. */
export function diffuser(state: PottsState, diffusion: Diffusion, siteTypes?: Uint8Array): () => void {
  const { fields, lattice } = state;
  const { kernel, grid, tables } = lattice;
  const { rates, decays, boundaries } = diffusion;
  const field = fields.named(diffusion.field);
  const types = isUniform(diffusion) ? undefined : siteTypes;
  const rows = rates.flatMap((own, type) => [
    ...rates.map((other) => own && other && (own + other) / 2),
    1 - decays[type],
  ]);
  const table = tables.f64(`diffusion of ${field.name}`, rows);
  const [a, b = 0, c = 0] = grid.axes.map((axis) => grid.stride[axis]);
  const onSquares = (from: Float64Array, to: Float64Array): void => {
    fillGhosts(from, grid, boundaries);
    if (types) {
      fillGhosts(types, grid, mirrored(boundaries));
      kernel.diffuseByType(from.byteOffset, to.byteOffset, a, b, c, types.byteOffset, table.byteOffset, rates.length);
    } else kernel.diffuseEvenly(from.byteOffset, to.byteOffset, a, b, c, rates[0], 1 - decays[0]);
  };
  const stencil = grid.hexagonal ? hexagonalStencil(state, boundaries, table, types) : onSquares;
  return () => fields.advance(field, stencil);
}

export function stepField(state: PottsState, diffusion: Diffusion, prepare = diffuser): void {
  const { fields } = state;
  const { substeps, secretion, secretes, isBoxed } = diffusion;
  const field = fields.named(diffusion.field);
  const siteTypes = secretion || !isUniform(diffusion) ? fields.siteTypes() : undefined;
  const isSpread = secretes === "spread" && substeps > 0;
  const secrete = secretion && siteTypes && secreter(state, field, secretion, siteTypes, isSpread ? 1 / substeps : 1);
  const substep = prepare(state, diffusion, siteTypes);
  const hold = isBoxed ? holderOutsideBox(state, field) : undefined;
  if (!isSpread) secrete?.();
  hold?.();
  for (let i = 0; i < substeps; i++) {
    substep();
    if (isSpread) secrete?.();
    hold?.();
  }
}
