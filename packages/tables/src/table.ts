import type { Summary, Vec3 } from "@simpipe/core";

export interface TableColumn {
  /** The CSV header, such as `r`. */
  readonly name: string;
  /** For an axis or a legend, such as `g(r)`. Absent: the name. */
  readonly label?: string;
  readonly unit?: string;
  /** NaN stands for a missing value. */
  readonly values: ArrayLike<number> | readonly string[];
  /** Names the column of which this one is the standard error. */
  readonly errorOf?: string;
}

/** A straight line over the curve of the column `of`, such as a fit. */
export interface Guide {
  readonly of: string;
  readonly label: string;
  readonly from: readonly [x: number, y: number];
  readonly to: readonly [x: number, y: number];
}

/** What only a plot shows. */
export interface Figure {
  /** The caption's first lines. The notes follow, but for those that these have `told`. */
  readonly results?: readonly string[];
  readonly told?: readonly string[];
  /** What several curves in one panel have in common, for their axis. They stay in one panel. */
  readonly ordinate?: string;
  /** Of numbers among the notes, by their names. */
  readonly noteUnits?: Readonly<Record<string, string | undefined>>;
  /** A column that is drawn on an axis of its own, from 0 to `max`. */
  readonly rightAxis?: { readonly of: string; readonly max: number };
  /** Each row is a point at the value of its first column, though the table has no axes. */
  readonly isScatter?: boolean;
  readonly guides?: readonly Guide[];
}

/** Points in space: `origin`, and whole numbers of `steps` from it. */
export type Grid = { readonly counts: readonly number[]; readonly origin: Vec3; readonly steps: readonly Vec3[] };

/** The result of an analysis. The first `axes` columns are coordinates, of which the last runs fastest. */
export interface Table {
  readonly title: string;
  readonly axes: 0 | 1 | 2 | 3;
  readonly columns: readonly TableColumn[];
  /** The columns that a plot shows. Absent: the first after the coordinates. */
  readonly plotted?: readonly string[];
  /** Where the rows of a table with three axes lie. Absent: in a cube of side `notes.length` around the origin. */
  readonly grid?: Grid;
  /** Further files by their endings, such as ".0001.dx". Each is given the name of the table's file without its own. */
  readonly attachments?: Readonly<Record<string, (stem: string) => string>>;
  /** How it was made and what follows from it: selections, frames used, a diffusion constant. */
  readonly notes: Summary;
  readonly figure?: Figure;
}
