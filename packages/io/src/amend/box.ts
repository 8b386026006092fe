import { type Box, type Frame, quote, type Trajectory, tryNumber, UsageError, ZERO } from "@simpipe/core";
import { boxOfCell, cosineOfDegrees } from "../formats/unit-cell.ts";

function parseBox(text: string): Box {
  const numbers = text.split(",").map((field) => tryNumber(field.trim()) ?? Number.NaN);
  const [a, b = a, c = a, ...angles] = numbers;
  const [alpha = 0, beta = 0, gamma = 0] = angles.map(cosineOfDegrees);
  const isValid =
    [1, 3, 6].includes(numbers.length) && numbers.every((value) => value > 0) && angles.every((angle) => angle < 180);
  const box = isValid && boxOfCell({ lengths: [a, b, c], cosines: [alpha, beta, gamma] });
  if (box) return box;
  throw new UsageError(`--box ${quote(text)} is no box`, "Give A, or A,B,C, or A,B,C,α,β,γ with angles in degrees.");
}

/** The box starts at the origin and repeats. Positions may be wrapped into it, and unwrapping harms none that are not. */
export function withBox(trajectory: Trajectory, text: string): Trajectory {
  const box = parseBox(text);
  async function* frames(): AsyncGenerator<Frame> {
    for await (const frame of trajectory.frames) {
      if (frame.box) throw new UsageError(`${trajectory.name} has a box of its own`, "Leave out --box.");
      yield { ...frame, box, origin: ZERO };
    }
  }
  return { ...trajectory, header: { ...trajectory.header, periodic: undefined, wrapped: true }, frames: frames() };
}
