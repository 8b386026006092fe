import {
  add,
  asFloat64,
  atomsOf,
  boxCentre,
  compileSelection,
  dot,
  type Frame,
  type Header,
  InputError,
  latticeVectors,
  objectCount,
  orthogonalBox,
  periodicAxes,
  positionsOf,
  reciprocalVectors,
  requireColumn,
  scale,
  stuntDoublesOf,
  subtract,
  sum,
  type Vec3,
  vectorAt,
} from "@simpipe/core";
import { groupFinder, massesOf, warnOfUnknownMasses } from "./groups.ts";
import { translated } from "./move.ts";
import { type Transform, withColumns } from "./transform.ts";
import { makingWhole, shiftsIntoBox, withGroupsShifted } from "./whole.ts";

/**
 * The mean of fractions of a period, with `shares` that add up to 1. Their mean on a circle says where they gather, and
 * the result is the plain mean of their images nearest to that. Undefined if they fill the period evenly, as a slab does
 * along its plane: N random points give a resultant of about 1/√N.
 */
function periodicMean(fractions: Float64Array, shares: Float64Array): number | undefined {
  const sine = sum(fractions.map((s, n) => shares[n] * Math.sin(2 * Math.PI * s)));
  const cosine = sum(fractions.map((s, n) => shares[n] * Math.cos(2 * Math.PI * s)));
  const noise = Math.sqrt(sum(shares.map((share) => share * share)));
  if (Math.hypot(sine, cosine) < Math.min(0.3, Math.max(0.05, 3 * noise))) return undefined;
  const gathering = Math.atan2(sine, cosine) / (2 * Math.PI);
  const plainMean = sum(fractions.map((s, n) => shares[n] * s));
  const mean = sum(fractions.map((s, n) => shares[n] * (s - Math.round(s - gathering))));
  return mean + Math.round(plainMean - mean);
}

/** Along an axis that the points fill evenly, it is the middle of the box. */
function centreOfMass(header: Header, frame: Frame, positions: Float64Array, shares: Float64Array): Vec3 {
  const box = frame.box ?? orthogonalBox(1, 1, 1);
  const periodic = periodicAxes(header, frame);
  const parts = reciprocalVectors(box).map((reciprocal, axis) => {
    const fractions = shares.map((_, n) => dot(reciprocal, vectorAt(positions, n)));
    const mean = periodic[axis] ? periodicMean(fractions, shares) : sum(fractions.map((s, n) => shares[n] * s));
    return scale(latticeVectors(box)[axis], mean ?? dot(reciprocal, boxCentre(frame)));
  });
  return parts.reduce(add);
}

/** The mean position of a frame's objects, wherever faces cut them apart. */
export function periodicCentroid(header: Header, frame: Frame): Vec3 {
  const count = objectCount(frame);
  const shares = new Float64Array(count).fill(1 / count);
  return centreOfMass(header, frame, asFloat64(requireColumn(frame, "position")), shares);
}

const PLACE = { file: "--center" };

/** Gives a selection's centre of mass in each frame, wherever faces cut it, or undefined while it is empty. */
export function centreFinder(header: Header, text: string): (frame: Frame) => Vec3 | undefined {
  const { select } = compileSelection(text, header, PLACE);
  let hasWarned = false;

  function sharesOf(masses: Float64Array): Float64Array {
    const total = sum(masses);
    if (total > 0) return masses.map((mass) => mass / total);
    if (!hasWarned && header.model === "md") warnOfUnknownMasses(PLACE.file);
    hasWarned = true;
    return masses.fill(1 / masses.length);
  }

  return (frame) => {
    const all = stuntDoublesOf(header.topology, frame);
    const atoms = atomsOf(all, select(frame));
    if (atoms.length === 0) return undefined;
    return centreOfMass(header, frame, positionsOf(all, frame, atoms), sharesOf(massesOf(all, frame, atoms)));
  };
}

/** Shifts everything so that the selection's centre of mass is in the middle of the box, with its molecules around it. */
export function centring(text: string, first: Frame): Transform {
  return (header) => {
    const { select } = compileSelection(text, header, PLACE);
    const centreOf = centreFinder(header, text);
    const moleculesOf = groupFinder(header, "molecules");
    const mend = makingWhole(header);

    function apply(frame: Frame): Frame {
      const centre = centreOf(frame);
      if (!centre)
        throw new InputError(PLACE, `it selects nothing at time ${frame.time}`, "Select what every frame has.");
      const molecules = moleculesOf(frame);
      const { all, group } = molecules;
      const moved = translated(frame, subtract(boxCentre(frame), centre));
      if (!periodicAxes(header, frame).includes(true)) return moved;

      const whole = mend.apply(moved);
      const { position } = withGroupsShifted(
        whole,
        molecules,
        shiftsIntoBox(header, whole, molecules, boxCentre(frame)),
      ).columns;
      const isTouched = new Uint8Array(molecules.count);
      for (const index of select(frame)) isTouched[group[all.object[index]]] = 1;
      for (let row = 0; row < group.length; row++) {
        if (!isTouched[group[row]]) position.set(vectorAt(moved.columns.position, row), 3 * row);
      }
      return withColumns(moved, { position });
    }
    // A molecule that strays from the others is gathered with a jump across the box, which time correlations must undo.
    const { all, group } = moleculesOf(first);
    const gathered = new Set(select(first).map((index) => group[all.object[index]]));
    const mayJump = gathered.size > 1 && periodicAxes(header, first).includes(true);
    return { header: mayJump ? { ...header, wrapped: true } : header, apply };
  };
}
