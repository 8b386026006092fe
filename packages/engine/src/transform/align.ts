import { centred, centreOf, rotated, type Transform, wholePositionFinder } from "@simpipe/analysis";
import {
  atomsOf,
  bestFit,
  boxWidths,
  compileSelection,
  type Frame,
  type Header,
  InputError,
  isSameColumn,
  norm,
  objectCount,
  outerProductSum,
  periodicAxes,
  positionsOf,
  requireColumn,
  stuntDoublesOf,
  subtract,
  type Vec3,
  vectorAt,
  warn,
} from "@simpipe/core";

export interface Reference {
  readonly name: string;
  readonly header: Header;
  readonly frame: Frame;
}

const PLACE = { file: "--align" };
const CUT = "a face of the box cuts the selection, which spoils the fit";

function selectedAtoms(text: string, { header, frame }: Reference): Int32Array {
  return atomsOf(stuntDoublesOf(header.topology, frame), compileSelection(text, header, PLACE).select(frame));
}

function shapeOf(header: Header, frame: Frame, atoms: Int32Array): { centre: Vec3; offsets: Float64Array } {
  const positions = positionsOf(stuntDoublesOf(header.topology, frame), frame, atoms);
  const weights = new Float64Array(atoms.length).fill(1);
  return { centre: centreOf(positions, weights), offsets: centred(positions, weights) };
}

function checkComparable(own: Reference, reference: Reference, atoms: number, referenceAtoms: number): void {
  if (atoms < 3)
    throw new InputError(PLACE, `it selects ${atoms} atoms, which fix no orientation`, "Select three or more.");
  if (atoms !== referenceAtoms) {
    const problem = `it selects ${atoms} atoms of ${own.name}, but ${referenceAtoms} of ${reference.name}`;
    throw new InputError(PLACE, problem, "Select the same atoms in both, in the same order.");
  }
  const [unit, referenceUnit] = [own, reference].map(({ header }) => header.units.length);
  if (unit === referenceUnit) return;
  const problem = `${own.name} is in ${unit ?? "an unknown unit"}, and ${reference.name} in ${referenceUnit ?? "an unknown unit"}`;
  if (unit && referenceUnit) throw new InputError(PLACE, problem, "Use a reference in the same unit.");
  warn(`--align: ${problem}. They are taken to be the same.`);
}

/** A fit to the pieces of a molecule is no fit to the molecule. */
function cutWatcher(header: Header, atoms: Int32Array, tell: (frame: Frame) => void): (frame: Frame) => void {
  const wholePositionsOf = wholePositionFinder(header);
  let isWatching = header.wrapped === true;
  return (frame) => {
    if (!isWatching || !frame.box || !periodicAxes(header, frame).includes(true)) return;
    const whole = wholePositionsOf(frame, atoms);
    const given = positionsOf(stuntDoublesOf(header.topology, frame), frame, atoms);
    const shiftOf = (n: number): Vec3 => subtract(vectorAt(whole, n), vectorAt(given, n));
    const halfWidth = Math.min(...boxWidths(frame.box)) / 2;
    const firstShift = shiftOf(0);
    isWatching = atoms.every((_, n) => norm(subtract(shiftOf(n), firstShift)) < halfWidth);
    if (!isWatching) tell(frame);
  };
}

function warnOfCutReference({ name, header, frame }: Reference, atoms: Int32Array): void {
  const tell = (): void => warn(`--reference: in ${name} ${CUT}. Mend that file with simpipe transform --whole.`);
  cutWatcher(header, atoms, tell)(frame);
}

/**
 * Turns and shifts each frame so that Σ |rₙ − referenceₙ|² over the atoms that are selected in `first` is least.
 * The box stays as it was, since formats that store lengths and angles would turn the atoms back with it. So it no longer
 * describes the periodic images, and the header says that nothing repeats.
 */
export function aligning(text: string, first: Reference, reference: Reference): Transform {
  return (header) => {
    const atoms = selectedAtoms(text, first);
    const referenceAtoms = selectedAtoms(text, reference);
    checkComparable(first, reference, atoms.length, referenceAtoms.length);
    const target = shapeOf(reference.header, reference.frame, referenceAtoms);
    if (reference !== first) warnOfCutReference(reference, referenceAtoms);
    const warnIfCut = cutWatcher(header, atoms, ({ time }) =>
      warn(`--align: at time ${time} ${CUT}. Put --whole before it.`),
    );
    function apply(frame: Frame): Frame {
      if (objectCount(frame) !== objectCount(first.frame) || !isSameColumn(frame.columns.id, first.frame.columns.id)) {
        throw new InputError(
          PLACE,
          `the objects change at time ${frame.time}`,
          "Align before a selection that changes.",
        );
      }
      // All positions are needed, so they are unpacked once and not first in part.
      requireColumn(frame, "position");
      warnIfCut(frame);
      const { centre, offsets } = shapeOf(header, frame, atoms);
      const { turn } = bestFit(outerProductSum(offsets, target.offsets), header.dimensions);
      return { ...rotated(frame, turn, centre, target.centre), box: frame.box, origin: frame.origin };
    }
    return { header: { ...header, periodic: [false, false, false], wrapped: false }, apply };
  };
}
