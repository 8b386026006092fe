import { addStates, axisColumns, common, defineAnalysis, emptyHistogram, NothingSelected } from "@simpipe/analysis";
import {
  add,
  conjugate,
  dot,
  maskOf,
  normalize,
  requireColumn,
  rotate,
  scale,
  subtract,
  type Vec3,
  vectorAt,
} from "@simpipe/core";
import { ACTIN_TYPES, beadOf, outwardNormal, shellRadius, shellVolume } from "@simpipe/io";

/** The default range, in radii of the bead. */
const USUAL_RADII = 3;

/**
 * Shells around the bead have its own shape, and r is their radius. A link counts at its middle. Its share of the
 * stress is T d n⊗n / V, whose component along the shell's normal is radial, and along one tangent hoop.
 */
export const beadProfile = defineAnalysis({
  name: "bead_profile",
  summary: "Actin: density, link tension, and radial and hoop stress in shells around the bead",
  group: "Actin and networks",
  definition:
    "Shells around the bead have its own shape, and r is their radius. A link counts at its middle. Its share of the stress is T d n⊗n / V, whose component along the shell's normal is radial, and along one tangent hoop.",
  example: "actin.ndjson --bead_profile --nrbins 30",
  options: { sele1: common.sele1, length: common.length, nrbins: common.nrbins },
  settle(options, { header, frame }) {
    const { radius, halfLength, stretch } = beadOf(header, frame);
    return { ...options, length: options.length ?? USUAL_RADII * radius, shape: { radius, halfLength, stretch } };
  },
  start({ nrbins }) {
    const [nodes, links, tension, radial, hoop] = Array.from({ length: 5 }, () => emptyHistogram(nrbins));
    return { nodes, links, tension, radial, hoop, frames: 0 };
  },
  accumulate(state, { header, frame, all, select }, { sele1, length, nrbins }) {
    const bead = beadOf(header, frame);
    const { position, type, links = [] } = frame.columns;
    const inBody = (object: number): Vec3 =>
      rotate(conjugate(bead.orientation), subtract(vectorAt(position, object), bead.position));
    const binOf = (point: Vec3): number => Math.floor((nrbins * shellRadius(bead, ...point)) / length);
    const nodes = select(sele1).filter((object) => type?.[object] !== ACTIN_TYPES.bead);
    for (const node of nodes) {
      const bin = binOf(inBody(node));
      if (bin < nrbins) state.nodes[bin]++;
    }

    const isSelected = maskOf(all.count, nodes);
    requireColumn(frame, "tension").forEach((tension, link) => {
      if (!isSelected[links[2 * link]] || !isSelected[links[2 * link + 1]]) return;
      const a = inBody(links[2 * link]);
      const b = inBody(links[2 * link + 1]);
      const middle = scale(add(a, b), 0.5);
      const span = subtract(b, a);
      const bin = binOf(middle);
      if (bin >= nrbins) return;
      const radialShare = dot(normalize(span), outwardNormal(bead, middle)) ** 2;
      const virial = tension * Math.hypot(...span);
      state.links[bin]++;
      state.tension[bin] += tension;
      state.radial[bin] += virial * radialShare;
      state.hoop[bin] += (virial * (1 - radialShare)) / 2;
    });
    state.frames += 1;
  },
  merge: addStates,
  finish({ nodes, links, tension, radial, hoop, frames }, { length, nrbins, shape }) {
    if (frames === 0) throw new NothingSelected("nodes");
    const within = (edge: number): number => shellVolume(shape, (edge * length) / nrbins);
    const perVolume = (sums: Float64Array): Float64Array =>
      sums.map((sum, bin) => sum / (frames * (within(bin + 1) - within(bin))));
    return {
      title: "Profile around the bead",
      axes: 1,
      columns: [
        ...axisColumns({ name: "r", unit: "µm", from: 0, to: length, bins: nrbins }),
        { name: "density", label: "node density", unit: "µm⁻³", values: perVolume(nodes) },
        { name: "link_density", label: "link density", unit: "µm⁻³", values: perVolume(links) },
        { name: "tension", label: "mean tension", unit: "pN", values: tension.map((sum, bin) => sum / links[bin]) },
        { name: "radial_stress", label: "radial stress", unit: "Pa", values: perVolume(radial) },
        { name: "hoop_stress", label: "hoop stress", unit: "Pa", values: perVolume(hoop) },
      ],
      plotted: ["density", "tension", "radial_stress", "hoop_stress"],
      notes: { "frames used": frames },
    };
  },
});
