// AssemblyScript: giving a site to a cell, with its volume, surface and moments kept up to date.
import { addF64, f64At, i32At, setI32 } from "../../../../../compute/src/memory.as";
import { surfaceGain } from "./energy.as";
import { GRAVE, MARGIN, MEDIUM, MOMENTS, PERIOD, SIZE, STRIDE, SURFACE, VOLUME } from "./layout.as";
import { owners, recordOf, rowCount, rowStarts, shape, wraps } from "./state.as";

/** The image of a coordinate that is nearest the centre of `record`'s cell. */
function unwrapped(coordinate: i32, axis: i32, record: usize): f64 {
  const period = f64(i32At(shape, PERIOD + axis));
  const volume = f64At(record, VOLUME);
  if (period === 0 || volume === 0) return f64(coordinate);
  const away = f64At(record, MOMENTS + axis) / volume - f64(coordinate);
  return f64(coordinate) + period * floor(away / period + 0.5);
}

/** Adds the site (i, j, k) to the sums of `slot`, or with a sign of −1 takes it out. It is unwrapped about the cell `near`. */
function tally(slot: i32, near: i32, sign: f64, i: i32, j: i32, k: i32): void {
  if (slot === MEDIUM) return;
  const record = recordOf(slot);
  const x = wraps ? unwrapped(i, 0, recordOf(near)) : f64(i);
  const y = wraps ? unwrapped(j, 1, recordOf(near)) : f64(j);
  const z = wraps ? unwrapped(k, 2, recordOf(near)) : f64(k);
  addF64(record, VOLUME, sign);
  addF64(record, MOMENTS, sign * x);
  addF64(record, MOMENTS + 1, sign * y);
  addF64(record, MOMENTS + 2, sign * z);
  addF64(record, MOMENTS + 3, sign * x * x);
  addF64(record, MOMENTS + 4, sign * y * y);
  addF64(record, MOMENTS + 5, sign * z * z);
  addF64(record, MOMENTS + 6, sign * x * y);
  addF64(record, MOMENTS + 7, sign * x * z);
  addF64(record, MOMENTS + 8, sign * y * z);
}

/** Writes the site, and its images in the margins of this axis and of those after it. Returns whether it has any. */
function writeImages(site: i32, slot: i32, axis: i32, x: i32, y: i32, z: i32): bool {
  setI32(owners, site, slot);
  let hasImages = false;
  for (let next = axis; next < 3; next++) {
    const period = i32At(shape, PERIOD + next);
    if (period === 0) continue;
    const coordinate = next === 0 ? x : next === 1 ? y : z;
    const margin = i32At(shape, MARGIN + next);
    const jump = period * i32At(shape, STRIDE + next);
    if (coordinate < margin) writeImages(site + jump, slot, next + 1, x, y, z);
    if (coordinate >= period - margin) writeImages(site - jump, slot, next + 1, x, y, z);
    hasImages = hasImages || coordinate < margin || coordinate >= period - margin;
  }
  return hasImages;
}

/** Returns whether the site has images in the margins. */
export function give(site: i32, gainer: i32): bool {
  const loser = i32At(owners, site);
  const fromOrigin = site - i32At(rowStarts, 0);
  const z = fromOrigin / i32At(shape, STRIDE + 2);
  const inPlane = fromOrigin - z * i32At(shape, STRIDE + 2);
  const y = inPlane / i32At(shape, STRIDE + 1);
  const x = inPlane - y * i32At(shape, STRIDE + 1);
  // A new cell is born in the periodic image of the cell that it takes its first site from.
  inline.always(tally(gainer, f64At(recordOf(gainer), VOLUME) > 0 ? gainer : loser, 1, x, y, z));
  inline.always(tally(loser, loser, -1, x, y, z));
  addF64(recordOf(gainer), SURFACE, f64(inline.always(surfaceGain(site, gainer))));
  addF64(recordOf(loser), SURFACE, -f64(inline.always(surfaceGain(site, loser))));
  setI32(owners, site, gainer);
  return wraps && writeImages(site, gainer, 0, x, y, z);
}

/** Makes the margins and the cells' sums agree with sites that were written directly, into a lattice of medium. */
export function census(): void {
  const width = i32At(shape, SIZE);
  const height = i32At(shape, SIZE + 1);
  for (let row = 0; row < rowCount; row++) {
    for (let x = 0; x < width; x++) {
      const site = i32At(rowStarts, row) + x;
      const slot = i32At(owners, site);
      if (slot === MEDIUM) continue;
      tally(slot, slot, 1, x, row % height, row / height);
      if (wraps) writeImages(site, slot, 0, x, row % height, row / height);
    }
  }
  for (let row = 0; row < rowCount; row++) {
    for (let site = i32At(rowStarts, row), end = site + width; site < end; site++) {
      const slot = i32At(owners, site);
      if (slot === MEDIUM) continue;
      // No site is the grave's, so its gain counts all the neighbours. The mean with the cell's counts the foreign ones.
      addF64(recordOf(slot), SURFACE, f64(surfaceGain(site, GRAVE) + surfaceGain(site, slot)) / 2);
    }
  }
}
