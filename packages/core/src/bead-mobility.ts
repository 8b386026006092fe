// How one bead in a solvent moves another. The viscosity is 1 here.

/**
 * The Rotne-Prager-Yamakawa mobility of beads of radii a and b, as `out[0]` I + `out[1]` r r. It holds for unequal and
 * overlapping beads (Zuk, Wajnryb, Mizerski and Szymczak, J. Fluid Mech. 741, R5 (2014)), and for a bead with itself.
 */
export function pairMobility(a: number, b: number, squared: number, out: Float64Array): void {
  const r = Math.sqrt(squared);
  if (r >= a + b) {
    const size = (a * a + b * b) / squared;
    const oseen = 1 / (8 * Math.PI * r);
    out[0] = oseen * (1 + size / 3);
    out[1] = (oseen * (1 - size)) / squared;
  } else if (r > Math.abs(a - b) + 1e-9 * a) {
    const unequal = (a - b) * (a - b);
    const scale = 1 / (192 * Math.PI * a * b * r * squared);
    out[0] = scale * (16 * r * squared * (a + b) - (unequal + 3 * squared) ** 2);
    out[1] = (scale * 3 * (unequal - squared) ** 2) / squared;
  } else {
    out[0] = 1 / (6 * Math.PI * Math.max(a, b));
    out[1] = 0;
  }
}

/**
 * What a bead of radius b, which does not follow a flow's rate of strain E, adds to the velocity of one of radius a at r
 * from it: `out[0]` E r + `out[1]` (r · E r) r. That is its disturbance of the flow, averaged over the other's surface.
 */
export function strainMobility(a: number, b: number, squared: number, out: Float64Array): void {
  const r = Math.sqrt(squared);
  const fifth = r * squared * squared;
  if (r >= a + b) {
    const size = (5 * a * a + 3 * b * b) / 3;
    out[0] = (-(b ** 3) * size) / fifth;
    out[1] = (2.5 * b ** 3 * (size / squared - 1)) / fifth;
  } else if (r > Math.abs(a - b) + 1e-9 * a) {
    const d = a - b;
    const leading = squared * squared * (10 * squared - 24 * a * r + 15 * d * (a + b));
    out[0] = (leading - d ** 5 * (a + 5 * b)) / (48 * a * fifth);
    out[1] = (5 * (d * d - squared) ** 2 * (d * (a + 5 * b) - squared)) / (96 * a * fifth * squared);
  } else {
    out[0] = b >= a ? -1 : 0;
    out[1] = 0;
  }
}
