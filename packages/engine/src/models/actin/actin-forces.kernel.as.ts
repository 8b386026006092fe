// AssemblyScript: the forces on the nodes, and their motion. plain-mechanics.ts states the same physics.
// Each part adds forces to a layer of its own, `capacity` nodes long.
// The hot loops test at their ends, as V8 moves constants out of no other kind.
import { addF64, f64At, i32At, setI32, shareStart } from "../../../../compute/src/memory.as";
import { power } from "./power.as";
import { addVector, fourthLanes, pushPartners, setVector, squaredLengths, vectorAt } from "./quads.as";

/** Below this squared distance, in µm², two points are one: an empty lane. */
const COINCIDENT: f32 = 1e-20;

function layerOf(layers: usize, capacity: i32, part: i32): usize {
  return layers + ((usize(part) * usize(capacity)) << 4);
}

/**
 * f = strength ((range/d)^exponent − 1), over the quads from ranges[2 part] up to ranges[2 part + 1].
 * If `faded`, f is multiplied by both points' w, and the forces' w gathers f. Otherwise it gathers f/d.
 */
export function repel(
  part: i32,
  _parts: i32,
  ranges: usize,
  centres: usize,
  partners: usize,
  points: usize,
  layers: usize,
  capacity: i32,
  faded: bool,
  range: f32,
  floor: f32,
  strength: f32,
  exponent: f32,
): void {
  const forces = layerOf(layers, capacity, part);
  const rangeSquared = f32x4.splat(range * range);
  const largestRatio = f32x4.splat((range * range) / (floor * floor));
  const strengths = f32x4.splat(strength);
  const one = f32x4.splat(1);
  const coincident = f32x4.splat(COINCIDENT);
  const signOfXyz = i32x4(i32.MIN_VALUE, i32.MIN_VALUE, i32.MIN_VALUE, 0);
  const xyz = i32x4(-1, -1, -1, 0);
  const isSquare = exponent === 2;
  const end = i32At(ranges, 2 * part + 1);
  let quad = i32At(ranges, 2 * part);
  if (quad >= end) return;
  do {
    const centre = i32At(centres, quad);
    const four = partners + (usize(quad) << 4);
    const own = vectorAt(points, centre);
    const origin = v128.and(own, xyz);
    let a = f32x4.sub(vectorAt(points, load<i32>(four, 0)), origin);
    let b = f32x4.sub(vectorAt(points, load<i32>(four, 4)), origin);
    let c = f32x4.sub(vectorAt(points, load<i32>(four, 8)), origin);
    let d = f32x4.sub(vectorAt(points, load<i32>(four, 12)), origin);
    const squared = inline.always(squaredLengths(a, b, c, d));
    const inverseSquared = f32x4.div(one, squared);
    let ratio = f32x4.pmax(f32x4.pmin(f32x4.mul(rangeSquared, inverseSquared), largestRatio), one);
    if (!isSquare) ratio = inline.always(power(ratio, f32x4.splat(exponent / 2)));
    const magnitude = f32x4.mul(strengths, f32x4.sub(ratio, one));
    let perLength = v128.and(f32x4.mul(magnitude, f32x4.sqrt(inverseSquared)), f32x4.gt(squared, coincident));
    if (faded) {
      const fades = f32x4.mul(inline.always(fourthLanes(a, b, c, d)), v128.shuffle<f32>(own, own, 3, 3, 3, 3));
      perLength = f32x4.mul(perLength, fades);
      const distances = f32x4.sqrt(squared);
      a = v128.shuffle<f32>(a, distances, 0, 1, 2, 4);
      b = v128.shuffle<f32>(b, distances, 0, 1, 2, 5);
      c = v128.shuffle<f32>(c, distances, 0, 1, 2, 6);
      d = v128.shuffle<f32>(d, distances, 0, 1, 2, 7);
    }
    addVector(forces, centre, v128.xor(inline.always(pushPartners(forces, four, a, b, c, d, perLength)), signOfXyz));
  } while (++quad < end);
}

/**
 * Adds the forces of the links in this part's share of the quads, except those whose elastic tension exceeds
 * `strength`. It lists their lanes in `overloaded`, from the first lane of its share, and returns how many.
 */
