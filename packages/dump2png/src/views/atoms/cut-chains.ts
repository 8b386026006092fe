// GROMACS and others wrap atom by atom, which scatters pieces of a protein over the faces of the box.
import { wrappingGroups } from "@simpipe/analysis";
import {
  type Frame,
  type Header,
  holdingBonds,
  moleculeNumbers,
  nearestImageOf,
  periodicAxes,
  polymerBonds,
  requireColumn,
  stuntDoublesOf,
  subtract,
  vectorAt,
} from "@simpipe/core";

/** In Å: far less than any side of a box. */
const ROUNDING = 0.01;

/** The molecules among `chains` of which a bond runs across a face. */
function cutChains(header: Header, frame: Frame, chains: ReadonlySet<number>): Set<number> {
  const all = stuntDoublesOf(header.topology, frame);
  const molecule = moleculeNumbers(all, frame);
  const bonds = holdingBonds(all, frame);
  const position = requireColumn(frame, "position");
  const toNearestImage = nearestImageOf(header, frame);
  const cut = new Set<number>();
  const isCutBetween = (a: number, b: number): boolean => {
    const stored = subtract(vectorAt(position, all.object[a]), vectorAt(position, all.object[b]));
    const nearest = [...stored];
    toNearestImage(nearest);
    return nearest.some((value, axis) => Math.abs(value - stored[axis]) > ROUNDING);
  };
  for (let k = 0; k < bonds.length; k += 2) {
    const own = molecule[bonds[k]];
    if (chains.has(own) && isCutBetween(bonds[k], bonds[k + 1])) cut.add(own);
  }
  // Without listed bonds, a residue holds together by the order of its atoms.
  for (let atom = 1; atom < all.count; atom++) {
    const isInResidue = chains.has(molecule[atom]) && all.molecule[atom] === all.molecule[atom - 1];
    if (isInResidue && isCutBetween(atom - 1, atom)) cut.add(molecule[atom]);
  }
  return cut;
}

/** Puts each chain of amino acids or nucleotides that a face cuts into the box, whole. Nothing else moves. */
export function chainMender(header: Header): (frame: Frame) => Frame {
  const wrap = wrappingGroups("molecules")(header).apply;
  let backbone: number[] | undefined;
  return (frame) => {
    const { hierarchy, components } = header.topology;
    if (!hierarchy || components.length === 0 || !header.wrapped) return frame;
    const all = stuntDoublesOf(header.topology, frame);
    backbone ??= polymerBonds(all);
    if (backbone.length === 0 || !periodicAxes(header, frame).includes(true)) return frame;
    const molecule = moleculeNumbers(all, frame);
    const cut = cutChains(header, frame, new Set(backbone.map((atom) => molecule[atom])));
    if (cut.size === 0) return frame;
    const whole = wrap(frame).columns.position;
    const position = frame.columns.position.slice();
    for (const [atom, row] of all.object.entries()) {
      if (cut.has(molecule[atom])) position.set(vectorAt(whole, row), 3 * row);
    }
    return { ...frame, columns: { ...frame.columns, position } };
  };
}
