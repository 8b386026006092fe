import {
  type Box,
  bodyAxisOf,
  type Column,
  compileSelection,
  conjugate,
  cross,
  type Frame,
  fromAxes,
  type Header,
  InputError,
  isAtom,
  kindOf,
  multiply,
  nearestImageOf,
  norm,
  normalize,
  orientationOf,
  positionsOf,
  quaternionAt,
  rotate,
  type StuntDoubles,
  stuntDoublesOf,
  subtract,
  type Vec3,
  vectorAt,
  ZERO,
} from "@simpipe/core";
import { withColumns } from "./transform.ts";

const LAB_VECTORS = ["vector", "dipole", "velocity", "force", "torque", "electricField"];

/** Gives the one StuntDouble that a flag's selection stands for. Of a molecule that is one rigid body, that is the body. */
function singleOf(flag: string, text: string, header: Header): (all: StuntDoubles, frame: Frame) => number {
  const { select } = compileSelection(text, header, { file: flag });
  return (all, frame) => {
    const selected = select(frame);
    const last = selected[selected.length - 1];
    const isOneBody = selected.length > 0 && !isAtom(all, last);
    if (selected.length === 1 || (isOneBody && selected.every((i) => all.object[i] === all.object[last]))) return last;
    const problem = `it selects ${selected.length} objects at time ${frame.time}, not one`;
    throw new InputError({ file: flag }, problem, 'Name one, as in "PO4 and 3" for the PO4 of molecule 3.');
  };
}

/** z is the object's dipole, or else its body z; x lies along v × z. */
function axesOf(all: StuntDoubles, frame: Frame, origin: number, v: Vec3): Vec3[] {
  const kind = kindOf(all, origin);
  if (!kind.directional) {
    const remedy = "Select a directional atom or a rigid body.";
    throw new InputError({ file: "--originsele" }, `${kind.name} has no orientation`, remedy);
  }
  const z = rotate(orientationOf(all, frame, origin), bodyAxisOf(all, kind));
  const x = cross(v, z);
  if (norm(x) < 1e-9) {
    const problem = `at time ${frame.time} it lies on the axis of --originsele, and so fixes no direction`;
    throw new InputError({ file: "--refsele" }, problem, "Select an object off that axis.");
  }
  return [normalize(x), cross(z, normalize(x)), z];
}

/** Each vector's components along `axes`, from `origin`, and then shifted by `shift`. */
function inAxes(values: Column | Box, axes: readonly Vec3[], origin: Vec3 = ZERO, shift: Vec3 = ZERO): Float64Array {
  const out = new Float64Array(values);
  const [xAxis, yAxis, zAxis] = axes;
  // The plus signs make V8 unpack these numbers once and not for each vector, which takes three times as long.
  const xx = +xAxis[0];
  const xy = +xAxis[1];
  const xz = +xAxis[2];
  const yx = +yAxis[0];
  const yy = +yAxis[1];
  const yz = +yAxis[2];
  const zx = +zAxis[0];
  const zy = +zAxis[1];
  const zz = +zAxis[2];
  const x0 = +origin[0];
  const y0 = +origin[1];
  const z0 = +origin[2];
  const dx = +shift[0];
  const dy = +shift[1];
  const dz = +shift[2];
  for (let at = 0; at < out.length; at += 3) {
    const x = out[at] - x0;
    const y = out[at + 1] - y0;
    const z = out[at + 2] - z0;
    out[at] = xx * x + xy * y + xz * z + dx;
    out[at + 1] = yx * x + yy * y + yz * z + dy;
    out[at + 2] = zx * x + zy * y + zz * z + dz;
  }
  return out;
}

/** An origin, and three unit vectors. */
export interface LocalFrame {
  readonly centre: Vec3;
  readonly axes: readonly Vec3[];
}

/** That of the object `originText`, with the object `referenceText` in its y-z plane. */
export function localFrames(originText: string, referenceText: string, header: Header): (frame: Frame) => LocalFrame {
  const originOf = singleOf("--originsele", originText, header);
  const referenceOf = singleOf("--refsele", referenceText, header);
  return (frame) => {
    const all = stuntDoublesOf(header.topology, frame);
    const origin = originOf(all, frame);
    const ends = positionsOf(all, frame, [origin, referenceOf(all, frame)]);
    const centre = vectorAt(ends, 0);
    const toReference = [...subtract(vectorAt(ends, 1), centre)];
    nearestImageOf(header, frame)(toReference);
    return { centre, axes: axesOf(all, frame, origin, vectorAt(toReference, 0)) };
  };
}

/** The positions, vectors, orientations and box of a frame, as they are seen from `local`, whose centre comes to lie at `shift`. */
export function seenFrom({ centre, axes }: LocalFrame, frame: Frame, shift: Vec3 = ZERO): Frame {
  const { position, quaternion } = frame.columns;
  const columns: Record<string, Float64Array> = { position: inAxes(position, axes, centre, shift) };
  for (const name of LAB_VECTORS) {
    if (frame.columns[name]) columns[name] = inAxes(frame.columns[name], axes);
  }
  if (quaternion) {
    const turn = conjugate(fromAxes(axes[0], axes[1], axes[2]));
    columns.quaternion = new Float64Array(quaternion.length);
    for (let n = 0; n < quaternion.length / 4; n++)
      columns.quaternion.set(multiply(turn, quaternionAt(quaternion, n)), 4 * n);
  }
  return {
    ...withColumns(frame, columns),
    box: frame.box && [...inAxes(frame.box, axes)],
    origin: undefined,
  };
}