export function pull(
  part: i32,
  parts: i32,
  firstQuad: i32,
  endQuad: i32,
  owners: usize,
  partners: usize,
  restLengths: usize,
  stiffnesses: usize,
  lastLengths: usize,
  points: usize,
  layers: usize,
  capacity: i32,
  damping: f32,
  strength: f32,
  overloaded: usize,
): i32 {
  const forces = layerOf(layers, capacity, part);
  const dampings = f32x4.splat(damping);
  const strengths = f32x4.splat(strength);
  const shortest = f32x4.splat(COINCIDENT);
  const first = firstQuad + shareStart(part, parts, endQuad - firstQuad);
  const end = firstQuad + shareStart(part + 1, parts, endQuad - firstQuad);
  let found = 0;
  let quad = first;
  if (quad >= end) return 0;
  do {
    const owner = i32At(owners, quad);
    const four = partners + (usize(quad) << 4);
    const origin = vectorAt(points, owner);
    const a = f32x4.sub(origin, vectorAt(points, load<i32>(four, 0)));
    const b = f32x4.sub(origin, vectorAt(points, load<i32>(four, 4)));
    const c = f32x4.sub(origin, vectorAt(points, load<i32>(four, 8)));
    const d = f32x4.sub(origin, vectorAt(points, load<i32>(four, 12)));
    let length = f32x4.sqrt(inline.always(squaredLengths(a, b, c, d)));
    const lastLength = vectorAt(lastLengths, quad);
    const elastic = f32x4.mul(vectorAt(stiffnesses, quad), f32x4.sub(length, vectorAt(restLengths, quad)));
    const tension = f32x4.add(elastic, f32x4.mul(dampings, f32x4.sub(length, lastLength)));
    let perLength = f32x4.div(tension, f32x4.pmax(length, shortest));
    const isOver = f32x4.gt(elastic, strengths);
    if (v128.any_true(isOver)) {
      for (let lanes = i32x4.bitmask(isOver); lanes !== 0; lanes &= lanes - 1) {
        setI32(overloaded, 4 * first + found++, 4 * quad + ctz(lanes));
      }
      perLength = v128.andnot(perLength, isOver);
      length = v128.bitselect(lastLength, length, isOver);
    }
    setVector(lastLengths, quad, length);
    addVector(forces, owner, f32x4.neg(inline.always(pushPartners(forces, four, a, b, c, d, perLength))));
  } while (++quad < end);
  return found;
}

/** The sum of a node's forces in all layers, which it clears. */
function takeLayers(layers: usize, capacity: i32, parts: i32, node: i32): v128 {
  let sum = vectorAt(layers, node);
  setVector(layers, node, f32x4.splat(0));
  for (let part = 1; part < parts; part++) {
    const layer = layerOf(layers, capacity, part);
    sum = f32x4.add(sum, vectorAt(layer, node));
    setVector(layer, node, f32x4.splat(0));
  }
  return sum;
}

/** Moves the layers' sums to `held`, and returns the largest w among them. */
export function hold(part: i32, parts: i32, first: i32, end: i32, layers: usize, capacity: i32, held: usize): f32 {
  let largest = f32x4.splat(0);
  const last = first + shareStart(part + 1, parts, end - first);
  for (let node = first + shareStart(part, parts, end - first); node < last; node++) {
    const sum = inline.always(takeLayers(layers, capacity, parts, node));
    setVector(held, node, sum);
    largest = f32x4.pmax(largest, sum);
  }
  return f32x4.extract_lane(largest, 3);
}

/** Sums each node's forces into `lastForces` and clears them, and moves those before `firstHarbinger`. */
export function move(
  part: i32,
  parts: i32,
  first: i32,
  firstHarbinger: i32,
  end: i32,
  layers: usize,
  capacity: i32,
  held: usize,
  forces: usize,
  lastForces: usize,
  positions: usize,
  points: usize,
  stepPerForce: f64,
): void {
  const steps = f64x2.splat(stepPerForce);
  const last = first + shareStart(part + 1, parts, end - first);
  for (let node = first + shareStart(part, parts, end - first); node < last; node++) {
    const others = f32x4.add(vectorAt(held, node), vectorAt(forces, node));
    const force = f32x4.add(inline.always(takeLayers(layers, capacity, parts, node)), others);
    setVector(forces, node, f32x4.splat(0));
    setVector(lastForces, node, force);
    if (node >= firstHarbinger) continue;
    const position = positions + 24 * usize(node);
    const xy = f64x2.add(v128.load(position), f64x2.mul(steps, f64x2.promote_low_f32x4(force)));
    v128.store(position, xy);
    addF64(position, 2, stepPerForce * f64(f32x4.extract_lane(force, 2)));
    const point = points + (usize(node) << 4);
    v128.store64_lane(point, f32x4.demote_f64x2_zero(xy), 0);
    store<f32>(point, f32(f64At(position, 2)), 8);
  }
}
