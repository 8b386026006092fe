import {
  type AtomType,
  add,
  bodyDipoleOf,
  norm,
  normalize,
  type Quaternion,
  rotate,
  STICKY_WATER_ATOMS,
  type StuntDoubleKind,
  type StuntDoubles,
  scale,
  type Vec3,
} from "@simpipe/core";
import {
  type Color,
  drawArrow,
  drawCylinder,
  drawEllipsoid,
  drawSphere,
  mixColors,
  type Scene,
  WHITE,
} from "../../draw/index.ts";
import { elementColor, elementRadius } from "./elements.ts";

export interface Look {
  /** Balls and sticks, in place of space-filling spheres. */
  readonly sticks: boolean;
  /** Multiplies every size. */
  readonly size: number;
  /** True: an arrow on everything with a dipole. False: on nothing. Absent: on atoms other than water. */
  readonly dipoles?: boolean;
  readonly byElement: boolean;
}

/** Shares of the space-filling radius. */
export const BALL = 0.36;
export const STICK = 0.15;
const BEHIND_ARROW = 0.55;
const BODY_ARROW_COLOR: Color = 0xffb01f;
/** In Debye. A smaller one is not worth an arrow. */
const LEAST_DIPOLE = 0.01;

export interface Pose {
  readonly centre: Vec3;
  readonly orientation: Quaternion;
  /** Space-filling, and already multiplied by the look's size. */
  readonly radius: number;
  readonly color: Color;
}

/** How to draw a kind of StuntDouble that is more than a sphere. */
export interface Figure {
  /** How far it extends from its centre, given its radius. */
  reach(radius: number): number;
  draw(scene: Scene, pose: Pose): void;
}

function ellipsoid({ length, width }: NonNullable<AtomType["ellipsoid"]>, look: Look): Figure {
  const semiAxes = scale([width, width, length], look.size / 2);
  return {
    reach: () => Math.max(...semiAxes),
    draw: (scene, { centre, orientation, color }) => drawEllipsoid(scene, centre, semiAxes, orientation, color),
  };
}

function water({ sticks, size, byElement }: Look): Figure {
  const atoms = STICKY_WATER_ATOMS.map(({ element, site }) => ({
    site,
    radius: size * (sticks ? BALL : 1) * elementRadius(element),
    color: elementColor(element),
  }));
  const oxygen = atoms[atoms.length - 1];
  return {
    reach: () => Math.max(...atoms.map(({ site, radius }) => norm(site) + radius)),
    draw(scene, { centre, orientation, color }) {
      const place = (site: Vec3): Vec3 => add(centre, rotate(orientation, site));
      for (const atom of atoms) {
        const shade = byElement ? atom.color : color;
        drawSphere(scene, place(atom.site), atom.radius, shade);
        if (sticks && atom !== oxygen) drawCylinder(scene, place(oxygen.site), place(atom.site), STICK * size, shade);
      }
    },
  };
}

function bead({ sticks }: Look): Figure {
  const share = sticks ? BALL : BEHIND_ARROW;
  return {
    reach: (radius) => share * radius,
    draw: (scene, { centre, radius, color }) => drawSphere(scene, centre, share * radius, color),
  };
}

/** The arrow runs through `body` and stands out at both ends. `halfWidth` is the body's, along the arrow. */
function withArrow(body: Figure | undefined, direction: Vec3, halfWidth: (radius: number) => number): Figure {
  const thickness = (radius: number): number => 0.13 * radius;
  const ahead = (radius: number): number => halfWidth(radius) + 6.5 * thickness(radius);
  return {
    reach: (radius) => Math.max(body?.reach(radius) ?? 0, ahead(radius)),
    draw(scene, pose) {
      const { centre, orientation, radius } = pose;
      const at = (distance: number): Vec3 => add(centre, scale(rotate(orientation, direction), distance));
      body?.draw(scene, pose);
      const tail = at(-halfWidth(radius) - 3 * thickness(radius));
      const color = body ? mixColors(pose.color, WHITE, 0.3) : BODY_ARROW_COLOR;
      drawArrow(scene, tail, at(ahead(radius)), thickness(radius), color);
    },
  };
}

function rigidBodyArrow({ template, body }: StuntDoubleKind, direction: Vec3, look: Look): Figure {
  const extent = (template?.rigidBodies[body].sites ?? []).reduce((most, site) => Math.max(most, norm(site)), 0);
  const radius = look.size * Math.max(1, extent);
  const arrow = withArrow(undefined, direction, () => extent);
  return { reach: () => arrow.reach(radius), draw: (scene, pose) => arrow.draw(scene, { ...pose, radius }) };
}

/** Undefined for a plain sphere, and for a rigid body without an arrow. */
export function figureOf(all: StuntDoubles, kind: StuntDoubleKind, look: Look): Figure | undefined {
  const dipole = bodyDipoleOf(all, kind);
  const type: AtomType | undefined = all.topology.atomTypes[kind.atomType];
  const hasArrow = norm(dipole) > LEAST_DIPOLE && (look.dipoles ?? (type !== undefined && !type.sticky));
  const direction = normalize(dipole);
  if (!type) return hasArrow ? rigidBodyArrow(kind, direction, look) : undefined;
  if (type.ellipsoid) {
    const { length, width } = type.ellipsoid;
    const [x, y, z] = direction;
    const body = ellipsoid(type.ellipsoid, look);
    return hasArrow ? withArrow(body, direction, () => look.size / 2 / norm([x / width, y / width, z / length])) : body;
  }
  if (hasArrow) return withArrow(bead(look), direction, bead(look).reach);
  return type.sticky ? water(look) : undefined;
}
