// The box that a structure is asked to have.
import type { BoxChange } from "@simpipe/analysis";
import { type Box, boxVolume, orthogonalBox, vectorAt, wrapperOf } from "@simpipe/core";
import type { Arrangement } from "./arrangement.ts";

/** In each, the nearest images are one unit apart. */
export const BOX_SHAPES: Readonly<Record<string, Box>> = {
  cube: orthogonalBox(1, 1, 1),
  dodecahedron: [1, 0, 0, 0, 1, 0, 0.5, 0.5, Math.SQRT1_2],
  octahedron: [1, 0, 0, 1 / 3, Math.sqrt(8) / 3, 0, -1 / 3, Math.SQRT2 / 3, Math.sqrt(6) / 3],
};

/** A whole box, some of an upright box's sides, or a shape of any size. */
export type BoxRequest = BoxChange | { readonly shape: Box };
export const ANY_CUBE: BoxRequest = { shape: BOX_SHAPES.cube };

/** What the request leaves open follows from the volume. Sides that are not given are equal. */
export function boxOfVolume(request: BoxRequest, volume: number): Box {
  if ("box" in request) return request.box;
  if ("shape" in request) return request.shape.map((value) => value * Math.cbrt(volume / boxVolume(request.shape)));
  const given = request.lengths.filter((length) => length !== undefined);
  const rest = (volume / given.reduce((a, b) => a * b, 1)) ** (1 / (3 - given.length));
  return orthogonalBox(
    ...vectorAt(
      request.lengths.map((length) => length ?? rest),
      0,
    ),
  );
}

/** Each molecule whole, with its centre in the box. */
export function wrapped(arrangement: Arrangement): Arrangement {
  const centres = arrangement.centres.slice();
  const wrap = wrapperOf(arrangement.box);
  for (let at = 0; at < centres.length; at += 3) wrap(centres, at);
  return { ...arrangement, centres };
}

/** The same a and b, which lie across z, and an upright c of this height. */
export function withHeight(box: Box, height: number): Box {
  return [...box.slice(0, 6), 0, 0, height];
}
