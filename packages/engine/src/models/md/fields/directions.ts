import { dot, InputError, norm, normalize, type Option, type Vec3 } from "@simpipe/core";
import { type Matrix, matrixOf } from "../matrices.ts";
import { placeOf, required, type Section } from "../settings.ts";

type Directions<Key extends string> = Section<Readonly<Record<Key, Option<Vec3 | undefined>>>>;

/** The unit vector along a keyword that `user` needs. */
export function directionOf<Key extends string>(section: Directions<NoInfer<Key>>, key: Key, user: string): Vec3 {
  const vector = required(section, key, user) as Vec3;
  if (norm(vector) > 0) return normalize(vector);
  throw new InputError(placeOf(section, key), `${key} has no length`, "Give a direction, such as (0, 0, 1).");
}

/** g (½ (a ⊗ b + b ⊗ a) − ⅓ a·b): a gradient without curl or divergence, of an electric field or of a flow. */
export function tracelessGradient(strength: number, a: Vec3, b: Vec3): Matrix {
  return matrixOf(3, (i, j) => strength * ((a[i] * b[j] + a[j] * b[i]) / 2 - (i === j ? dot(a, b) / 3 : 0)));
}
