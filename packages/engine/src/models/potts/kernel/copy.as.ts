// AssemblyScript: giving a site to a cell, with its volume, surface and moments kept up to date.
import { addF64, f64At, i32At, setF64, setI32 } from "../../../../../compute/src/memory.as";
import { surfaceGain } from "./energy.as";
import { CENTRE, GRAVE, JUMP, LINK_COUNT, MARGIN, MEDIUM, MOMENTS, PERIOD, SIZE, SURFACE, VOLUME } from "./layout.as";
import { locate, siteX, siteY, siteZ, unit, unwrapped } from "./place.as";
import { owners, recordOf, rowCount, rowStarts, shape, wraps } from "./state.as";

/** Links read the centres of many cells at each attempt, so a linked cell keeps its own. */
export function keepCentre(slot: i32): void {
  const record = recordOf(slot);
  const inverse = 1 / f64At(record, VOLUME);
  for (let axis = 0; axis < 3; axis++)
    setF64(record, CENTRE + axis, f64At(record, MOMENTS + axis) * inverse * unit(axis));
}

/** Adds the located site to the sums of `slot`, or with a sign of −1 takes it out. It is unwrapped about the cell `near`. */
function tally(slot: i32, near: i32, sign: f64): void {
  if (slot === MEDIUM) return;
  const record = recordOf(slot);
  const x = inline.always(unwrapped(0, recordOf(near)));
  const y = inline.always(unwrapped(1, recordOf(near)));
  const z = inline.always(unwrapped(2, recordOf(near)));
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
  if (f64At(record, LINK_COUNT) > 0) keepCentre(slot);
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
    const jump = i32At(shape, JUMP + next);
    if (coordinate < margin) writeImages(site + jump, slot, next + 1, x, y, z);
    if (coordinate >= period - margin) writeImages(site - jump, slot, next + 1, x, y, z);
    hasImages = hasImages || coordinate < margin || coordinate >= period - margin;
  }
  return hasImages;
}

/** Returns whether the site has images in the margins. */
export function give(site: i32, gainer: i32): bool {
  const loser = i32At(owners, site);
  inline.always(locate(site));
  // A new cell is born in the periodic image of the cell that it takes its first site from.
  inline.always(tally(gainer, f64At(recordOf(gainer), VOLUME) > 0 ? gainer : loser, 1));
  inline.always(tally(loser, loser, -1));
  addF64(recordOf(gainer), SURFACE, f64(inline.always(surfaceGain(site, gainer))));
  addF64(recordOf(loser), SURFACE, -f64(inline.always(surfaceGain(site, loser))));
  setI32(owners, site, gainer);
  return wraps && writeImages(site, gainer, 0, siteX, siteY, siteZ);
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
      locate(site);
      tally(slot, slot, 1);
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
