import {
  boxCentre,
  boxWidths,
  closedBox,
  type Frame,
  type Header,
  moleculeNumbers,
  periodicAxes,
  pickRows,
  positionsOf,
  subtract,
  type Vec3,
  wrapperOf,
} from "@simpipe/core";
import type { VisibleAtoms } from "./visible-atoms.ts";

/** Each molecule's middle, or NaN for one that is wider than `widest`. Molecules are numbered below `count`. */
function moleculeMiddles(positions: Float64Array, molecule: Int32Array, count: number, widest: number): Float64Array {
  const low = new Float64Array(3 * count).fill(Infinity);
  const high = new Float64Array(3 * count).fill(-Infinity);
  for (let n = 0; n < molecule.length; n++) {
    for (let axis = 0, at = 3 * molecule[n]; axis < 3; axis++, at++) {
      low[at] = Math.min(low[at], positions[3 * n + axis]);
      high[at] = Math.max(high[at], positions[3 * n + axis]);
    }
  }
  for (let at = 0; at < low.length; at++) low[at] = high[at] - low[at] > widest ? Number.NaN : (low[at] + high[at]) / 2;
  return low;
}

/** Moves each molecule, whole, to the image whose middle is in the box. One that outgrows the box goes atom by atom. */
function wrapMolecules(positions: Float64Array, { all, shown }: VisibleAtoms, header: Header, frame: Frame): void {
  const box = closedBox(header, frame);
  const wrap = wrapperOf(box);
  const centre = boxCentre(frame);
  const molecule = pickRows(moleculeNumbers(all, frame), shown);
  const middles = moleculeMiddles(positions, molecule, all.count, Math.min(...boxWidths(box)));
  const anchor = new Float64Array(3);
  const wrapped = new Float64Array(3);
  for (let n = 0; n < shown.length; n++) {
    const at = 3 * molecule[n];
    const isWhole = !Number.isNaN(middles[at] + middles[at + 1] + middles[at + 2]);
    for (let axis = 0; axis < 3; axis++) {
      anchor[axis] = (isWhole ? middles[at + axis] : positions[3 * n + axis]) - centre[axis];
      wrapped[axis] = anchor[axis];
    }
    wrap(wrapped);
    for (let axis = 0; axis < 3; axis++) positions[3 * n + axis] += wrapped[axis] - anchor[axis];
  }
}

/** Where the visible atoms are drawn, three numbers each. The point `middle` is brought to the centre of the box. */
export function placeAtoms(
  visible: VisibleAtoms,
  header: Header,
  frame: Frame,
  wraps: boolean,
  middle?: Vec3,
): Float64Array {
  const positions = positionsOf(visible.all, frame, visible.shown);
  if (middle) {
    const shift = subtract(boxCentre(frame), middle);
    for (let i = 0; i < positions.length; i++) positions[i] += shift[i % 3];
  }
  const isInBox = header.wrapped && !middle;
  if (wraps && !isInBox && periodicAxes(header, frame).includes(true)) wrapMolecules(positions, visible, header, frame);
  return positions;
}
