import type { SiteColumn, Sites } from "@simpipe/io";

function pickValues(values: ArrayLike<number>, width: number, rows: Int32Array, out: Float64Array | Int32Array): void {
  for (let n = 0; n < rows.length; n++) {
    if (rows[n] >= 0) for (let k = 0; k < width; k++) out[width * n + k] = values[width * rows[n] + k];
  }
}

/** The positions and further columns of the sites `rows`. Row −1 gives zeros. */
export function pickRows(sites: Sites, rows: Int32Array): { position: Float64Array; columns: SiteColumn[] } {
  const position = new Float64Array(3 * rows.length);
  pickValues(sites.position, 3, rows, position);
  const columns = (sites.columns ?? []).map((column) => {
    const values = new (column.values instanceof Int32Array ? Int32Array : Float64Array)(column.width * rows.length);
    pickValues(column.values, column.width, rows, values);
    return { ...column, values };
  });
  return { position, columns };
}
