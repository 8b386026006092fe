import {
  addStates,
  axisColumns,
  axisOption,
  common,
  defineAnalysis,
  domainOf,
  emptyHistogram,
  mass,
  NothingSelected,
  settleAxis,
  slabAt,
  slabsAcross,
  withoutDoubles,
} from "@simpipe/analysis";
import { G_PER_CM3_PER_AMU_PER_A3, option, warn } from "@simpipe/core";
import type { TableColumn } from "@simpipe/tables";

export const slabDensity = defineAnalysis({
  name: "slab_density",
  extension: ".RhoZ",
  summary: "Mass and number density in slabs across the box",
  group: "Profiles",
  definition:
    "Mass and objects per volume in --nbins slabs. z runs from 0 at the lower face of the file's own box, which --zoffset moves. A box whose file gives no corner is centred on the origin. A rigid body is not counted beside its selected members. Without masses, there is only the number density.",
  example: "argon.ndjson --slab_density --nbins 20",
  options: {
    sele1: common.sele1,
    nbins: common.nbins,
    axis: axisOption,
    zoffset: option.number("Moves the lower face of --slab_density by this much", { aliases: ["z"], default: 0 }),
  },
  settle: (options, first) => ({ ...options, axis: settleAxis(options.axis, first) }),
  start: ({ nbins }) => ({ mass: emptyHistogram(nbins), number: emptyHistogram(nbins), width: 0, frames: 0 }),
  accumulate(state, snapshot, { sele1, nbins, axis, zoffset }) {
    const domain = domainOf(snapshot);
    if (domain.volume === 0) return;
    const { periodic, width, heights } = slabsAcross(domain, axis);
    const objects = withoutDoubles(snapshot.all, snapshot.select(sele1));
    const masses = mass.measure(snapshot, objects);
    heights(snapshot.positions(objects)).forEach((height, n) => {
      const slab = slabAt((height - zoffset) / width, periodic, nbins);
      if (slab === undefined) return;
      state.mass[slab] += (masses[n] * nbins) / domain.volume;
      state.number[slab] += nbins / domain.volume;
    });
    state.width += width;
    state.frames += 1;
  },
  merge: addStates,
  finish({ mass, number, width, frames }, { nbins, axis }, { units, dimensions }) {
    if (frames === 0) throw new NothingSelected("volume");
    const perVolume = units.length && `${units.length}⁻${dimensions === 2 ? "²" : "³"}`;
    const columns: TableColumn[] = [
      ...axisColumns({ name: axis, unit: units.length, from: 0, to: width / frames, bins: nbins }),
      { name: "density", unit: "g/cm³", values: mass.map((total) => (G_PER_CM3_PER_AMU_PER_A3 * total) / frames) },
      {
        name: "number_density",
        label: "number density",
        unit: perVolume,
        values: number.map((total) => total / frames),
      },
    ];
    const hasMasses = !mass.some(Number.isNaN) && (units.length ?? "Å") === "Å";
    if (!hasMasses)
      warn("--slab_density: the trajectory gives no masses in amu, so the table has the number density only.");
    return {
      title: "Density profile",
      axes: 1,
      columns: hasMasses ? columns : columns.toSpliced(1, 1),
      notes: { "frames used": frames },
    };
  },
});
