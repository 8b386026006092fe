// A boundary condition is a rule for the ghost site just outside the edge.
import type { Grid } from "../grid.ts";
import { checkHexagonalPeriod } from "../input/potts-element.ts";
import { indexOfName, type Section } from "../input/section.ts";
import type { Rules } from "../rules.ts";

/** ghost = kept·(the value at the edge) + added */
export interface Edge {
  readonly kept: number;
  readonly added: number;
}

/** For each axis, "periodic" or its low and high edge. */
export type Boundaries = readonly ("periodic" | readonly Edge[])[];

const CLOSED: readonly Edge[] = [
  { kept: 1, added: 0 },
  { kept: 1, added: 0 },
];
const AXES = ["X", "Y", "Z"];
const SIDES = ["Min", "Max"];

/** An edge that the plane leaves out has no flux. `spacing` is the distance between sites. */
function readPlane(plane: Section, spacing: number): Boundaries[number] {
  const edges = [...CLOSED];
  for (const kind of ["ConstantValue", "ConstantDerivative"]) {
    for (const entry of plane.children(kind)) {
      const side = indexOfName(entry.label("PlanePosition"), SIDES, "PlanePosition");
      const value = entry.under(SIDES[side]).requiredNumber("Value");
      const rise = (side === 0 ? -value : value) * spacing;
      edges[side] = kind === "ConstantValue" ? { kept: 0, added: value } : { kept: 1, added: rise };
    }
  }
  return plane.child("Periodic").element ? "periodic" : edges;
}

export function latticeBoundaries({ periodic }: Rules): Boundaries {
  return periodic.map((wraps) => (wraps ? "periodic" : CLOSED));
}

/** Without the element a field follows the cells' boundaries. With it, an axis that it leaves out is periodic. */
export function readBoundaries(conditions: Section, rules: Rules, spacing: number): Boundaries {
  const boundaries: Boundaries[number][] = latticeBoundaries(rules).map((usual) =>
    conditions.element ? "periodic" : usual,
  );
  for (const plane of conditions.children("Plane")) {
    const axis = indexOfName(plane.label("Axis"), AXES, "Axis");
    boundaries[axis] = readPlane(plane.under(AXES[axis]), spacing);
  }
  for (const axis of [1, 2]) if (boundaries[axis] === "periodic") checkHexagonalPeriod(rules, axis, conditions.place);
  return boundaries;
}

/** For the sites' types: a ghost has the type of the site that it mirrors. */
export function mirrored(boundaries: Boundaries): Boundaries {
  return boundaries.map((boundary) => (boundary === "periodic" ? boundary : CLOSED));
}

export function fillGhosts(values: Float64Array | Uint8Array, grid: Grid, boundaries: Boundaries): void {
  const { size, stride, rowStarts } = grid;
  for (const axis of grid.axes) {
    const boundary = boundaries[axis];
    const [u, v] = axis === 0 ? [1, 2] : [0, 3 - axis];
    const step = stride[axis];
    const across = (size[axis] - 1) * step;
    const shift = boundary === "periodic" ? across : 0;
    const [low, high] = boundary === "periodic" ? CLOSED : boundary;
    for (let j = 0; j < size[v]; j++) {
      for (let i = 0, site = rowStarts[0] + j * stride[v]; i < size[u]; i++, site += stride[u]) {
        values[site - step] = low.kept * values[site + shift] + low.added;
        values[site + across + step] = high.kept * values[site + across - shift] + high.added;
      }
    }
  }
}
