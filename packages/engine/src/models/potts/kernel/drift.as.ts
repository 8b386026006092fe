// AssemblyScript: the terms that drive cells along, Chemotaxis and ExternalPotential.
import { f64At, i32At } from "../../../../../compute/src/memory.as";
import {
  CHEMOTAXIS_LAMBDA,
  LAMBDA_VECTOR,
  LOG_SCALED,
  MEDIUM,
  MERKS,
  MOMENTS,
  NOT_WITHIN_CLUSTER,
  RECIPROCATED,
  SATURATION,
  SATURATION_LINEAR,
  SIZE,
  STRIDE,
  TOWARDS,
  VOLUME,
  WALL,
} from "./layout.as";
import { home, locate, rowsInLayer, unit, unwrapped } from "./place.as";
import {
  chemicalCount,
  chemicals,
  chemotaxisAlgorithm,
  clusters,
  hexagonal,
  owners,
  recordOf,
  rowOfIndex,
  rowOrigins,
  rowStarts,
  shape,
  types,
  valuesOf,
} from "./state.as";

/** The coordinate of the site that holds the cell's centre. On the hexagonal lattice a site is 2 by 3 whole units. */
function centreCoordinate(record: usize, axis: i32): i32 {
  const perSite = hexagonal && axis < 2 ? axis + 2 : 1;
  const size = i32At(shape, SIZE + axis);
  const coordinate = i32(floor(f64At(record, MOMENTS + axis) / f64At(record, VOLUME) / f64(perSite)));
  return ((coordinate % size) + size) % size;
}

function centreSite(record: usize): i32 {
  const row = centreCoordinate(record, 1) + i32At(shape, SIZE + 1) * centreCoordinate(record, 2);
  return i32At(rowStarts, row) + centreCoordinate(record, 0);
}

/** c / (s + k c). Where there is nothing there is no response, even if s is 0. */
function saturated(concentration: f64, scale: f64, slope: f64): f64 {
  return concentration === 0 ? 0 : concentration / (scale + slope * concentration);
}

function responds(values: usize, slot: i32, other: i32): bool {
  if (f64At(values, CHEMOTAXIS_LAMBDA) === 0 || slot === MEDIUM) return false;
  if (f64At(values, TOWARDS + i32At(types, other)) === 0) return false;
  return f64At(values, NOT_WITHIN_CLUSTER) === 0 || i32At(clusters, slot) !== i32At(clusters, other);
}

/** λ·(f(c at the source) − f(c at the target)) */
function response(values: usize, slot: i32, field: usize, source: i32, target: i32): f64 {
  const lambda = f64At(values, CHEMOTAXIS_LAMBDA);
  const from = f64At(field, inline.always(home(source)));
  const to = f64At(field, target);
  let scale: f64 = 1;
  let slope: f64 = 1;
  if (!Number.isNaN(f64At(values, LOG_SCALED))) {
    scale = f64At(values, LOG_SCALED) + f64At(field, centreSite(recordOf(slot)));
    slope = 0;
  } else if (!Number.isNaN(f64At(values, SATURATION_LINEAR))) slope = f64At(values, SATURATION_LINEAR);
  else if (!Number.isNaN(f64At(values, SATURATION))) scale = f64At(values, SATURATION);
  else return lambda * (from - to);
  return lambda * (saturated(from, scale, slope) - saturated(to, scale, slope));
}

/** For each field, `chemicals` has where it lies, and where its values start among a cell's. */
export function chemotaxisChange(source: i32, target: i32, gainer: i32, loser: i32): f64 {
  let change: f64 = 0;
  for (let i = 0; i < chemicalCount; i++) {
    const field = usize(i32At(chemicals, 2 * i));
    const start = usize(8 * i32At(chemicals, 2 * i + 1));
    const advances = inline.always(responds(valuesOf(gainer) + start, gainer, loser));
    const retreats = chemotaxisAlgorithm === RECIPROCATED || (chemotaxisAlgorithm === MERKS && !advances);
    let inField: f64 = advances ? response(valuesOf(gainer) + start, gainer, field, source, target) : 0;
    if (retreats && inline.always(responds(valuesOf(loser) + start, loser, gainer))) {
      inField += response(valuesOf(loser) + start, loser, field, source, target);
    }
    change += inField;
  }
  return change;
}

/** The site whose coordinate along an axis is greater by `step`. */
function nextAlong(site: i32, axis: i32, step: i32): i32 {
  if (!hexagonal || axis === 0) return site + step * i32At(shape, STRIDE + axis);
  const row = i32At(rowOfIndex, site);
  return site - i32At(rowOrigins, row) + i32At(rowOrigins, row + step * (axis === 1 ? 1 : rowsInLayer()));
}

function isForeign(owner: i32, slot: i32): i32 {
  return i32(owner !== slot) & i32(owner !== WALL);
}

/** ±Σ λ·d, over the steps d along the axes that lead to another owner. */
export function potentialByFaces(target: i32, gainer: i32, loser: i32): f64 {
  let gained: f64 = 0;
  let lost: f64 = 0;
  for (let axis = 0; axis < 3; axis++) {
    if (i32At(shape, SIZE + axis) === 1) continue;
    const above = i32At(owners, inline.always(nextAlong(target, axis, 1)));
    const below = i32At(owners, inline.always(nextAlong(target, axis, -1)));
    gained += f64(isForeign(above, gainer) - isForeign(below, gainer)) * f64At(recordOf(gainer), LAMBDA_VECTOR + axis);
    lost += f64(isForeign(above, loser) - isForeign(below, loser)) * f64At(recordOf(loser), LAMBDA_VECTOR + axis);
  }
  return gained - lost;
}

/** λ·(the shift of the centre). A cell that loses its last site does not move. */
function shiftOf(slot: i32, sign: f64): f64 {
  const record = recordOf(slot);
  const volume = f64At(record, VOLUME);
  if (slot === MEDIUM || volume + sign === 0) return 0;
  let sum: f64 = 0;
  for (let axis = 0; axis < 3; axis++) {
    const away = inline.always(unwrapped(axis, record)) - f64At(record, MOMENTS + axis) / volume;
    sum += away * unit(axis) * f64At(record, LAMBDA_VECTOR + axis);
  }
  return (sign * sum) / (volume + sign);
}

export function potentialByCentre(target: i32, gainer: i32, loser: i32): f64 {
  locate(target);
  return shiftOf(gainer, 1) + shiftOf(loser, -1);
}
