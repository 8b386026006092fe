// The texts that steps take. Each function gives undefined for a text of another form.
import type { BoxChange } from "@simpipe/analysis";
import {
  fromAxisAngle,
  norm,
  normalize,
  orthogonalBox,
  type Quaternion,
  RADIANS_PER_DEGREE,
  tryNumber,
  UNIT_VECTORS,
  type Vec3,
  vectorAt,
} from "@simpipe/core";
import { boxOfCell, cosineOfDegrees } from "@simpipe/io";

function numbersIn(text: string): number[] | undefined {
  const numbers = text.split(",").map((field) => tryNumber(field.trim()));
  return numbers.every((value) => value !== undefined) ? numbers : undefined;
}

export function vectorIn(text: string): Vec3 | undefined {
  const numbers = numbersIn(text);
  return numbers?.length === 3 ? vectorAt(numbers, 0) : undefined;
}

/** One positive number for all three axes, or one for each. */
export function factorsIn(text: string): Vec3 | undefined {
  const factors = vectorIn(text.includes(",") ? text : [text, text, text].join());
  return factors?.every((factor) => factor > 0) ? factors : undefined;
}

export function countsIn(text: string): Vec3 | undefined {
  const counts = vectorIn(text);
  return counts?.every((count) => Number.isInteger(count) && count > 0) ? counts : undefined;
}

/** `z,90` or `1,1,0,90`. */
export function rotationIn(text: string): Quaternion | undefined {
  const [, letter, rest] = /^([xyz])(,.*)$/.exec(text.toLowerCase()) ?? [];
  const numbers = numbersIn(letter ? UNIT_VECTORS["xyz".indexOf(letter)].join() + rest : text);
  if (numbers?.length !== 4) return undefined;
  const axis = vectorAt(numbers, 0);
  return norm(axis) > 0 ? fromAxisAngle(normalize(axis), numbers[3] * RADIANS_PER_DEGREE) : undefined;
}

export function boxChangeIn(text: string): BoxChange | undefined {
  const fields = text.split(",").map((field) => field.trim());
  const given = numbersIn(fields.filter((field) => field !== "").join());
  if (!given?.every((value) => value > 0)) return undefined;
  if (given.length < fields.length) return fields.length === 3 ? { lengths: fields.map(tryNumber) } : undefined;
  const [a, b = a, c = a, ...angles] = given;
  if (given.length === 1 || given.length === 3) return { box: orthogonalBox(a, b, c) };
  if (angles.length !== 3 || angles.some((angle) => angle >= 180)) return undefined;
  const box = boxOfCell({ lengths: [a, b, c], cosines: vectorAt(angles.map(cosineOfDegrees), 0) });
  return box ? { box } : undefined;
}
