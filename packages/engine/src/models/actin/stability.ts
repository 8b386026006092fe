import { RunError } from "@simpipe/core";
import type { Comet } from "./comet.ts";
import { nodeStepPerForce } from "./parameters.ts";

/** Steps between two looks at the network. */
const INTERVAL = 50;
/** A node rattles if it goes to and fro by more than this share of the links' reach. */
const AMPLITUDE = 0.01;
/** A few nodes rattle in any run, for the moment that a very short link takes to break. */
const TOLERATED_NODES = 10;
const TOLERATED_SHARE = 0.05;

export function unstable({ step, parameters: { DELTA_T } }: Comet, sign: string): RunError {
  return new RunError(
    `the network became unstable at ${Number((step * DELTA_T).toPrecision(6))} s (step ${step}): ${sign}`,
    `The time step DELTA_T = ${DELTA_T} s is too long for these forces. Halve it and double CROSSLINKDELAY, ` +
      "or lower FORCE_SCALE_FACT.",
  );
}

/**
 * Too long a time step gives no infinities here, since links break first. It shows as nodes that reverse at every step,
 * and shred the network.
 */
export class StabilityWatch {
  private earlier: ArrayLike<number> = [];

  /** Call after each step. */
  check(comet: Comet): void {
    const { nodes, step } = comet;
    if (step % INTERVAL === 0) this.earlier = nodes.lastForce.slice(0, 4 * nodes.firstHarbinger);
    if (step % INTERVAL !== 1) return;
    const rattling = this.countRattling(comet);
    const active = nodes.firstHarbinger - nodes.firstActive;
    if (rattling > TOLERATED_NODES + TOLERATED_SHARE * active) {
      throw unstable(comet, `${rattling} of ${active} nodes jump to and fro at every step`);
    }
  }

  private countRattling({ parameters, nodes }: Comet): number {
    const { XLINK_NODE_RANGE, USE_BROWNIAN_FORCES, BROWNIANFORCESCALE, DELTA_T } = parameters;
    const noise = USE_BROWNIAN_FORCES ? 2 * BROWNIANFORCESCALE * DELTA_T : 0;
    const limit = ((AMPLITUDE * XLINK_NODE_RANGE) / nodeStepPerForce(parameters) + noise) ** 2;
    const [now, earlier] = [nodes.lastForce, this.earlier];
    let rattling = 0;
    for (let at = 4 * nodes.firstActive; at < earlier.length; at += 4) {
      if (now[at] * earlier[at] + now[at + 1] * earlier[at + 1] + now[at + 2] * earlier[at + 2] < -limit) rattling++;
    }
    return rattling;
  }
}
