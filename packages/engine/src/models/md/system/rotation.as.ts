// AssemblyScript: free rotation by the splitting of Dullweber, Leimkuhler and McLachlan.
// A rotor is two integers: its object, and the address of its kind's row (see `inertiaRow` in kinds.ts).
import { f64At, i32At, setF64, shareStart } from "../../../../../compute/src/memory.as";
import { BACKWARD, blendRotated, FORWARD, multiplyInto, quaternionOf, vectorOf, xOf, yOf, zOf } from "./vectors.as";

const PRINCIPAL_FRAME: usize = 24;
const INVERSE_TENSOR: usize = 56;
/**
 * Each turn of a rotor waits for the one before. Taking a turn for this many rotors at a time keeps the processor busy,
 * and they stay in its first cache.
 */
const BATCH = 128;

function rowOf(rotors: usize, rotor: i32): usize {
  return usize(i32At(rotors, 2 * rotor + 1));
}

/**
 * The flow of J²/2I for one principal axis: a turn by θ = time · J/I. With t = tan(θ/2) the turn is rational, and it is
 * orthogonal, symplectic and reversible for any odd series of t. It leaves q longer by √(1 + t²).
 */
function turn(first: i32, end: i32, rotors: usize, quaternion: usize, momentum: usize, a: i32, time: f64): void {
  const b = (a + 1) % 3;
  const c = (a + 2) % 3;
  const halfTime = 0.5 * time;
  for (let rotor = first; rotor < end; rotor++) {
    const object = i32At(rotors, 2 * rotor);
    const j = vectorOf(momentum, object);
    const q = quaternionOf(quaternion, object);
    const half = halfTime * f64At(rowOf(rotors, rotor), a) * f64At(j, a);
    const t = half + half * half * half * (1.0 / 3);
    const twice = 2 / (1 + t * t);
    const cos = twice - 1;
    const sin = twice * t;
    const jb = f64At(j, b);
    const jc = f64At(j, c);
    setF64(j, b, cos * jb + sin * jc);
    setF64(j, c, cos * jc - sin * jb);
    const w = f64At(q, 0);
    const qa = f64At(q, 1 + a);
    const qb = f64At(q, 1 + b);
    const qc = f64At(q, 1 + c);
    setF64(q, 0, w - t * qa);
    setF64(q, 1 + a, qa + t * w);
    setF64(q, 1 + b, qb + t * qc);
    setF64(q, 1 + c, qc - t * qb);
  }
}

/** Takes a rotor whose body frame is not the principal one into the principal frame (forward), or back. */
function changeFrame(q: usize, j: usize, row: usize, sense: f64): void {
  const frame = row + PRINCIPAL_FRAME;
  if (f64At(frame, 0) === 1) return;
  multiplyInto(q, q, frame, sense);
  blendRotated(j, 0, 1, frame, -sense, j);
}

function normalize(q: usize): void {
  const wx = v128.load(q);
  const yz = v128.load(q, 16);
  const squares = f64x2.add(f64x2.mul(wx, wx), f64x2.mul(yz, yz));
  const factor = f64x2.splat(1 / sqrt(f64x2.extract_lane(squares, 0) + f64x2.extract_lane(squares, 1)));
  v128.store(q, f64x2.mul(wx, factor));
  v128.store(q, f64x2.mul(yz, factor), 16);
}

/** J ← keep · J + impulse · τ in the body frame, and then free rotation for `time`. */
export function spin(
  part: i32,
  parts: i32,
  count: i32,
  rotors: usize,
  quaternion: usize,
  momentum: usize,
  torque: usize,
  keep: f64,
  impulse: f64,
  time: f64,
): void {
  const last = shareStart(part + 1, parts, count);
  for (let first = shareStart(part, parts, count); first < last; first += BATCH) {
    const end = min(first + BATCH, last);
    for (let rotor = first; rotor < end; rotor++) {
      const object = i32At(rotors, 2 * rotor);
      const q = quaternionOf(quaternion, object);
      const j = vectorOf(momentum, object);
      inline.always(blendRotated(j, keep, impulse, q, BACKWARD, vectorOf(torque, object)));
      if (time !== 0) inline.always(changeFrame(q, j, rowOf(rotors, rotor), FORWARD));
    }
    if (time === 0) continue;
    inline.always(turn(first, end, rotors, quaternion, momentum, 0, time / 2));
    inline.always(turn(first, end, rotors, quaternion, momentum, 1, time / 2));
    inline.always(turn(first, end, rotors, quaternion, momentum, 2, time));
    inline.always(turn(first, end, rotors, quaternion, momentum, 1, time / 2));
    inline.always(turn(first, end, rotors, quaternion, momentum, 0, time / 2));
    for (let rotor = first; rotor < end; rotor++) {
      const object = i32At(rotors, 2 * rotor);
      const q = quaternionOf(quaternion, object);
      inline.always(changeFrame(q, vectorOf(momentum, object), rowOf(rotors, rotor), BACKWARD));
      normalize(q);
    }
  }
}

/** Σ J · I⁻¹ J. */
export function twiceRotationalEnergy(part: i32, parts: i32, count: i32, rotors: usize, momentum: usize): f64 {
  const end = shareStart(part + 1, parts, count);
  let total: f64 = 0;
  for (let rotor = shareStart(part, parts, count); rotor < end; rotor++) {
    const j = vectorOf(momentum, i32At(rotors, 2 * rotor));
    const inverse = rowOf(rotors, rotor) + INVERSE_TENSOR;
    total +=
      xOf(j) * (f64At(inverse, 0) * xOf(j) + 2 * (f64At(inverse, 1) * yOf(j) + f64At(inverse, 2) * zOf(j))) +
      yOf(j) * (f64At(inverse, 4) * yOf(j) + 2 * f64At(inverse, 5) * zOf(j)) +
      zOf(j) * f64At(inverse, 8) * zOf(j);
  }
  return total;
}
