// How the dump of an actin run describes its bead, for the engine that writes it and the utilities that read it.
import {
  type Frame,
  type Header,
  NO_ROTATION,
  normalize,
  type Quaternion,
  quaternionAt,
  RunError,
  type Vec3,
  vectorAt,
} from "@simpipe/core";

/** The values of the `type` column. The bead is the first object of every frame. */
export const ACTIN_TYPES = { bead: 0, node: 1, harbinger: 2 } as const;

/** A sphere has `halfLength` 0 and `stretch` 1; a capsule and an ellipsoid each differ in one. The long axis is z. */
export interface BeadShape {
  readonly radius: number;
  readonly halfLength: number;
  readonly stretch: number;
}

export interface PlacedBead extends BeadShape {
  readonly position: Vec3;
  readonly orientation: Quaternion;
}

/** The radius of the bead's shape, grown or shrunk to pass through a point of the body frame. */
export function shellRadius({ halfLength, stretch }: BeadShape, x: number, y: number, z: number): number {
  const beyond = Math.max(0, Math.abs(z) - halfLength) / stretch;
  return Math.sqrt(x * x + y * y + beyond * beyond);
}

/** Of the shell through a point of the body frame. */
export function outwardNormal({ halfLength, stretch }: BeadShape, [x, y, z]: Vec3): Vec3 {
  return normalize([x, y, (Math.sign(z) * Math.max(0, Math.abs(z) - halfLength)) / stretch ** 2]);
}

/** The volume within a shell radius. */
export function shellVolume({ halfLength, stretch }: BeadShape, radius: number): number {
  return Math.PI * radius ** 2 * ((4 / 3) * stretch * radius + 2 * halfLength);
}

export function beadOf(header: Header, frame: Frame): PlacedBead {
  const { radius = 0, halfLength = -1, stretch = 0 } = (header.settings.bead ?? {}) as Partial<BeadShape>;
  const { position, beadOrientation } = frame.columns;
  if (header.model !== "actin" || !(radius > 0 && halfLength >= 0 && stretch > 0 && position.length > 0)) {
    throw new RunError(`this ${header.model} trajectory has no bead`, "Give the dump of an actin run.");
  }
  const orientation = beadOrientation?.length === 4 ? quaternionAt(beadOrientation, 0) : NO_ROTATION;
  return { radius, halfLength, stretch, position: vectorAt(position, 0), orientation };
}
