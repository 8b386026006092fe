import {
  bodyAxisOf,
  compileSelection,
  cross,
  dot,
  type Frame,
  type Header,
  InputError,
  isAtom,
  kindOf,
  nearestImageOf,
  norm,
  normalize,
  option,
  orientationOf,
  positionsOf,
  rotate,
  type StuntDoubles,
  subtract,
  UsageError,
  type Vec3,
  vectorAt,
  ZERO,
} from "@simpipe/core";
import type { SiteColumn } from "@simpipe/io";
import type { Visitor } from "../visitor.ts";
import { wrapObjects } from "./wrapping.ts";

const LAB_VECTORS = ["vector", "velocity", "force", "torque", "electricField"];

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

function inAxes(values: ArrayLike<number>, axes: readonly Vec3[], origin: Vec3 = ZERO): Float64Array {
  const out = new Float64Array(values.length);
  for (let n = 0; n < values.length / 3; n++) {
    const vector = subtract(vectorAt(values, n), origin);
    for (let k = 0; k < 3; k++) out[3 * n + k] = dot(axes[k], vector);
  }
  return out;
}

export const reorigin: Visitor = {
  name: "origin and rotation",
  priority: 500,
  flags: {
    originsele: option.text("Put this object at the origin, with its axis along z"),
    refsele: option.text("With --originsele: turn this object into the y-z plane"),
  },
  start({ originsele, refsele }, header) {
    if (originsele === undefined && refsele === undefined) return undefined;
    if (originsele === undefined || refsele === undefined) {
      throw new UsageError("--originsele and --refsele go together", "Give both, or neither.");
    }
    const originOf = singleOf("--originsele", originsele, header);
    const referenceOf = singleOf("--refsele", refsele, header);
    return {
      place(sites, layout, frame) {
        const { all } = layout;
        const origin = originOf(all, frame);
        const ends = positionsOf(all, frame, [origin, referenceOf(all, frame)]);
        const centre = vectorAt(ends, 0);
        const toReference = [...subtract(vectorAt(ends, 1), centre)];
        nearestImageOf(header, frame)(toReference);
        const axes = axesOf(all, frame, origin, vectorAt(toReference, 0));
        wrapObjects(sites.position, layout, header, frame, centre);
        const turned = (column: SiteColumn): SiteColumn =>
          LAB_VECTORS.includes(column.name) ? { ...column, values: inAxes(column.values, axes) } : column;
        const [position, box] = [inAxes(sites.position, axes, centre), sites.box && [...inAxes(sites.box, axes)]];
        return { ...sites, position, box, origin: undefined, columns: sites.columns?.map(turned) };
      },
    };
  },
};
