// AssemblyScript: finding the nodes near a place, and sorting listed pairs into quads.
import { i32At, setI32, shareStart } from "../../../../compute/src/memory.as";
import { dotsOfThree, squaredLengths, vectorAt } from "./quads.as";

/** For each mask of four lanes, the swizzle that packs them to the front. A word lists the four bytes of one lane. */
const PACKINGS = memory.data<i32>(
  [
    0, 0, 0, 0, 0x03020100, 0, 0, 0, 0x07060504, 0, 0, 0, 0x03020100, 0x07060504, 0, 0, 0x0b0a0908, 0, 0, 0, 0x03020100,
    0x0b0a0908, 0, 0, 0x07060504, 0x0b0a0908, 0, 0, 0x03020100, 0x07060504, 0x0b0a0908, 0, 0x0f0e0d0c, 0, 0, 0,
    0x03020100, 0x0f0e0d0c, 0, 0, 0x07060504, 0x0f0e0d0c, 0, 0, 0x03020100, 0x07060504, 0x0f0e0d0c, 0, 0x0b0a0908,
    0x0f0e0d0c, 0, 0, 0x03020100, 0x0b0a0908, 0x0f0e0d0c, 0, 0x07060504, 0x0b0a0908, 0x0f0e0d0c, 0, 0x03020100,
    0x07060504, 0x0b0a0908, 0x0f0e0d0c,
  ],
  16,
);

function appendLanes(list: usize, end: i32, values: v128, lanes: i32): i32 {
  v128.store(list + (usize(end) << 2), v128.swizzle(values, vectorAt(PACKINGS, lanes)));
  return end + popcnt(lanes);
}

/**
 * Lists the points from `first` up to `end` that lie within `radius` of the segment (x, y, z) ± halfLength × axis, or
 * whose byte of `flags` is 1, if there are flags. Returns how many. It runs on one thread.
 */
export function findWithin(
  _part: i32,
  _parts: i32,
  points: usize,
  first: i32,
  end: i32,
  x: f32,
  y: f32,
  z: f32,
  radius: f32,
  found: usize,
  axisX: f32,
  axisY: f32,
  axisZ: f32,
  halfLength: f32,
  flags: usize,
): i32 {
  const centre = f32x4(x, y, z, 0);
  const axis = f32x4(axisX, axisY, axisZ, 0);
  const limit = f32x4.splat(radius * radius);
  let four = i32x4(first, first + 1, first + 2, first + 3);
  let count = 0;
  let node = first;
  if (node >= end) return 0;
  do {
    const a = f32x4.sub(vectorAt(points, node), centre);
    const b = f32x4.sub(vectorAt(points, node + 1), centre);
    const c = f32x4.sub(vectorAt(points, node + 2), centre);
    const d = f32x4.sub(vectorAt(points, node + 3), centre);
    let squared = inline.always(squaredLengths(a, b, c, d));
    if (halfLength > 0) {
      const along = f32x4.abs(inline.always(dotsOfThree(a, b, c, d, axis)));
      const nearest = f32x4.pmin(along, f32x4.splat(halfLength));
      squared = f32x4.sub(squared, f32x4.mul(nearest, f32x4.sub(f32x4.add(along, along), nearest)));
    }
    let lanes = i32x4.bitmask(f32x4.lt(squared, limit));
    if (flags) lanes |= i8x16.bitmask(i32x4.shl(v128.load32_zero(flags + usize(node)), 7));
    count = inline.always(appendLanes(found, count, four, lanes & ~(-1 << min(end - node, 4))));
    four = i32x4.add(four, i32x4.splat(4));
    node += 4;
  } while (node < end);
  return count;
}

/** Pads a centre's partners, from lane `start` up to `end`, to whole quads. Returns the new end. */
function closeQuads(centres: usize, partners: usize, centre: i32, start: i32, end: i32): i32 {
  v128.store(partners + (usize(end) << 2), i32x4.splat(centre));
  for (let lane = start; lane < end; lane += 4) setI32(centres, lane >> 2, centre);
  return (end + 3) & ~3;
}

/**
 * Copies this part's rows of a NeighbourList into near quads and far ones, at the place that they have in `entries`,
 * and notes their ranges. Pairs of two frozen nodes are left out.
 */
export function splitPairs(
  part: i32,
  parts: i32,
  rows: i32,
  order: usize,
  spans: usize,
  entries: usize,
  points: usize,
  firstActive: i32,
  nearDistance: f32,
  nearRanges: usize,
  nearCentres: usize,
  nearPartners: usize,
  farRanges: usize,
  farCentres: usize,
  farPartners: usize,
): void {
  const firstRow = shareStart(part, parts, rows);
  const endRow = shareStart(part + 1, parts, rows);
  const limit = f32x4.splat(nearDistance * nearDistance);
  const start = firstRow < endRow ? i32At(spans, 2 * firstRow) : 0;
  let near = start;
  let far = start;
  for (let row = firstRow; row < endRow; row++) {
    const centre = i32At(order, row);
    const origin = vectorAt(points, centre);
    const oldest = i32x4.splat(centre < firstActive ? firstActive : 0);
    const nearStart = near;
    const farStart = far;
    const end = i32At(spans, 2 * row + 1);
    for (let entry = i32At(spans, 2 * row); entry < end; entry += 4) {
      const a = i32At(order, i32At(entries, entry));
      const b = i32At(order, i32At(entries, entry + 1));
      const c = i32At(order, i32At(entries, entry + 2));
      const d = i32At(order, i32At(entries, entry + 3));
      const four = i32x4(a, b, c, d);
      const toA = f32x4.sub(vectorAt(points, a), origin);
      const toB = f32x4.sub(vectorAt(points, b), origin);
      const toC = f32x4.sub(vectorAt(points, c), origin);
      const toD = f32x4.sub(vectorAt(points, d), origin);
      const isNear = i32x4.bitmask(f32x4.lt(inline.always(squaredLengths(toA, toB, toC, toD)), limit));
      const wanted = i32x4.bitmask(i32x4.ge_s(four, oldest)) & ~(-1 << min(end - entry, 4));
      near = inline.always(appendLanes(nearPartners, near, four, wanted & isNear));
      far = inline.always(appendLanes(farPartners, far, four, wanted & ~isNear));
    }
    near = closeQuads(nearCentres, nearPartners, centre, nearStart, near);
    far = closeQuads(farCentres, farPartners, centre, farStart, far);
  }
  setI32(nearRanges, 2 * part, start >> 2);
  setI32(nearRanges, 2 * part + 1, near >> 2);
  setI32(farRanges, 2 * part, start >> 2);
  setI32(farRanges, 2 * part + 1, far >> 2);
}
