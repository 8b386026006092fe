const ROWS_PER_PIECE = 4096;

/** MeshScene files hold single precision. */
function written(value: number): number {
  return Number.isInteger(value) ? value : Number.isFinite(value) ? Number(value.toPrecision(7)) : 0;
}

/** `values` as lines of `width` numbers between `before` and `after`, a few thousand lines at a time. */
export function* numberRows(values: ArrayLike<number>, width: number, before = "", after = ""): Generator<string> {
  for (let first = 0; first < values.length; first += width * ROWS_PER_PIECE) {
    let piece = "";
    for (let at = first; at < Math.min(values.length, first + width * ROWS_PER_PIECE); at += width) {
      const row = Array.from({ length: width }, (_, k) => written(values[at + k]));
      piece += `${before}${row.join(" ")}${after}\n`;
    }
    yield piece;
  }
}
