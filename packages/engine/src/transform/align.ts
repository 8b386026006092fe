import { rotated, type Transform, translated } from "@simpipe/analysis";
import {
  atomsOf,
  compileSelection,
  type Frame,
  type Header,
  InputError,
  isSameColumn,
  objectCount,
  positionsOf,
  stuntDoublesOf,
  subtract,
  type Vec3,
  vectorAt,
  warn,
  weightedMean,
} from "@simpipe/core";
import type { Eigensolver } from "../models/md/matrices.ts";
import { bestFit } from "../models/md/restraints/best-fit.ts";

export interface Reference {
  readonly name: string;
  readonly header: Header;
  readonly frame: Frame;
}

const PLACE = { file: "--align" };

function selectedAtoms(text: string, { header, frame }: Reference): Int32Array {
  return atomsOf(stuntDoublesOf(header.topology, frame), compileSelection(text, header, PLACE).select(frame));
}

function shapeOf(header: Header, frame: Frame, atoms: Int32Array): { centre: Vec3; offsets: Vec3[] } {
  const positions = positionsOf(stuntDoublesOf(header.topology, frame), frame, atoms);
  const points = Array.from(atoms, (_, n) => vectorAt(positions, n));
  const centre = weightedMean(
    points,
    points.map(() => 1),
  );
  return { centre, offsets: points.map((point) => subtract(point, centre)) };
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

/**
 * Turns and shifts each frame so that Σ |rₙ − referenceₙ|² over the atoms that are selected in `first` is least.
 * The box stays as it was, since formats that store lengths and angles would turn the atoms back with it. So it no longer
 * describes the periodic images, and the header says that nothing repeats.
 */
export function aligning(text: string, first: Reference, reference: Reference, solve: Eigensolver): Transform {
  return (header) => {
    const atoms = selectedAtoms(text, first);
    const referenceAtoms = selectedAtoms(text, reference);
    checkComparable(first, reference, atoms.length, referenceAtoms.length);
    const target = shapeOf(reference.header, reference.frame, referenceAtoms);
    function apply(frame: Frame): Frame {
      if (objectCount(frame) !== objectCount(first.frame) || !isSameColumn(frame.columns.id, first.frame.columns.id)) {
        throw new InputError(
          PLACE,
          `the objects change at time ${frame.time}`,
          "Align before a selection that changes.",
        );
      }
      const { centre, offsets } = shapeOf(header, frame, atoms);
      const turned = rotated(frame, bestFit(offsets, target.offsets, solve), centre);
      return { ...translated(turned, target.centre), box: frame.box, origin: frame.origin };
    }
    return { header: { ...header, periodic: [false, false, false], wrapped: false }, apply };
  };
}
