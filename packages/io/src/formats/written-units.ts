// Gives every writer its numbers in the units that its format declares, or says why that cannot be done.
import { MOLECULAR_UNITS, sizeOfUnit, timeKind, warn } from "@simpipe/core";
import type { Format } from "./format.ts";
import { type Rescaling, rescaling } from "./rescaling.ts";
import type { SitesHeader } from "./sites.ts";

type Writable = Pick<Format, "carries" | "keepsUnits" | "needsUnits" | "statesUnits" | "write" | "writeSites">;

function warnOfMislabelling({ carries, statesUnits = [] }: Writable, { units }: SitesHeader, file: string): void {
  const { length, time } = units;
  if (!statesUnits.includes("length") && Number.isNaN(sizeOfUnit(length))) {
    const cause = length ? `lengths are in ${length}` : "the input states no unit of length";
    warn(`${file}: ${cause}, and readers will take them for Å.${length ? "" : " --units names a LAMMPS style."}`);
  }
  // Nobody takes a minimization's count for a time.
  if (time === "iterations") return;
  if (carries.includes("time") && !statesUnits.includes("time") && Number.isNaN(sizeOfUnit(time))) {
    const cause = time ? `times are counted by the ${time}` : "the input states no unit of time";
    const remedy = timeKind(units) === "real" ? "" : " --timestep gives the time per step.";
    warn(`${file}: ${cause}, and each is written as 1 fs.${remedy}`);
  }
}

/** The other models have scales of their own, which no format for molecules is meant for. */
function rescalingFor(format: Writable, header: SitesHeader, file: string): Rescaling | undefined {
  if ((header.model ?? "md") !== "md" || format.keepsUnits?.(header.units)) return undefined;
  if (!format.needsUnits) warnOfMislabelling(format, header, file);
  return rescaling(header.units, MOLECULAR_UNITS);
}

export function withUnitConversion<Given extends Writable>(format: Given): Given {
  const { write, writeSites } = format;
  const converting: Pick<Format, "write" | "writeSites"> = {};
  if (write) {
    converting.write = async (sink, header, options) => {
      const change = rescalingFor(format, header, sink.name);
      if (!change) return write(sink, header, options);
      const writer = await write(
        sink,
        { ...header, units: change.units, topology: change.topology(header.topology) },
        options,
      );
      return { write: (frame) => writer.write(change.frame(frame)), close: () => writer.close() };
    };
  }
  if (writeSites) {
    converting.writeSites = async (sink, header) => {
      const change = rescalingFor(format, header, sink.name);
      if (!change) return writeSites(sink, header);
      const writer = await writeSites(sink, { ...header, units: change.units });
      return { write: (sites) => writer.write(change.sites(sites)), close: () => writer.close() };
    };
  }
  return { ...format, ...converting };
}
