import {
  add,
  conjugate,
  fromAxisAngle,
  multiply,
  NO_ROTATION,
  norm,
  normalize,
  normalizeQuaternion,
  type Quaternion,
  rotate,
  scale,
  subtract,
  type Vec3,
  vectorAt,
  ZERO,
} from "@simpipe/core";
import type { BeadShape } from "@simpipe/io";
import { type Parameters, shapeOf } from "./parameters.ts";

/** Where the bead is and how it is turned. */
export class Pose {
  readonly position: Vec3;
  readonly orientation: Quaternion;
  /** The body's x, y and z axes in the world, then `position`: flat, for the loop over nodes. */
  private readonly flat: number[];

  constructor(position: Vec3, orientation: Quaternion) {
    this.position = position;
    this.orientation = orientation;
    const [w, x, y, z] = orientation;
    this.flat = [
      1 - 2 * (y * y + z * z),
      2 * (x * y + w * z),
      2 * (x * z - w * y),
      2 * (x * y - w * z),
      1 - 2 * (x * x + z * z),
      2 * (y * z + w * x),
      2 * (x * z + w * y),
      2 * (y * z - w * x),
      1 - 2 * (x * x + y * y),
      position[0],
      position[1],
      position[2],
    ];
  }

  get longAxis(): Vec3 {
    return vectorAt(this.flat, 2);
  }

  toWorld(point: Vec3): Vec3 {
    return add(this.position, rotate(this.orientation, point));
  }

  toBody(point: Vec3): Vec3 {
    return rotate(conjugate(this.orientation), subtract(point, this.position));
  }

  /** `toBody`, without allocation. */
  toBodyInto(out: Float64Array, worldX: number, worldY: number, worldZ: number): void {
    const m = this.flat;
    const x = worldX - m[9];
    const y = worldY - m[10];
    const z = worldZ - m[11];
    out[0] = m[0] * x + m[1] * y + m[2] * z;
    out[1] = m[3] * x + m[4] * y + m[5] * z;
    out[2] = m[6] * x + m[7] * y + m[8] * z;
  }

  /** Adds a vector of the body frame to three values of `target` in the world's. */
  addTurned(target: Float32Array | Float64Array, at: number, x: number, y: number, z: number): void {
    const m = this.flat;
    target[at] += m[0] * x + m[3] * y + m[6] * z;
    target[at + 1] += m[1] * x + m[4] * y + m[7] * z;
    target[at + 2] += m[2] * x + m[5] * y + m[8] * z;
  }
}

function translationalDrag(parameters: Parameters): number {
  const { radius, halfLength, stretch } = shapeOf(parameters);
  const sized = 4 * (radius * stretch + halfLength / 2);
  return (
    parameters.NUCLEATOR_INERTIA * (parameters.VARY_INERT_W_RAD ? sized : parameters.SHAPE === "CAPSULE" ? 13 : 10)
  );
}

function rotationalDrag(parameters: Parameters): Vec3 {
  const { radius, halfLength, stretch } = shapeOf(parameters);
  const across = halfLength || stretch;
  return scale([across, across, 1], 1000 * radius * parameters.MOFI);
}

/** The rigid, overdamped nucleator. Its drags are relative to a node's. */
export class Bead {
  readonly shape: BeadShape;
  readonly drag: number;
  pose = new Pose(ZERO, NO_ROTATION);
  /** Σδ and Σ q × δ in the body frame, over the displacements δ that the bead has given to nodes at q. */
  readonly reactions = new Float64Array(6);
  private readonly turningDrag: Vec3;
  private readonly parameters: Parameters;

  constructor(parameters: Parameters) {
    this.parameters = parameters;
    this.shape = shapeOf(parameters);
    this.drag = translationalDrag(parameters);
    this.turningDrag = rotationalDrag(parameters);
  }

  addReaction(at: Float64Array, x: number, y: number, z: number): void {
    const { reactions } = this;
    reactions[0] += x;
    reactions[1] += y;
    reactions[2] += z;
    reactions[3] += at[1] * z - at[2] * y;
    reactions[4] += at[2] * x - at[0] * z;
    reactions[5] += at[0] * y - at[1] * x;
  }

  /** Turns and then shifts the bead by the reactions, and clears them. */
  move(): void {
    const { IMPOSED_NUC_DISP, IMPOSED_NUC_DISP_SPEED, MAX_NUC_MOVE, DELTA_T } = this.parameters;
    const turn = this.rotationVector();
    const orientation = normalizeQuaternion(
      multiply(fromAxisAngle(normalize(turn), norm(turn)), this.pose.orientation),
    );
    const shift: Vec3 = IMPOSED_NUC_DISP
      ? [0, IMPOSED_NUC_DISP_SPEED * DELTA_T, 0]
      : scale(vectorAt(this.reactions, 0), -1 / this.drag);
    const limit = MAX_NUC_MOVE * DELTA_T;
    const capped = norm(shift) > limit ? scale(shift, limit / norm(shift)) : shift;
    this.pose = new Pose(add(this.pose.position, rotate(orientation, capped)), orientation);
    this.reactions.fill(0);
  }

  private rotationVector(): Vec3 {
    const { IMPOSED_NUC_ROT, IMPOSED_NUC_ROT_SPEED, ROTATION, CORRECT_FRAMES, DELTA_T } = this.parameters;
    if (IMPOSED_NUC_ROT) return [-2 * Math.PI * IMPOSED_NUC_ROT_SPEED * DELTA_T, 0, 0];
    if (!ROTATION) return ZERO;
    const { turningDrag, pose } = this;
    const yielded = (v: Vec3): Vec3 => [-v[0] / turningDrag[0], -v[1] / turningDrag[1], -v[2] / turningDrag[2]];
    const torque = vectorAt(this.reactions, 1);
    // Comet applies the drags of the body's axes along the world's.
    return CORRECT_FRAMES ? rotate(pose.orientation, yielded(torque)) : yielded(rotate(pose.orientation, torque));
  }
}
