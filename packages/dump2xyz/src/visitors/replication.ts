import { add, type Box, LIMITS, latticeVectors, option, RunError, scale, UsageError, type Vec3 } from "@simpipe/core";
import { boxOrigin, type Sites } from "@simpipe/io";
import { gather } from "../layout.ts";
import { pickSites } from "../rows.ts";
import type { Visitor } from "../visitor.ts";

function imageShifts(box: Box, counts: readonly number[]): Vec3[] {
  return latticeVectors(box).reduce(
    (shifts: Vec3[], vector, axis) =>
      shifts.flatMap((shift) => Array.from({ length: counts[axis] }, (_, n) => add(shift, scale(vector, n)))),
    [[0, 0, 0]],
  );
}

/** As in OpenMD, each site is followed by its images, with z running fastest. */
function replicate(sites: Sites, box: Box, counts: readonly number[]): Sites {
  const shifts = imageShifts(box, counts);
  const images = shifts.length;
  const rows = new Int32Array(images * sites.kind.length).map((_, n) => n / images);
  const { position, columns } = pickSites(sites, rows);
  for (let n = 0; n < rows.length; n++) {
    for (let axis = 0; axis < 3; axis++) position[3 * n + axis] += shifts[n % images][axis];
  }
  const { molecule, bonds = new Int32Array(0) } = sites;
  const molecules = molecule?.reduce((most, index) => Math.max(most, index + 1), 0) ?? 0;
  return {
    ...sites,
    box: box.map((value, i) => value * counts[Math.floor(i / 3)]),
    origin: boxOrigin(sites),
    position,
    columns,
    kind: gather(sites.kind, rows),
    molecule: molecule && rows.map((row, n) => molecule[row] + molecules * (n % images)),
    bonds: new Int32Array(images * bonds.length).map(
      (_, n) => images * bonds[n % bonds.length] + Math.floor(n / bonds.length),
    ),
  };
}

export const replication: Visitor = {
  name: "replication",
  priority: 290,
  flags: Object.fromEntries(
    ["X", "Y", "Z"].map((axis, k) => [
      `repeat${axis}`,
      option.number(`Add this many images along the box's ${"abc"[k]}`, { bounds: { whole: true, min: 0 } }),
    ]),
  ),
  start({ repeatX = 0, repeatY = 0, repeatZ = 0 }) {
    const counts = [repeatX + 1, repeatY + 1, repeatZ + 1];
    const images = counts[0] * counts[1] * counts[2];
    if (images === 1) return undefined;
    return {
      place(sites) {
        if (!sites.box)
          throw new RunError(`the frame at step ${sites.step} has no box to repeat`, "Leave --repeat out.");
        if (images * Math.max(10, sites.kind.length) > LIMITS.objects) {
          throw new UsageError(`${images} images would pass the limit of ${LIMITS.objects} sites`, "Repeat less.");
        }
        return replicate(sites, sites.box, counts);
      },
    };
  },
};
