// What a run tells about itself: its header, each frame's stats, and the summary.
import { type FrameEvent, type Header, looseTopology, norm, type Summary } from "@simpipe/core";
import type { Comet } from "./comet.ts";
import { type Parameters, shapeOf } from "./parameters.ts";
import { fastestFrame, findSymmetryBreak, type SymmetryBreak, speedBetween, speedsOf } from "./track.ts";

/** A node is a point. It is drawn at this share of the repulsion's range. */
const NODE_SIZE = 0.08;

export function headerOf(parameters: Parameters): Header {
  const radius = NODE_SIZE * parameters.NODE_REPULSIVE_RANGE;
  return {
    model: "actin",
    units: {
      ...{ length: "µm", time: "s", force: "pN", age: "s", tension: "pN", restLength: "µm" },
      ...{ beadDistance: "µm", beadSpeed: "µm/s", beadX: "µm", beadY: "µm", beadZ: "µm" },
    },
    // In the order of ACTIN_TYPES.
    topology: looseTopology([
      { name: "bead", element: "X", radius: parameters.RADIUS },
      { name: "node", element: "X", radius },
      { name: "harbinger", element: "X", radius },
    ]),
    settings: { parameters, bead: { ...shapeOf(parameters) } },
  };
}

/** The time of a step, without the rounding noise of a product such as 3 × 0.1. */
export function timeOf({ DELTA_T }: Parameters, step: number): number {
  return Number((step * DELTA_T).toPrecision(15));
}

export function statsOf({ parameters, nodes, links, bead, track, step }: Comet): Record<string, number> {
  const { position } = bead.pose;
  const earlier = track.findLast((point) => point.step < step);
  return {
    nodes: nodes.count,
    links: links.count,
    beadDistance: norm(position),
    beadSpeed: earlier ? speedBetween(earlier, { step, position }) / parameters.DELTA_T : 0,
    beadX: position[0],
    beadY: position[1],
    beadZ: position[2],
    linksMade: links.made,
    linksBroken: links.broken,
    attachedNodes: nodes.attached.subarray(0, nodes.count).reduce((total, flag) => total + flag, 0),
    frozenNodes: nodes.firstActive,
  };
}

export function breakEvent(parameters: Parameters, { step, onsetStep, direction }: SymmetryBreak): FrameEvent {
  const time = timeOf(parameters, step);
  const onsetTime = timeOf(parameters, onsetStep);
  return { kind: "symmetryBreak", step, time, onsetTime, direction };
}

export function summaryOf(comet: Comet): Summary {
  const { parameters, track } = comet;
  const { nodes, links, linksMade, linksBroken, beadDistance, beadSpeed } = statsOf(comet);
  const found = findSymmetryBreak(track, parameters.RADIUS);
  const speeds = speedsOf(track);
  const fastest = fastestFrame(speeds);
  return {
    symmetryBroken: found !== undefined,
    onsetTime: found ? timeOf(parameters, found.onsetStep) : null,
    breakTime: found ? timeOf(parameters, found.step) : null,
    directionX: found?.direction[0] ?? null,
    directionY: found?.direction[1] ?? null,
    directionZ: found?.direction[2] ?? null,
    peakSpeed: speeds[fastest] / parameters.DELTA_T,
    peakSpeedTime: timeOf(parameters, track[fastest].step),
    ...{ beadSpeed, beadDistance, nodes, links, linksMade, linksBroken },
    seed: parameters.RAND_SEED,
  };
}
