// Distributions over the links of a polymer network.

import type { Snapshot } from "@simpipe/analysis";
import {
  addStates,
  axisColumns,
  type BinnedAxis,
  common,
  defineAnalysis,
  emptyHistogram,
  NothingSelected,
} from "@simpipe/analysis";
import { type Frame, maskOf, RADIANS_PER_DEGREE, UsageError, type ValuesOf } from "@simpipe/core";
import type { Table } from "@simpipe/tables";

const options = { sele1: common.sele1, nbins: common.nbins };

/** Every link of every frame counts once. `sum` adds up the value whose mean goes into the notes. */
interface LinkCounts {
  readonly counts: Float64Array;
  links: number;
  sum: number;
}

function noLinks({ nbins }: ValuesOf<typeof options>): LinkCounts {
  return { counts: emptyHistogram(nbins), links: 0, sum: 0 };
}

/** Calls `visit` with each link that has both its ends in the selection. */
function eachLink({ frame, all, select }: Snapshot, selection: string, visit: (link: number) => void): void {
  const { links, linkStretch } = frame.columns;
  if (!links || linkStretch?.length !== links.length / 2) {
    throw new UsageError("the frames have no links with a stretch", "This analysis is for a polymer network's dump.");
  }
  const selected = maskOf(all.count, select(selection));
  for (let link = 0; link < linkStretch.length; link++) {
    if (selected[links[2 * link]] && selected[links[2 * link + 1]]) visit(link);
  }
}

function densityTable(title: string, axis: BinnedAxis, { counts, links, sum }: LinkCounts, meanName: string): Table {
  if (links === 0) throw new NothingSelected("links");
  const width = (axis.to - axis.from) / axis.bins;
  const values = counts.map((count) => count / (links * width));
  const density = { name: "density", label: "probability density", unit: axis.unit && `1/${axis.unit}`, values };
  return { title, axes: 1, columns: [...axisColumns(axis), density], notes: { links, [meanName]: sum / links } };
}

/** From the x axis, in (−180°, 180°]. A periodic link ends at its node's image. */
function angleOf({ columns: { position, links, linkImage }, box }: Frame, link: number): number {
  const a = 3 * links[2 * link];
  const b = 3 * links[2 * link + 1];
  const shift = box && linkImage ? linkImage[link] * box[0] : 0;
  return Math.atan2(position[b + 1] - position[a + 1], position[b] + shift - position[a]) / RADIANS_PER_DEGREE;
}

export const linkStretch = defineAnalysis({
  name: "link_stretch",
  summary: "Distribution of the stretch of a polymer network's links",
  group: "Actin and networks",
  definition: "The probability density of a link's stretch. Every link of every frame counts once.",
  example: "network.ndjson --link_stretch",
  options,
  start: noLinks,
  accumulate: (state, snapshot, { sele1, nbins }) =>
    eachLink(snapshot, sele1, (link) => {
      const stretch = snapshot.frame.columns.linkStretch[link];
      state.counts[Math.min(nbins - 1, Math.floor(stretch * nbins))] += 1;
      state.links += 1;
      state.sum += stretch;
    }),
  merge: addStates,
  finish: (state, { nbins }) =>
    densityTable("Stretch of the links", { name: "stretch", from: 0, to: 1, bins: nbins }, state, "mean stretch"),
});

/** The order along y, S = −⟨cos 2θ⟩, is 1 when all links are vertical, 0 for no order, and −1 when all are level. */
export const linkOrientation = defineAnalysis({
  name: "link_orientation",
  summary: "Distribution of the angle between a polymer network's links and the x axis",
  group: "Actin and networks",
  definition:
    "The probability density of the angle between a link and the x axis. The order along y, S = −⟨cos 2θ⟩, is 1 when all links are vertical, 0 for no order, and −1 when all are level.",
  example: "network.ndjson --link_orientation",
  options,
  start: noLinks,
  accumulate: (state, snapshot, { sele1, nbins }) =>
    eachLink(snapshot, sele1, (link) => {
      const angle = (angleOf(snapshot.frame, link) + 180) % 180;
      state.counts[Math.floor((angle * nbins) / 180)] += 1;
      state.links += 1;
      state.sum -= Math.cos(2 * angle * RADIANS_PER_DEGREE);
    }),
  merge: addStates,
  finish(state, { nbins }) {
    const axis = { name: "angle", unit: "°", from: 0, to: 180, bins: nbins };
    return densityTable("Orientation of the links", axis, state, "order along y");
  },
});
