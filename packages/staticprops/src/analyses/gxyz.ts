import type { Snapshot } from "@simpipe/analysis";
import {
  addStates,
  axesOf,
  axisColumns,
  chanceInside,
  common,
  defineAnalysis,
  domainOf,
  emptyHistogram,
  forEachPair,
  joiningVectors,
  labDirections,
  NothingSelected,
  pairOptions,
  pairsOf,
  requireReach,
  settleRange,
} from "@simpipe/analysis";
import { BODY_Z, cross, norm, normalize, option, RunError, type Vec3, vectorAt } from "@simpipe/core";

/** From the centre of a cube to a corner, in sides. */
const HALF_DIAGONAL = Math.sqrt(3) / 2;

/** The lab directions of x and of z for each object: its body's, or z along its axis and x along v × z. */
function xAndZ(snapshot: Snapshot, objects: Int32Array, refsele: string | undefined): (n: number) => [Vec3, Vec3] {
  if (refsele === undefined) {
    const [xs, zs] = [[1, 0, 0] as const, BODY_Z].map((axis) => labDirections(snapshot, objects, () => axis));
    return (n) => [vectorAt(xs, n), vectorAt(zs, n)];
  }
  const zs = axesOf(snapshot, objects);
  const toPartner = joiningVectors(snapshot, objects, snapshot.select(refsele), "--sele1 and --refsele");
  return (n) => {
    const x = cross(vectorAt(toPartner, n), vectorAt(zs, n));
    if (norm(x) > 1e-9) return [normalize(x), vectorAt(zs, n)];
    const problem = `at time ${snapshot.frame.time}, a partner in --refsele lies on its object's axis`;
    throw new RunError(problem, "Select partners off the axis, which fix a direction around it.");
  };
}

/** Nine numbers for every StuntDouble, which hold the unit vectors x, y and z of those in `objects`. */
function localFrames(snapshot: Snapshot, objects: Int32Array, refsele: string | undefined): Float64Array {
  const frames = new Float64Array(9 * snapshot.all.count);
  const directionsOf = xAndZ(snapshot, objects, refsele);
  objects.forEach((index, n) => {
    const [x, z] = directionsOf(n);
    frames.set([...x, ...cross(z, x), ...z], 9 * index);
  });
  return frames;
}

export const gxyz = defineAnalysis({
  name: "gxyz",
  isGrid: true,
  summary: "g(x, y, z) in the first object's frame, over a cube of side --length",
  group: "Pair distributions",
  definition:
    "The pair distribution in the first object's body frame, over a cube of side --length. With --refsele, z is that object's axis, x lies along v × z and y = z × x, where v runs from it to its partner in --refsele (paired in order). -o x.cube writes a Gaussian cube for VMD.",
  example: "water.ndjson --gxyz --sele1 SPCE_RB_0 --sele2 'O*' --exclude molecule --length 9 --nrbins 21",
  options: {
    ...pairOptions,
    nrbins: common.nrbins,
    refsele: option.selection("For each of --sele1, a partner that fixes its y-z plane"),
  },
  settle: (options, first) => settleRange(options, first),
  start: ({ nrbins }) => ({ g: emptyHistogram(nrbins, nrbins, nrbins), frames: 0 }),
  accumulate(state, snapshot, settings) {
    const { length, nrbins } = settings;
    const domain = domainOf(snapshot);
    requireReach(snapshot, domain, "--length", length, HALF_DIAGONAL);
    const pairs = pairsOf(snapshot, settings);
    if (pairs.count === 0 || domain.volume === 0) return;
    const axes = localFrames(snapshot, pairs.first, settings.refsele);
    const ideal = (pairs.count * (length / nrbins) ** 3) / domain.volume;
    const inside = chanceInside(domain, HALF_DIAGONAL * length);
    forEachPair(snapshot, pairs, HALF_DIAGONAL * length, (i, _j, x, y, z, r) => {
      let voxel = 0;
      for (let at = 9 * i; at < 9 * i + 9; at += 3) {
        const bin = Math.floor(nrbins * ((axes[at] * x + axes[at + 1] * y + axes[at + 2] * z) / length + 0.5));
        if (bin < 0 || bin >= nrbins) return;
        voxel = voxel * nrbins + bin;
      }
      // A distance that no ideal pair can have between the walls counts for nothing.
      state.g[voxel] += 1 / (ideal * inside(r) || Infinity);
    });
    state.frames += 1;
  },
  merge: addStates,
  finish({ g, frames }, { length, nrbins }, { units }) {
    if (frames === 0) throw new NothingSelected("pairs");
    const axes = [..."xyz"].map((name) => ({
      name,
      unit: units.length,
      from: -length / 2,
      to: length / 2,
      bins: nrbins,
    }));
    return {
      title: "Spatial distribution function",
      axes: 3,
      columns: [...axisColumns(...axes), { name: "g", label: "g(x, y, z)", values: g.map((total) => total / frames) }],
      notes: { "frames used": frames },
    };
  },
});
