import { quote, UsageError, type Vec3 } from "@simpipe/core";

/** The layer of sites at `index` along `axis`. */
export interface Plane {
  readonly axis: number;
  readonly index: number;
}

export function middlePlane(size: Vec3, axis: number): Plane {
  return { axis, index: size[axis] >> 1 };
}

/** `z` is the middle layer along z, and `z=10` the layer at 10. */
export function parsePlane(flag: string, text: string, size: Vec3): Plane {
  const [, letter, index] = /^\s*([xyz])\s*(?:=\s*(\d+)\s*)?$/i.exec(text) ?? [];
  if (!letter) throw new UsageError(`--${flag} cannot be ${quote(text)}`, "Write x, y or z, or a layer such as z=10.");
  const axis = "xyz".indexOf(letter.toLowerCase());
  if (index === undefined) return middlePlane(size, axis);
  if (Number(index) < size[axis]) return { axis, index: Number(index) };
  throw new UsageError(`--${flag} ${text} is outside the lattice`, `The layers run from 0 to ${size[axis] - 1}.`);
}
