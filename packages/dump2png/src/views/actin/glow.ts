/** Samples along a spot's radius, at most. The picture's pixels are interpolated between them. */
const SAMPLES_PER_RADIUS = 8;
/** In radii: beyond, a spot is below a thousandth of its peak. */
const SPOT_REACH = 1.5;

/** The light of point sources in a rectangle of pixels. Each adds exp(−3r²/radius²). */
export class Glow {
  private readonly spacing: number;
  private readonly weights: Float32Array;
  private readonly margin: number;
  private readonly columns: number;
  private readonly rows: number;
  private readonly light: Float32Array;

  constructor(width: number, height: number, radius: number) {
    this.spacing = Math.max(1, radius / SAMPLES_PER_RADIUS);
    const reach = Math.ceil((SPOT_REACH * radius) / this.spacing);
    const weight = (tap: number): number => Math.exp(-3 * (((tap - reach) * this.spacing) / radius) ** 2);
    this.weights = new Float32Array(2 * reach + 1).map((_, tap) => weight(tap));
    this.margin = reach + 1;
    this.columns = Math.ceil(width / this.spacing) + 2 * this.margin + 1;
    this.rows = Math.ceil(height / this.spacing) + 2 * this.margin + 1;
    this.light = new Float32Array(this.columns * this.rows);
  }

  /** Shares a source among the four samples around it. `blur` must follow the last. */
  add(x: number, y: number): void {
    const { light, columns } = this;
    const u = x / this.spacing + this.margin;
    const v = y / this.spacing + this.margin;
    if (!(u >= 0 && v >= 0 && u < columns - 1 && v < this.rows - 1)) return;
    const at = Math.floor(v) * columns + Math.floor(u);
    const right = u % 1;
    const down = v % 1;
    light[at] += (1 - right) * (1 - down);
    light[at + 1] += right * (1 - down);
    light[at + columns] += (1 - right) * down;
    light[at + columns + 1] += right * down;
  }

  /** A Gaussian is the product of one along the rows and one along the columns. */
  blur(): void {
    const { light, weights } = this;
    for (const stride of [1, this.columns]) {
      const sharp = light.slice();
      const first = -(this.margin - 1) * stride;
      light.fill(0);
      for (let at = 0; at < sharp.length; at++) {
        if (sharp[at] === 0) continue;
        // What spills over the end of a row lands in the next one's margin.
        for (let tap = 0, to = at + first; tap < weights.length; tap++, to += stride) {
          if (to >= 0 && to < light.length) light[to] += sharp[at] * weights[tap];
        }
      }
    }
  }

  at(x: number, y: number): number {
    const { light, columns } = this;
    const u = x / this.spacing + this.margin;
    const v = y / this.spacing + this.margin;
    const at = Math.floor(v) * columns + Math.floor(u);
    const right = u - Math.floor(u);
    const above = light[at] + right * (light[at + 1] - light[at]);
    const below = light[at + columns] + right * (light[at + columns + 1] - light[at + columns]);
    return above + (v - Math.floor(v)) * (below - above);
  }

  get brightest(): number {
    return this.light.reduce((most, value) => Math.max(most, value), 0);
  }
}
