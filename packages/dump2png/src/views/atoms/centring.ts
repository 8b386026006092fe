import {
  add,
  compileSelection,
  dot,
  type Frame,
  type Header,
  latticeVectors,
  mean,
  orthogonalBox,
  periodicAxes,
  positionsOf,
  reciprocalVectors,
  scale,
  stuntDoublesOf,
  type Vec3,
  vectorAt,
} from "@simpipe/core";

/** The mean of fractions of a period, taken on a circle, so that a group across the box's face counts as one. */
function circularMean(fractions: Float64Array): number {
  const [sine, cosine] = [Math.sin, Math.cos].map((wave) => mean(fractions.map((s) => wave(2 * Math.PI * s))));
  return Math.atan2(sine, cosine) / (2 * Math.PI);
}

/** Gives the middle of a selection in each frame, or undefined while it is empty. */
export function middleFinder(header: Header, text: string): (frame: Frame) => Vec3 | undefined {
  const { select } = compileSelection(text, header, { file: "--center" });
  return (frame) => {
    const positions = positionsOf(stuntDoublesOf(header.topology, frame), frame, select(frame));
    if (positions.length === 0) return undefined;
    const box = frame.box ?? orthogonalBox(1, 1, 1);
    const periodic = periodicAxes(header, frame);
    const parts = reciprocalVectors(box).map((reciprocal, axis) => {
      const fractions = new Float64Array(positions.length / 3).map((_, n) => dot(reciprocal, vectorAt(positions, n)));
      return scale(latticeVectors(box)[axis], periodic[axis] ? circularMean(fractions) : mean(fractions));
    });
    return parts.reduce(add);
  };
}
