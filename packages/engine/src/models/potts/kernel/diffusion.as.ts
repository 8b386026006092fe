// AssemblyScript: one forward Euler step of a field. Fields are laid out as the lattice is, with their margins filled.
import { f64At, i32At, setF64 } from "../../../../../compute/src/memory.as";
import {
  FIXED_CONCENTRATION,
  MAX_UPTAKE,
  RELATIVE_UPTAKE,
  SECRETES,
  SECRETION_LENGTH,
  SECRETION_RATE,
  SIZE,
} from "./layout.as";
import { owners, rowCount, rowStarts, shape, types } from "./state.as";

function typeAt(siteTypes: usize, site: i32): i32 {
  return load<u8>(siteTypes + usize(site));
}

export function listSiteTypes(siteTypes: usize): void {
  for (let row = 0; row < rowCount; row++) {
    for (let site = i32At(rowStarts, row), end = site + i32At(shape, SIZE); site < end; site++) {
      store<u8>(siteTypes + usize(site), i32At(types, i32At(owners, site)));
    }
  }
}

function pairAt(field: usize, site: i32): v128 {
  return v128.load(field + (usize(site) << 3));
}

/** Σ(cⱼ − cᵢ) over the two neighbours along one axis, for two sites. */
function curvature(field: usize, site: i32, stride: i32, twice: v128): v128 {
  return f64x2.sub(f64x2.add(pairAt(field, site - stride), pairAt(field, site + stride)), twice);
}

/**
 * cᵢ ← kept·cᵢ + rate·Σ(cⱼ − cᵢ). `a`, `b` and `c` are the strides of the axes that have more than one site, and then 0.
 * A row of odd length spills into its margin, which is filled anew before it is read.
 */
export function diffuseEvenly(from: usize, to: usize, a: i32, b: i32, c: i32, rate: f64, kept: f64): void {
  const width = i32At(shape, SIZE);
  const rates = f64x2.splat(rate);
  const keeps = f64x2.splat(kept);
  for (let row = 0; row < rowCount; row++) {
    for (let site = i32At(rowStarts, row), end = site + width; site < end; site += 2) {
      const here = pairAt(from, site);
      const twice = f64x2.add(here, here);
      let sum = inline.always(f64x2.add(curvature(from, site, a, twice), curvature(from, site, b, twice)));
      if (c !== 0) sum = f64x2.add(sum, inline.always(curvature(from, site, c, twice)));
      v128.store(to + (usize(site) << 3), f64x2.add(f64x2.mul(keeps, here), f64x2.mul(rates, sum)));
    }
  }
}

function inflow(field: usize, siteTypes: usize, rates: usize, site: i32, stride: i32): f64 {
  const here = f64At(field, site);
  const below = f64At(rates, typeAt(siteTypes, site - stride)) * (f64At(field, site - stride) - here);
  return below + f64At(rates, typeAt(siteTypes, site + stride)) * (f64At(field, site + stride) - here);
}

/** cᵢ ← keptᵢ·cᵢ + Σ rateᵢⱼ(cⱼ − cᵢ). A type's row of `table` holds its rates with the `count` types, and then `kept`. */
export function diffuseByType(
  from: usize,
  to: usize,
  a: i32,
  b: i32,
  c: i32,
  siteTypes: usize,
  table: usize,
  count: i32,
): void {
  const width = i32At(shape, SIZE);
  for (let row = 0; row < rowCount; row++) {
    for (let site = i32At(rowStarts, row), end = site + width; site < end; site++) {
      const rates = table + usize(typeAt(siteTypes, site) * (count + 1) * 8);
      let sum = inline.always(inflow(from, siteTypes, rates, site, a) + inflow(from, siteTypes, rates, site, b));
      if (c !== 0) sum += inline.always(inflow(from, siteTypes, rates, site, c));
      setF64(to, site, f64At(rates, count) * f64At(from, site) + sum);
    }
  }
}

