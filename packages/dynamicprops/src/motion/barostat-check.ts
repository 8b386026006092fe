// No file says how its positions were unwrapped, but under a barostat the steps themselves do.
import {
  boxOrigin,
  type Frame,
  type Header,
  isSameColumn,
  periodicAxes,
  reciprocalVectors,
  requireColumn,
  warn,
} from "@simpipe/core";

/** In standard errors. */
const SIGNIFICANT = 5;
/** So many objects of a frame are looked at, at most. */
const MOST_OBJECTS = 1000;

/**
 * A position w + n·B, n boxes away, moves by s = n·ΔB when the box changes, and a path that was summed from steps does
 * not. So the slope of the stored steps against s is 1 for the first and 0 for the second.
 */
export class BarostatCheck {
  private readonly header: Header;
  private previous: Frame | undefined;
  private count = 0;
  /** Σ s², Σ s·e and Σ e², where e is a step less what the barostat does to w. */
  private ss = 0;
  private se = 0;
  private ee = 0;

  constructor(header: Header) {
    this.header = header;
  }

  add(frame: Frame): void {
    const before = this.previous;
    this.previous = frame;
    const oldBox = before?.box;
    if (!before || !oldBox || !frame.box || !isSameColumn(before.columns.id, frame.columns.id)) return;
    const growth = frame.box.map((value, k) => value - oldBox[k]);
    if (growth.every((value) => value === 0)) return;
    const normals = reciprocalVectors(oldBox);
    const periodic = periodicAxes(this.header, frame);
    const [oldOrigin, origin] = [before, frame].map(boxOrigin);
    const [from, to] = [before, frame].map((each) => requireColumn(each, "position"));
    const along = (n: number[], axis: number): number =>
      n[0] * growth[axis] + n[1] * growth[3 + axis] + n[2] * growth[6 + axis];
    // Wrapped files let whole molecules stick out a little.
    const isNearCell = (fractions: number[]): boolean =>
      fractions.every((fraction, k) => !periodic[k] || Math.abs(fraction - 0.5) <= 1);
    for (let at = 0; at < from.length; at += 3 * Math.ceil(from.length / 3 / MOST_OBJECTS)) {
      const inBox = (normal: readonly number[]): number =>
        normal.reduce((total, part, axis) => total + part * (from[at + axis] - oldOrigin[axis]), 0);
      const fractions = normals.map(inBox);
      // GROMACS wraps a skewed box's atoms into a brick with the same heights.
      const inBrick = [0, 1, 2].map((k) => (from[at + k] - oldOrigin[k]) / oldBox[4 * k]);
      if (isNearCell(fractions) || isNearCell(inBrick)) continue;
      const images = fractions.map((fraction, k) => (periodic[k] ? Math.floor(fraction) : 0));
      const wrapped = fractions.map((fraction, k) => fraction - images[k]);
      for (let axis = 0; axis < 3; axis++) {
        const e = to[at + axis] - from[at + axis] - (origin[axis] - oldOrigin[axis]) - along(wrapped, axis);
        const s = along(images, axis);
        this.ss += s * s;
        this.se += s * e;
        this.ee += e * e;
        this.count += 1;
      }
    }
  }

  warnIfMisread(): void {
    const { ss, se, ee, count } = this;
    const slope = se / ss;
    const error = Math.sqrt(Math.max(0, ee - slope * se) / (count - 1) / ss);
    const miss = Math.abs(slope - (this.header.wrapped ? 0 : 1));
    if (!(miss > 0.5 && miss > SIGNIFICANT * error)) return;
    warn(
      this.header.wrapped
        ? "these positions were unwrapped by whole boxes, and move with each change of the box, which inflates displacements. Use the wrapped trajectory."
        : "these positions do not move with the box, so they seem to be paths that were already summed from steps. Unwrapping them again inflates displacements: give --unwrap lattice, which takes them as they stand.",
    );
  }
}
