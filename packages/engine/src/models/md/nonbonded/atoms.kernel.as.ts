// AssemblyScript: the parts of the non-bonded terms that run over atoms or cutoff groups, not over pairs.
import { addF64, f64At, i32At, setF64, shareStart } from "../../../../../compute/src/memory.as";

/** Gives each atom the centre of mass of its group. Group g is `members` from `starts[g]` up to `starts[g + 1]`. */
export function findCentres(
  part: i32,
  parts: i32,
  groups: i32,
  starts: usize,
  members: usize,
  shares: usize,
  positions: usize,
  centres: usize,
): void {
  const end = shareStart(part + 1, parts, groups);
  for (let group = shareStart(part, parts, groups); group < end; group++) {
    const first = i32At(starts, group);
    const last = i32At(starts, group + 1);
    for (let axis = 0; axis < 3; axis++) {
      let centre = 0.0;
      for (let k = first; k < last; k++) centre += f64At(shares, k) * f64At(positions, 3 * i32At(members, k) + axis);
      for (let k = first; k < last; k++) setF64(centres, 3 * i32At(members, k) + axis, centre);
    }
  }
}

/** Spreads the force on each group's centre over its atoms by their shares of its mass, and clears it. */
export function spreadCentreForces(
  part: i32,
  parts: i32,
  groups: i32,
  starts: usize,
  members: usize,
  shares: usize,
  centreForces: usize,
  forces: usize,
): void {
  const end = shareStart(part + 1, parts, groups);
  for (let group = shareStart(part, parts, groups); group < end; group++) {
    const first = i32At(starts, group);
    const last = i32At(starts, group + 1);
    for (let axis = 0; axis < 3; axis++) {
      let total = 0.0;
      for (let k = first; k < last; k++) {
        total += f64At(centreForces, 3 * i32At(members, k) + axis);
        setF64(centreForces, 3 * i32At(members, k) + axis, 0);
      }
      for (let k = first; k < last; k++) addF64(forces, 3 * i32At(members, k) + axis, f64At(shares, k) * total);
    }
  }
}

/** own += returned, and then clears the `block` whose sums those were. */
export function takeReturned(
  part: i32,
  parts: i32,
  count: i32,
  own: usize,
  returned: usize,
  blockCount: i32,
  block: usize,
): void {
  const end = shareStart(part + 1, parts, count);
  for (let i = shareStart(part, parts, count); i < end; i++) addF64(own, i, f64At(returned, i));
  const first = shareStart(part, parts, blockCount);
  memory.fill(block + (usize(first) << 3), 0, usize(shareStart(part + 1, parts, blockCount) - first) << 3);
}

/**
 * Sets F′(ρ) for each atom, clears ρ, and returns Σ F(ρ). Each type has four numbers in `laws`: c, and of its spline
 * the first row in `rows`, the last knot and the knots per unit of density. F(ρ) = spline(ρ) − c √ρ.
 * Each F(ρ) goes to `energies`, unless that is 0.
 */
export function embed(
  part: i32,
  parts: i32,
  count: i32,
  types: usize,
  laws: usize,
  rows: usize,
  densities: usize,
  slopes: usize,
  energies: usize,
): f64 {
  let energy = 0.0;
  const end = shareStart(part + 1, parts, count);
  for (let atom = shareStart(part, parts, count); atom < end; atom++) {
    const law = laws + (usize(i32At(types, atom)) << 5);
    const density = f64At(densities, atom);
    const position = density * f64At(law, 3);
    const knot = position > 0 ? floor<f64>(min<f64>(position, f64At(law, 2))) : 0.0;
    const t = position - knot;
    const row = rows + (usize(i32(f64At(law, 1) + knot)) << 5);
    let own = f64At(row, 0) + t * (f64At(row, 1) + t * (f64At(row, 2) + t * f64At(row, 3)));
    energy += own;
    let slope = f64At(law, 3) * (f64At(row, 1) + t * (2 * f64At(row, 2) + 3 * t * f64At(row, 3)));
    if (f64At(law, 0) !== 0 && density > 0) {
      const root = sqrt<f64>(density);
      energy -= f64At(law, 0) * root;
      own -= f64At(law, 0) * root;
      slope -= (0.5 * f64At(law, 0)) / root;
    }
    if (energies) setF64(energies, atom, own);
    setF64(slopes, atom, slope);
    setF64(densities, atom, 0);
  }
  return energy;
}
