import {
  add,
  ellipsoidResistance,
  KCAL_FS_PER_A3_PER_POISE,
  NO_ROTATION,
  quote,
  RunError,
  rotate,
  scale,
  subtract,
  type Tensor6,
  UNIT_VECTORS,
} from "@simpipe/core";
import type { HydroProperties } from "@simpipe/io";
import type { Body, Part } from "./body.ts";
import { findModel, type HydroModel, MOST_BEADS, roughShell, suitableModel } from "./models.ts";

export interface HydroOptions {
  /** BeadModel (or AtomicBead) or RoughShell. Absent: the shell only for a body of several parts with an ellipsoid. */
  readonly model?: string;
  /** In poise. */
  readonly viscosity?: number;
  /** In K. */
  readonly temperature?: number;
  /** The spacing of the finest rough shell's beads, in Å. Absent: by the body's area. */
  readonly beadSize?: number;
}

export const DEFAULT_VISCOSITY = 0.01;
export const DEFAULT_TEMPERATURE = 300;

function modelFor(body: Body, { model }: HydroOptions): HydroModel {
  if (body.parts.length === 0)
    throw new RunError(`${quote(body.name)} has no atom with a size`, "Give one a Lennard-Jones σ.");
  if (body.parts.length > MOST_BEADS) {
    throw new RunError(
      `${quote(body.name)} has more than ${MOST_BEADS} atoms`,
      "Use a coarser body, such as a bead for each residue.",
    );
  }
  return model === undefined ? suitableModel(body) : findModel(model);
}

/** The beads that stand in for the body. A rough shell gives its finest. */
export function beadsOf(body: Body, options: HydroOptions = {}): readonly Part[] {
  return modelFor(body, options).beads(body, options.beadSize);
}

/** A lone sphere or ellipsoid has Stokes's or Perrin's exact answer, unless the shell is asked for by name. */
export async function hydroProperties(body: Body, options: HydroOptions = {}): Promise<HydroProperties> {
  const { viscosity = DEFAULT_VISCOSITY, temperature = DEFAULT_TEMPERATURE, beadSize } = options;
  const model = modelFor(body, options);
  const { propertiesOf, turned } = await import("./tensors.ts");
  // Far from the body, the drag against turning would be a small difference of large numbers.
  const middle = scale(body.parts.map(({ centre }) => centre).reduce(add), 1 / body.parts.length);
  const parts = body.parts.map((part) => ({ ...part, centre: subtract(part.centre, middle) }));

  function exact({ radius, spheroid }: Part): Tensor6 {
    const axes = UNIT_VECTORS.map((axis) => rotate(spheroid?.orientation ?? NO_ROTATION, axis));
    return turned(ellipsoidResistance(spheroid?.axial ?? radius, radius, viscosity).resistanceTensor, axes);
  }
  function modelled(): Tensor6 {
    const drag = viscosity * KCAL_FS_PER_A3_PER_POISE;
    return model.resistance({ ...body, parts }, beadSize).map((row) => row.map((value) => drag * value));
  }
  const isExact = parts.length === 1 && (options.model === undefined || model !== roughShell);
  return { name: body.name, viscosity, ...propertiesOf(isExact ? exact(parts[0]) : modelled(), middle, temperature) };
}
