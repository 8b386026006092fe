// The one place where a trajectory's numbers change their units.
import { type Column, type Frame, sizeOfUnit, type Topology, type Units, unitOf } from "@simpipe/core";
import type { Sites } from "./sites.ts";

const DIMENSIONS = ["length", "time", "energy", "mass", "charge"];
const COLUMNS = ["position", "velocity", "force", "torque", "mass", "charge"];

export interface Rescaling {
  /** What the numbers are in afterwards. A unit that cannot be converted stays. */
  readonly units: Units;
  topology(topology: Topology): Topology;
  frame(frame: Frame): Frame;
  sites(sites: Sites): Sites;
}

function scaled(values: ArrayLike<number>, factor: number): Float64Array {
  const out = new Float64Array(values.length);
  for (let i = 0; i < out.length; i++) out[i] = values[i] * factor;
  return out;
}

/** Undefined where no number would change. */
export function rescaling(from: Units, to: Units): Rescaling | undefined {
  const factors = new Map<string, number>();
  const units = { ...from };
  for (const name of [...DIMENSIONS, ...COLUMNS]) {
    const target = unitOf(to, name);
    const factor = sizeOfUnit(unitOf(from, name)) / sizeOfUnit(target);
    if (target === undefined || Number.isNaN(factor)) continue;
    if (factor !== 1) factors.set(name, factor);
    if (Object.hasOwn(from, name)) units[name] = target;
  }
  if (factors.size === 0) return undefined;
  const length = factors.get("length") ?? 1;

  function column<Values extends ArrayLike<number>>(name: string, values: Values): Values | Float64Array {
    const factor = COLUMNS.includes(name) ? factors.get(name) : undefined;
    return factor === undefined ? values : scaled(values, factor);
  }

  function timeAndBox({ time, box, origin }: Frame | Sites): Pick<Frame, "time" | "box" | "origin"> {
    return {
      time: time * (factors.get("time") ?? 1),
      box: box?.map((value) => value * length) ?? null,
      origin: origin && [origin[0] * length, origin[1] * length, origin[2] * length],
    };
  }

  return {
    units,
    topology(topology) {
      const atomTypes = topology.atomTypes.map((type) => ({
        ...type,
        mass: type.mass && type.mass * (factors.get("mass") ?? 1),
        charge: type.charge && type.charge * (factors.get("charge") ?? 1),
      }));
      return { ...topology, atomTypes };
    },
    frame(frame) {
      const columns: Record<string, Column> = {};
      for (const [name, values] of Object.entries(frame.columns)) columns[name] = column(name, values);
      return { ...frame, ...timeAndBox(frame), columns };
    },
    sites: (sites) => ({
      ...sites,
      ...timeAndBox(sites),
      position: column("position", sites.position),
      columns: sites.columns?.map((each) => ({ ...each, values: column(each.name, each.values) })),
    }),
  };
}
