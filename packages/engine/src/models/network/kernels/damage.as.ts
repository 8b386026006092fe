// AssemblyScript: one step of damage for every link, and the force on the top plate. testing/reference.ts says the same.
import { f64At, setF64 } from "../../../../../compute/src/memory.as";
import { TAUT_FORCE, TAUT_STRETCH } from "./forces.as";
import { difference, endLink, firstLink } from "./strips.as";

const BREAKING_STRETCH: f64 = 0.9;
const OPENING_STRETCH: f64 = 0.72;
/** Keeps exp finite, so that a rate of 0 stays 0 and damage can be stored. */
const LARGEST_EXPONENT: f64 = 600;

/** Bits of a link's flags. They are set only in the part that reports the link. */
const HOME = 1;
const FIRST_ON_PLATE = 2;
const SECOND_ON_PLATE = 4;

function chainForce(stretch: f64, scale: f64): f64 {
  const slack = 1 - stretch;
  return stretch < TAUT_STRETCH ? scale * (stretch + 0.25 / (slack * slack) - 0.25) : TAUT_FORCE;
}

function bell(perStep: f64, exponent: f64): f64 {
  return perStep * Math.exp(exponent < LARGEST_EXPONENT ? exponent : LARGEST_EXPONENT);
}

/** Writes four `totals` for the part: x and y of the plate force, the links that are left, and their contour length. */
export function wear(
  part: i32,
  _parts: i32,
  strips: usize,
  ends: usize,
  shift: usize,
  flags: usize,
  inverseContour: usize,
  contour: usize,
  damage: usize,
  bonds: usize,
  bondDamage: usize,
  position: usize,
  scale: f64,
  openLength: f64,
  byRate: bool,
  chainPerStep: f64,
  chainPerForce: f64,
  bondPerStep: f64,
  bondPerForce: f64,
  totals: usize,
): void {
  const end = endLink(strips, part);
  let plateX: f64 = 0;
  let plateY: f64 = 0;
  let intact = 0;
  let length: f64 = 0;
  for (let link = firstLink(strips, part); link < end; link++) {
    if (f64At(inverseContour, link) === 0) continue;
    const separation = inline.always(difference(position, ends, link));
    const x = f64x2.extract_lane(separation, 0) + f64At(shift, link);
    const y = f64x2.extract_lane(separation, 1);
    const span = Math.sqrt(x * x + y * y);
    let stretch = span * f64At(inverseContour, link);
    let force = inline.always(chainForce(stretch, scale));

    const flag = i32(load<u8>(flags + link));
    if (flag & (FIRST_ON_PLATE | SECOND_ON_PLATE) && span > 0) {
      const perSpan = (flag & FIRST_ON_PLATE ? force : -force) / span;
      plateX += perSpan * x;
      plateY += perSpan * y;
    }

    const closed = f64At(bonds, link);
    if (closed > 0) {
      let worn = byRate ? f64At(bondDamage, link) + bell(bondPerStep, bondPerForce * force) : stretch / OPENING_STRETCH;
      if (worn > 1) {
        const longer = f64At(contour, link) + Math.max(0, openLength - f64At(contour, link)) / closed;
        setF64(contour, link, longer);
        setF64(inverseContour, link, 1 / longer);
        setF64(bonds, link, closed - 1);
        worn -= 1;
        stretch = span / longer;
        force = chainForce(stretch, scale);
      }
      setF64(bondDamage, link, worn);
    }

    const harm = byRate
      ? f64At(damage, link) + inline.always(bell(chainPerStep, chainPerForce * force))
      : stretch / BREAKING_STRETCH;
    setF64(damage, link, harm);
    if (harm > 1) setF64(inverseContour, link, 0);
    else if (flag & HOME) {
      intact++;
      length += f64At(contour, link);
    }
  }
  setF64(totals, 4 * part, plateX);
  setF64(totals, 4 * part + 1, plateY);
  setF64(totals, 4 * part + 2, intact);
  setF64(totals, 4 * part + 3, length);
}
