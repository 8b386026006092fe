import { centreOf, common, defineSeries, groupOf, seriesTable } from "@simpipe/analysis";
import { option, RADIANS_PER_DEGREE, RunError, UsageError } from "@simpipe/core";

/**
 * The height of the centre of a spherical cap with contact angle θ, over the radius of the sphere of equal volume:
 * 2^(−4/3) ((1 − cos θ)/(2 + cos θ))^(1/3) (3 + cos θ)/(2 + cos θ). It rises from 0 to 1 with θ.
 */
function capHeight(angle: number): number {
  const cosine = Math.cos(angle);
  return (2 ** (-4 / 3) * Math.cbrt((1 - cosine) / (2 + cosine)) * (3 + cosine)) / (2 + cosine);
}

/** In degrees, by bisection. A droplet that has left the surface has 180. */
function angleAt(height: number): number {
  let [low, high] = [0, Math.PI];
  while (high - low > 1e-14) {
    const middle = (low + high) / 2;
    if (capHeight(middle) < height) low = middle;
    else high = middle;
  }
  return high / RADIANS_PER_DEGREE;
}

export const contactAngle = defineSeries({
  name: "ca1",
  summary: "Contact angle of a droplet, from the height of its centre of mass",
  group: "Size and shape",
  definition:
    "The contact angle of the spherical cap that has the volume of a sphere of --dropletR, and whose centre is as high above --referenceZ as the selection's centre of mass.",
  example: "argon.ndjson --ca1 --sele1 'z > 0' --referenceZ 0 --dropletR 15",
  needs: "mass",
  options: {
    sele1: common.sele1,
    referenceZ: option.number("The z of the solid's surface", { aliases: ["z"] }),
    dropletR: option.length("The radius of the droplet as a free sphere", { aliases: ["r"] }),
  },
  measure(snapshot, { sele1, referenceZ, dropletR }) {
    if (referenceZ === undefined || dropletR === undefined) {
      throw new UsageError("--ca1 needs --referenceZ and --dropletR", "Give the surface's z and the droplet's radius.");
    }
    const group = groupOf(snapshot, sele1);
    if (!group) return undefined;
    const [, , z] = centreOf(snapshot.positions(group.indices), group.weights);
    if (z >= referenceZ) return [angleAt((z - referenceZ) / dropletR)];
    const problem = `at time ${snapshot.frame.time} the droplet's centre is at z = ${z.toPrecision(5)}, below the surface`;
    throw new RunError(problem, "Check --referenceZ and --sele1.");
  },
  table: (time, rows) => seriesTable("Contact angle", time, rows, [{ name: "angle", unit: "°" }]),
});
