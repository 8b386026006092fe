// AssemblyScript: the forces of worm-like chains, and their stiffness. chain.ts states the law.
// `ends` has each link's two nodes. `targets` has the same, with a spare node in place of any that the part does not own.
// A broken link has an inverse contour length of 0, and so no force.
import { clearNodes, difference, endLink, firstLink, firsts, pairAt, seconds, spread } from "./strips.as";

export const TAUT_STRETCH: f64 = 0.99;
export const TAUT_FORCE: f64 = 1000;
/** Keeps 1/s finite when both ends are in one place. */
const LEAST_SPAN: f64 = 1e-100;

/** f/(t k_BT/b) = 1 + (2 − t) w²/4, where w = 1/(1 − t). */
function stiffening(stretch: v128, w: v128): v128 {
  const quarter = f64x2.sub(f64x2.splat(0.5), f64x2.mul(f64x2.splat(0.25), stretch));
  return f64x2.add(f64x2.splat(1), f64x2.mul(quarter, f64x2.mul(w, w)));
}

export function forces(
  part: i32,
  _parts: i32,
  strips: usize,
  ends: usize,
  targets: usize,
  shift: usize,
  inverseContour: usize,
  scale: f64,
  position: usize,
  force: usize,
): void {
  clearNodes(force, strips, part);
  const end = endLink(strips, part);
  const one = f64x2.splat(1);
  for (let link = firstLink(strips, part); link < end; link += 2) {
    const a = inline.always(difference(position, ends, link));
    const b = inline.always(difference(position, ends, link + 1));
    const x = f64x2.add(firsts(a, b), pairAt(shift, link));
    const y = seconds(a, b);
    const span = f64x2.sqrt(f64x2.add(f64x2.mul(x, x), f64x2.mul(y, y)));
    const inverse = pairAt(inverseContour, link);
    const stretch = f64x2.mul(span, inverse);
    const factor = inline.always(stiffening(stretch, f64x2.div(one, f64x2.sub(one, stretch))));
    let perSpan = f64x2.mul(f64x2.mul(f64x2.splat(scale), inverse), factor);
    const taut = f64x2.ge(stretch, f64x2.splat(TAUT_STRETCH));
    if (v128.any_true(taut)) perSpan = v128.bitselect(f64x2.div(f64x2.splat(TAUT_FORCE), span), perSpan, taut);
    inline.always(spread(force, targets, link, f64x2.mul(perSpan, x), f64x2.mul(perSpan, y), -1));
  }
}

/**
 * The forces, each link's stiffness K = (f/s) I + (df/ds − f/s) n nᵀ as xx, xy and yy, and the diagonal of their sum.
 * Newton's method needs a force without a jump, so here a taut chain follows its tangent up to TAUT_FORCE.
 */
export function linearize(
  part: i32,
  _parts: i32,
  strips: usize,
  ends: usize,
  targets: usize,
  shift: usize,
  inverseContour: usize,
  scale: f64,
  position: usize,
  force: usize,
  stiffness: usize,
  diagonal: usize,
): void {
  clearNodes(force, strips, part);
  clearNodes(diagonal, strips, part);
  const end = endLink(strips, part);
  const one = f64x2.splat(1);
  const scales = f64x2.splat(scale);
  for (let link = firstLink(strips, part); link < end; link += 2) {
    const a = inline.always(difference(position, ends, link));
    const b = inline.always(difference(position, ends, link + 1));
    const x = f64x2.add(firsts(a, b), pairAt(shift, link));
    const y = seconds(a, b);
    const span = f64x2.pmax(f64x2.sqrt(f64x2.add(f64x2.mul(x, x), f64x2.mul(y, y))), f64x2.splat(LEAST_SPAN));
    const inverse = pairAt(inverseContour, link);
    const stretch = f64x2.mul(span, inverse);
    const bounded = f64x2.pmin(stretch, f64x2.splat(TAUT_STRETCH));
    const w = f64x2.div(one, f64x2.sub(one, bounded));
    const onCurve = f64x2.mul(f64x2.mul(scales, bounded), inline.always(stiffening(bounded, w)));
    // df/dt = (k_BT/b) (1 + w³/2)
    const slope = f64x2.mul(scales, f64x2.add(one, f64x2.mul(f64x2.mul(w, w), f64x2.mul(w, f64x2.splat(0.5)))));
    const onTangent = f64x2.add(onCurve, f64x2.mul(slope, f64x2.sub(stretch, bounded)));
    const tension = f64x2.pmin(onTangent, f64x2.pmax(onCurve, f64x2.splat(TAUT_FORCE)));
    const along = v128.and(f64x2.mul(slope, inverse), f64x2.eq(tension, onTangent));

    const inverseSpan = f64x2.div(one, span);
    const across = f64x2.mul(tension, inverseSpan);
    const excess = f64x2.mul(f64x2.sub(along, across), f64x2.mul(inverseSpan, inverseSpan));
    const xx = f64x2.add(across, f64x2.mul(excess, f64x2.mul(x, x)));
    const yy = f64x2.add(across, f64x2.mul(excess, f64x2.mul(y, y)));
    const stored = stiffness + usize(link) * 24;
    v128.store(stored, xx);
    v128.store(stored, f64x2.mul(excess, f64x2.mul(x, y)), 16);
    v128.store(stored, yy, 32);
    inline.always(spread(force, targets, link, f64x2.mul(across, x), f64x2.mul(across, y), -1));
    inline.always(spread(diagonal, targets, link, xx, yy, 1));
  }
}

/** The change of the forces for a small `displacement`, −K u, with the stiffness that `linearize` left. */
export function respond(
  part: i32,
  _parts: i32,
  strips: usize,
  ends: usize,
  targets: usize,
  stiffness: usize,
  displacement: usize,
  response: usize,
): void {
  clearNodes(response, strips, part);
  const end = endLink(strips, part);
  for (let link = firstLink(strips, part); link < end; link += 2) {
    const a = inline.always(difference(displacement, ends, link));
    const b = inline.always(difference(displacement, ends, link + 1));
    const x = firsts(a, b);
    const y = seconds(a, b);
    const stored = stiffness + usize(link) * 24;
    const xy = v128.load(stored, 16);
    const pullX = f64x2.add(f64x2.mul(v128.load(stored), x), f64x2.mul(xy, y));
    const pullY = f64x2.add(f64x2.mul(xy, x), f64x2.mul(v128.load(stored, 32), y));
    inline.always(spread(response, targets, link, pullX, pullY, -1));
  }
}
