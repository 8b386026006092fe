// What directional atoms and rigid bodies have: an orientation, a spin and a torque.
import { momentsOf, type Snapshot } from "@simpipe/analysis";
import {
  conjugate,
  type Frame,
  kindOf,
  orientationOf,
  RunError,
  requireColumn,
  rotate,
  type Vec3,
  vectorAt,
} from "@simpipe/core";
import type { Need, Observable } from "../recipe.ts";
import { eachOf } from "./compose.ts";

export const ORIENTATION: Need = {
  what: "orientation",
  has({ all }, index) {
    const { directional, member } = kindOf(all, index);
    return directional || member !== undefined;
  },
};

const ROTATION: Need = {
  what: "rotation of its own",
  remedy: "Select directional atoms or rigid bodies, such as SPCE_RB_0.",
  has: ({ all }, index) => kindOf(all, index).directional && !kindOf(all, index).member,
};

export const quaternions: Observable = {
  width: 4,
  needs: ORIENTATION,
  values: ({ all, frame }, indices) => eachOf(indices, 4, (index) => orientationOf(all, frame, index)),
};

export type Axes = "lab" | "body";

/** A vector that is given along `from`, along `to`. A point's own axes are the lab's. */
export function turned(vector: Observable, from: Axes, to: Axes): Observable {
  if (from === to) return vector;
  function values(snapshot: Snapshot, indices: Int32Array): Float64Array {
    const given = vector.values(snapshot, indices);
    return eachOf(indices, 3, (index, n) => {
      const toLab = orientationOf(snapshot.all, snapshot.frame, index);
      return rotate(to === "lab" ? toLab : conjugate(toLab), vectorAt(given, n));
    });
  }
  return { ...vector, values };
}

function storedVectors(name: string, needs: Need): Observable {
  function columnOf(frame: Frame): Float64Array {
    if (frame.columns[name] || name === "angularMomentum") return requireColumn(frame, name);
    const remedy =
      "Store forces: set outputForceVector = true in an .omd, nstfout in an .mdp, or dump fx fy fz in LAMMPS.";
    throw new RunError(`the frame at step ${frame.step} has no "${name}" column`, remedy);
  }
  function values({ all, frame }: Snapshot, indices: Int32Array): Float64Array {
    const column = columnOf(frame);
    return eachOf(indices, 3, (index) => vectorAt(column, all.object[index]));
  }
  return { width: 3, needs, values };
}

/** In the lab frame. Only the total on a rigid body is stored. */
export const forces = storedVectors("force", {
  what: "force of its own",
  remedy: "Select the rigid bodies, such as SPCE_RB_0, and not their atoms.",
  has: ({ all }, index) => !kindOf(all, index).member,
});
/** In the lab frame. */
export const torques = storedVectors("torque", ROTATION);
/** In the body frame. */
export const angularMomenta = storedVectors("angularMomentum", ROTATION);

/** J/I in the body frame, and 0 about an axis that has no moment. */
export const angularVelocities: Observable = {
  ...angularMomenta,
  values(snapshot, indices) {
    const { all } = snapshot;
    const moments = all.kinds.map((kind): Vec3 => momentsOf(all, kind));
    return angularMomenta.values(snapshot, indices).map((momentum, k) => {
      const moment = moments[all.kind[indices[Math.floor(k / 3)]]][k % 3];
      return moment > 0 ? momentum / moment : 0;
    });
  },
};
