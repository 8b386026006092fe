// A droplet's contact angle from the circle through its outline.
import {
  binsOfValues,
  common,
  crossedBins,
  defineSettledSeries,
  domainOf,
  mapVectors,
  massesOrElements,
  offsetsFrom,
  required,
  seriesTable,
  sumsIn,
  withoutDoubles,
} from "@simpipe/analysis";
import {
  add,
  dot,
  G_PER_CM3_PER_AMU_PER_A3,
  option,
  RADIANS_PER_DEGREE,
  RunError,
  reciprocalVectors,
  scale,
  UsageError,
  type Vec3,
} from "@simpipe/core";

type Point = readonly [r: number, z: number];

/** The circle with the least Σ (distance − radius)², by Gauss and Newton's steps from the algebraic fit. */
function fitCircle(points: readonly Point[]): { height: number; radius: number } {
  /** Least squares for three unknowns, from rows of coefficients and a right-hand side. */
  const solve = (rows: readonly (readonly [Vec3, number])[]): number[] => {
    const normal = [0, 1, 2].flatMap((k) => rows.map(([row]) => scale(row, row[k])).reduce(add));
    const right = rows.map(([row, value]) => scale(row, value)).reduce(add);
    return reciprocalVectors(normal).map((row) => dot(row, right));
  };
  let [r0, z0, constant] = solve(points.map(([r, z]) => [[2 * r, 2 * z, 1], r * r + z * z]));
  let radius = Math.sqrt(constant + r0 * r0 + z0 * z0);
  for (let round = 0; round < 100; round++) {
    const step = solve(
      points.map(([r, z]) => {
        const distance = Math.hypot(r - r0, z - z0);
        return [[(r - r0) / distance, (z - z0) / distance, 1], distance - radius];
      }),
    );
    [r0, z0, radius] = [r0 + step[0], z0 + step[1], radius + step[2]];
    if (!(Math.hypot(...step) > 1e-10 * radius)) break;
  }
  return { height: z0, radius };
}

export const outlineAngle = defineSettledSeries({
  name: "ca2",
  summary: "Contact angle of a droplet, from a circle through its outline",
  group: "Size and shape",
  definition:
    "The density is taken in --nbins rings around (--centroidX, --centroidY), out to the box's width, and --nbins_z layers across the box. In each layer more than --bufferLength above --referenceZ, the outline is the ring after the last that has --threshDens. The angle is that at which the best circle through it meets the surface.",
  example:
    "droplet.dump --ca2 --sele1 'O*' --referenceZ 0 --centroidX 0 --centroidY 0 --threshDens 0.5 --bufferLength 3",
  columns: "`time` (fs), `angle` (°)",
  needs: "outline of three layers or more",
  options: {
    sele1: common.sele1,
    referenceZ: option.number("The z of the solid's surface", { aliases: ["z"] }),
    centroidX: option.number("The x of the droplet's axis", { aliases: ["x"] }),
    centroidY: option.number("Its y", { aliases: ["y"] }),
    threshDens: option.length("The density at the droplet's outline, in g/cm³"),
    bufferLength: option.number("The outline begins so far above the surface", { bounds: { min: 0 } }),
    nbins: option.count("Bins", { aliases: ["b"], default: 100 }),
    nbins_z: option.count("Layers of --ca2", { default: 100 }),
  },
  settle(options, { header, frame }) {
    if (header.units.length !== "Å" || !frame.box)
      throw new UsageError("--ca2 needs a box, in Å", "Give --box or --units.");
    const given = (flag: "referenceZ" | "centroidX" | "centroidY" | "threshDens" | "bufferLength"): number =>
      required(
        options[flag],
        `--${flag}`,
        "--ca2",
        "--referenceZ, --centroidX, --centroidY, --threshDens and --bufferLength",
      );
    const foot: Vec3 = [given("centroidX"), given("centroidY"), given("referenceZ")];
    return { ...options, foot, threshDens: given("threshDens"), bufferLength: given("bufferLength") };
  },
  measure(snapshot, { sele1, foot, threshDens, bufferLength, nbins, nbins_z }) {
    const objects = withoutDoubles(snapshot.all, snapshot.select(sele1));
    const masses = massesOrElements(snapshot, objects);
    if (masses.some(Number.isNaN)) throw new RunError("--ca2 needs every mass", "Give --topology with masses.");
    const [a, b, c] = domainOf(snapshot).widths;
    const [dr, dz] = [Math.min(a, b) / nbins, c / nbins_z];
    const offsets = offsetsFrom(snapshot, foot, snapshot.positions(objects));
    const rings = binsOfValues(
      mapVectors(offsets, ([x, y]) => Math.hypot(x, y)),
      { from: 0, to: dr * nbins, bins: nbins },
    );
    const layers = binsOfValues(
      mapVectors(offsets, ([, , z]) => z),
      { from: -c / 2, to: c / 2, bins: nbins_z },
    );
    const inBins = sumsIn(crossedBins(layers, rings, nbins), nbins_z * nbins, masses);
    const outline: Point[] = [];
    for (let layer = 0; layer < nbins_z; layer++) {
      const z = (layer + 0.5) * dz - c / 2;
      const last = inBins
        .subarray(layer * nbins, (layer + 1) * nbins)
        .findLastIndex(
          (inRing, ring) =>
            (G_PER_CM3_PER_AMU_PER_A3 * inRing) / (Math.PI * (2 * ring + 1) * dr * dr * dz) >= threshDens,
        );
      if (last >= 0 && z > bufferLength) outline.push([(last + 1.5) * dr, z]);
    }
    if (outline.length < 3) return undefined;
    const { height, radius } = fitCircle(outline);
    return Number.isFinite(height / radius)
      ? [90 + Math.asin(Math.max(-1, Math.min(1, height / radius))) / RADIANS_PER_DEGREE]
      : undefined;
  },
  table: (time, rows) => seriesTable("Contact angle", time, rows, [{ name: "angle", unit: "°" }]),
});
