// AssemblyScript: where a site lies. Grid in grid.ts does the same.
import { f64At, i32At } from "../../../../../compute/src/memory.as";
import { JUMP, MARGIN, MOMENTS, PERIOD, SIZE, STRIDE, VOLUME, WHOLE_PERIOD } from "./layout.as";
import { hexagonal, metric, rowOfIndex, rowOrigins, shape, wraps } from "./state.as";

// The coordinates of the site that was last located.
export let siteX: i32;
export let siteY: i32;
export let siteZ: i32;
// Its position, in the units that make it whole.
let wholeX: i32;
let wholeY: i32;

export function rowsInLayer(): i32 {
  return i32At(shape, SIZE + 1) + 2 * i32At(shape, MARGIN + 1);
}

function locateHexagonal(site: i32): void {
  const row = i32At(rowOfIndex, site);
  const z = row / rowsInLayer();
  siteX = site - i32At(rowOrigins, row);
  siteY = row - z * rowsInLayer() - i32At(shape, MARGIN + 1);
  siteZ = z - i32At(shape, MARGIN + 2);
  const layer = siteZ % 3;
  wholeX = 2 * siteX + i32((layer === 0) === ((siteY & 1) === 0));
  wholeY = 3 * siteY + (layer === 2 ? -1 : layer);
}

/** In the margins only the coordinates are right. */
export function locate(site: i32): void {
  if (hexagonal) {
    locateHexagonal(site);
    return;
  }
  const z = i32At(shape, SIZE + 2) === 1 ? 0 : site / i32At(shape, STRIDE + 2);
  const inPlane = site - z * i32At(shape, STRIDE + 2);
  const y = inPlane / i32At(shape, STRIDE + 1);
  siteX = inPlane - y * i32At(shape, STRIDE + 1) - i32At(shape, MARGIN);
  siteY = y - i32At(shape, MARGIN + 1);
  siteZ = z - i32At(shape, MARGIN + 2);
  wholeX = siteX;
  wholeY = siteY;
}

function jumpHome(coordinate: i32, axis: i32): i32 {
  const period = i32At(shape, PERIOD + axis);
  return period === 0 ? 0 : i32At(shape, JUMP + axis) * (i32(coordinate < 0) - i32(coordinate >= period));
}

/** The site that an index in a periodic margin is an image of. */
export function home(index: i32): i32 {
  if (!wraps) return index;
  locate(index);
  return index + jumpHome(siteX, 0) + jumpHome(siteY, 1) + jumpHome(siteZ, 2);
}

/** The length of a whole unit along an axis. */
export function unit(axis: i32): f64 {
  return f64At(metric, axis);
}

/** 0 along an axis that is not periodic. */
export function periodLength(axis: i32): f64 {
  return f64At(metric, 3 + axis);
}

/** Of the located site. */
export function position(axis: i32): f64 {
  return f64(axis === 0 ? wholeX : axis === 1 ? wholeY : siteZ) * unit(axis);
}

/** The image of the located site that is nearest the centre of `record`'s cell, in whole units. */
export function unwrapped(axis: i32, record: usize): f64 {
  const whole = f64(axis === 0 ? wholeX : axis === 1 ? wholeY : siteZ);
  if (!wraps) return whole;
  const period = f64(i32At(shape, WHOLE_PERIOD + axis));
  const volume = f64At(record, VOLUME);
  if (period === 0 || volume === 0) return whole;
  const away = f64At(record, MOMENTS + axis) / volume - whole;
  return whole + period * floor(away / period + 0.5);
}