/** As `diffuseEvenly`, over the neighbours at any `faces` offsets. */
export function diffuseAroundEvenly(from: usize, to: usize, offsets: usize, faces: i32, rate: f64, kept: f64): void {
  const width = i32At(shape, SIZE);
  const rates = f64x2.splat(rate);
  const keeps = f64x2.splat(kept - f64(faces) * rate);
  for (let row = 0; row < rowCount; row++) {
    for (let site = i32At(rowStarts, row), end = site + width; site < end; site += 2) {
      let sum = f64x2.splat(0);
      for (let k = 0; k < faces; k += 2) {
        sum = f64x2.add(
          sum,
          f64x2.add(pairAt(from, site + i32At(offsets, k)), pairAt(from, site + i32At(offsets, k + 1))),
        );
      }
      v128.store(to + (usize(site) << 3), f64x2.add(f64x2.mul(keeps, pairAt(from, site)), f64x2.mul(rates, sum)));
    }
  }
}

/** As `diffuseByType`, over the neighbours at any `faces` offsets. */
export function diffuseAround(
  from: usize,
  to: usize,
  offsets: usize,
  faces: i32,
  siteTypes: usize,
  table: usize,
  count: i32,
): void {
  const width = i32At(shape, SIZE);
  for (let row = 0; row < rowCount; row++) {
    for (let site = i32At(rowStarts, row), end = site + width; site < end; site++) {
      const rates = table + usize(typeAt(siteTypes, site) * (count + 1) * 8);
      const here = f64At(from, site);
      let sum: f64 = 0;
      for (let k = 0; k < faces; k++) {
        const neighbour = site + i32At(offsets, k);
        sum += f64At(rates, typeAt(siteTypes, neighbour)) * (f64At(from, neighbour) - here);
      }
      setF64(to, site, f64At(rates, count) * here + sum);
    }
  }
}

/** Multiplies each of `rows` rows of n values by an n × n matrix, and writes the results as columns. */
export function transformRows(from: usize, to: usize, matrix: usize, n: i32, rows: i32): void {
  for (let row = 0; row < rows; row++) {
    const values = from + usize(row) * usize(8 * n);
    for (let j = 0; j < n; j++) {
      const weights = matrix + usize(j) * usize(8 * n);
      let even = f64x2.splat(0);
      let odd = f64x2.splat(0);
      let k = 0;
      for (; k + 4 <= n; k += 4) {
        even = f64x2.add(even, f64x2.mul(pairAt(values, k), pairAt(weights, k)));
        odd = f64x2.add(odd, f64x2.mul(pairAt(values, k + 2), pairAt(weights, k + 2)));
      }
      const pair = f64x2.add(even, odd);
      let sum = f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
      for (; k < n; k++) sum += f64At(values, k) * f64At(weights, k);
      setF64(to, j * rows + row, sum);
    }
  }
}

/** Sets c where the type fixes it (elsewhere the table has NaN), then adds the secretion and removes the uptake. */
function secreteAt(field: usize, site: i32, rule: usize): void {
  const fixed = f64At(rule, FIXED_CONCENTRATION);
  const before = Number.isNaN(fixed) ? f64At(field, site) : fixed;
  // Unlike min, pmin is one instruction.
  const uptake = f64x2.pmin(f64x2.splat(f64At(rule, RELATIVE_UPTAKE) * before), f64x2.splat(f64At(rule, MAX_UPTAKE)));
  setF64(field, site, before + f64At(rule, SECRETION_RATE) - f64x2.extract_lane(uptake, 0));
}

/** Goes along each row in runs of up to 16 sites of one type. */
export function secrete(field: usize, siteTypes: usize, table: usize): void {
  const width = i32At(shape, SIZE);
  for (let row = 0; row < rowCount; row++) {
    for (let site = i32At(rowStarts, row), end = site + width; site < end; ) {
      const type = typeAt(siteTypes, site);
      const others = i8x16.ne(v128.load(siteTypes + usize(site)), i8x16.splat(i8(type)));
      const runEnd = min(end, site + ctz(i8x16.bitmask(others) | 0x10000));
      const rule = table + usize(type * SECRETION_LENGTH * 8);
      if (f64At(rule, SECRETES) === 0) site = runEnd;
      for (; site < runEnd; site++) secreteAt(field, site, rule);
    }
  }
}
