import { startsWith } from "../text/recognise.ts";

/** Residue number, residue, atom and atom number take five columns each. */
export const NAME_COLUMNS = 20;
/** Where the numbers of the last line belong in a box: the diagonal comes first. */
export const BOX_ORDER = [0, 4, 8, 1, 2, 3, 5, 6, 7];

/** A title, a count, and an atom in its columns. */
export const startsGro = startsWith(
  /^.*(?:\r\n?|\n)[ \t]*\d+[ \t]*[\r\n]+[ \d-]{4}\d.{10}[ \d*]{5} *-?\d*\.\d+ *-?\d*\.\d/,
);
