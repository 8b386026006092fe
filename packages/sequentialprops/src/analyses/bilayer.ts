import {
  axisOption,
  common,
  defineSettledSeries,
  domainOf,
  type Snapshot,
  seriesTable,
  settleAxis,
  slabsAcross,
} from "@simpipe/analysis";
import { atomsOf, mean, RunError } from "@simpipe/core";

/** The offsets of the heads from the middle of their molecules, which is a mean on a circle, so a face may cut the bilayer. */
function heightsAboveMiddle(snapshot: Snapshot, heads: Int32Array, axis: string): Float64Array {
  const { all } = snapshot;
  const { heights, width, periodic } = slabsAcross(domainOf(snapshot), axis);
  const { molecule } = all;
  const lipids = new Set(Array.from(heads, (head) => molecule[head]));
  const parts = molecule.map((_, index) => index).filter((index) => lipids.has(molecule[index]));
  if (lipids.size !== heads.length || parts.length === heads.length) {
    const remedy = "Select one atom of each head group, such as P, in a trajectory that has molecules.";
    throw new RunError("--bilayer needs one selected atom in each lipid, and the rest of that lipid", remedy);
  }
  const levels = heights(snapshot.positions(parts));
  const own = heights(snapshot.positions(heads));
  if (!periodic) {
    const middle = mean(levels);
    return own.map((height) => height - middle);
  }
  const angles = levels.map((level) => (2 * Math.PI * level) / width);
  const middle = (Math.atan2(mean(angles.map(Math.sin)), mean(angles.map(Math.cos))) * width) / (2 * Math.PI);
  return own.map((height) => height - middle - width * Math.round((height - middle) / width));
}

export const bilayer = defineSettledSeries({
  name: "bilayer",
  summary: "Area per lipid and thickness of a flat bilayer, from one atom of each head group",
  group: "Size and shape",
  definition:
    "Of a flat bilayer across --axis, from one selected atom in each head group: the box's area over half the lipids, the distance between the leaflets' mean heights, and the lipids in each.",
  example: "lipids.xtc --topology lipids.tpr --bilayer --sele1 'name P'",
  columns: "time (fs), area_per_lipid (Å²), thickness (Å), upper, lower",
  needs: "heads in two leaflets",
  options: { sele1: common.sele1, axis: axisOption },
  settle: (options, first) => ({ ...options, axis: settleAxis(options.axis, first) }),
  measure(snapshot, { sele1, axis }) {
    const { volume, widths, dimensions } = domainOf(snapshot);
    if (!snapshot.frame.box || dimensions === 2) {
      throw new RunError("--bilayer needs a box in three dimensions", "Use a trajectory that has one.");
    }
    const heads = atomsOf(snapshot.all, snapshot.select(sele1));
    if (heads.length === 0) return undefined;
    const heights = heightsAboveMiddle(snapshot, heads, axis);
    const upper = heights.filter((height) => height >= 0);
    const lower = heights.filter((height) => height < 0);
    if (upper.length === 0 || lower.length === 0) return undefined;
    const area = volume / widths["xyz".indexOf(axis)];
    return [(2 * area) / heads.length, mean(upper) - mean(lower), upper.length, lower.length];
  },
  table(time, rows, { units: { length } }) {
    const area = { name: "area_per_lipid", label: "area per lipid", unit: length && `${length}²` };
    const thickness = { name: "thickness", unit: length };
    const table = seriesTable("Bilayer", time, rows, [area, thickness, { name: "upper" }, { name: "lower" }], 2);
    return { ...table, plotted: [area.name] };
  },
});
