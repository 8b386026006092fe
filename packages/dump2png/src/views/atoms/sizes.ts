import {
  type AtomType,
  type Frame,
  type Header,
  requireColumn,
  type StuntDoubleKind,
  type StuntDoubles,
} from "@simpipe/core";
import { elementRadius, formsBonds } from "./elements.ts";
import { kindAt, type VisibleAtoms } from "./visible-atoms.ts";

const SPACING_SAMPLES = 33;

/** The median distance to the nearest neighbour, over a few objects: the size of those whose source gives none. */
export function typicalSpacing(frame: Frame): number {
  const position = requireColumn(frame, "position");
  const stride = 3 * Math.ceil(position.length / 3 / SPACING_SAMPLES);
  const nearest: number[] = [];
  for (let i = 0; i < position.length; i += stride) {
    let least = Infinity;
    for (let j = 0; j < position.length; j += 3) {
      let squared = 0;
      for (let axis = 0; axis < 3; axis++) squared += (position[j + axis] - position[i + axis]) ** 2;
      if (squared > 0 && squared < least) least = squared;
    }
    if (least < Infinity) nearest.push(Math.sqrt(least));
  }
  return nearest.sort((a, b) => a - b)[nearest.length >> 1] ?? 1;
}

/** Whether the tables of the elements apply, which are in Å. */
function isChemical({ units }: Header, type: AtomType): boolean {
  return type.element !== "X" && (units.length ?? "Å") === "Å";
}

export function isBondFormer(header: Header, type: AtomType): boolean {
  return isChemical(header, type) && formsBonds(type.element);
}

/** A lone atom has its force field's size. Within a molecule that size would bury the hydrogens. */
function kindRadius(
  header: Header,
  all: StuntDoubles,
  { atomType, template }: StuntDoubleKind,
  spacing: number,
): number {
  if (atomType < 0) return 0;
  const type = all.topology.atomTypes[atomType];
  if (type.ellipsoid) return type.ellipsoid.width / 2;
  const isLone = (template?.atoms.length ?? 1) === 1;
  if (type.radius && (isLone || !isChemical(header, type))) return type.radius;
  return isChemical(header, type) ? elementRadius(type.element) : spacing / 2;
}

/** The radius of each visible atom as a space-filling sphere; 0 for a rigid body. A `radius` column wins. */
export function radiiOf(visible: VisibleAtoms, header: Header, frame: Frame, spacing: number): Float64Array {
  const { all, shown } = visible;
  const { radius } = frame.columns;
  const byKind = all.kinds.map((kind) => kindRadius(header, all, kind, spacing));
  const radii = new Float64Array(shown.length);
  for (let n = 0; n < shown.length; n++) {
    radii[n] = radius && kindAt(visible, n).atomType >= 0 ? radius[all.object[shown[n]]] : byKind[all.kind[shown[n]]];
  }
  return radii;
}
