// Sites as a frame of loose points, so that the transforms of trajectories apply to them.
import { asFloat64, type Column, type Frame } from "@simpipe/core";
import type { Sites } from "@simpipe/io";

/** `columns` are those that the transform is to see, besides the positions. */
export function frameOfSites({ step, time, box, origin, position }: Sites, columns: Record<string, Column>): Frame {
  return { step, time, box, origin, stats: {}, columns: { ...columns, position } };
}

/** The sites at the positions of `frame`, in its box. */
export function movedTo(sites: Sites, { box, origin, columns }: Frame): Sites {
  return { ...sites, box, origin, position: asFloat64(columns.position) };
}
