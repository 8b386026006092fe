import { type Column, pickRows } from "@simpipe/core";
import type { SiteColumn, Sites } from "@simpipe/io";

function pick(values: ArrayLike<number>, width: number, rows: Int32Array): Column {
  const picked = pickRows(Array.isArray(values) ? Float64Array.from(values) : (values as Column), rows, width);
  for (let n = 0; n < rows.length; n++) if (rows[n] < 0) picked.fill(0, width * n, width * (n + 1));
  return picked;
}

/** The positions and further columns of the sites `rows`. Row −1 gives zeros. */
export function pickSites(sites: Sites, rows: Int32Array): { position: Float64Array; columns: SiteColumn[] } {
  const columns = (sites.columns ?? []).map((column) => ({
    ...column,
    values: pick(column.values, column.width, rows),
  }));
  return { position: pick(sites.position, 3, rows) as Float64Array, columns };
}
