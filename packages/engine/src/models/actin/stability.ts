import { dot, RunError, subtract, type Vec3 } from "@simpipe/core";
import type { Pose } from "./bead.ts";
import type { Comet } from "./comet.ts";
import { nodeStepPerForce } from "./parameters.ts";

/** Steps between two looks at the network. */
const INTERVAL = 50;
/** A node rattles if it goes to and fro by more than this share of the links' reach. */
const AMPLITUDE = 0.01;
/** A few nodes rattle in any run, for the moment that a very short link takes to break. */
const TOLERATED_NODES = 10;
const TOLERATED_SHARE = 0.05;

/** No node may leap this many ranges of the repulsion in a step. The newest are looked at in every step. */
const LONGEST_LEAP = 10;
const NEWEST = 32;
/** The bead rattles if its surface goes to and fro by more than this share of its radius. */
const BEAD_AMPLITUDE = 0.05;

function unstable({ step, parameters: { DELTA_T } }: Comet, sign: string): RunError {
  return new RunError(
    `the network became unstable at ${Number((step * DELTA_T).toPrecision(6))} s (step ${step}): ${sign}`,
    `The time step DELTA_T = ${DELTA_T} s is too long for these forces. Halve it and double CROSSLINKDELAY, ` +
      "or lower FORCE_SCALE_FACT.",
  );
}

function checkLeaps(comet: Comet, first: number): void {
  const { parameters, nodes } = comet;
  const limit = ((LONGEST_LEAP * parameters.NODE_REPULSIVE_RANGE) / nodeStepPerForce(parameters)) ** 2;
  const { lastForce } = nodes;
  for (let node = Math.max(first, nodes.firstActive); node < nodes.count; node++) {
    const squared = lastForce[4 * node] ** 2 + lastForce[4 * node + 1] ** 2 + lastForce[4 * node + 2] ** 2;
    if (squared < limit || nodes.resting[node]) continue;
    throw unstable(comet, `node ${nodes.id[node]} leapt more than ${LONGEST_LEAP} times the range of the repulsion`);
  }
}

/** The bead takes whole ejections, so it overshoots if its drag is far below that of the nodes that touch it. */
function checkBead({ parameters: { RADIUS, IMPOSED_NUC_ROT }, step }: Comet, poses: readonly Pose[]): void {
  const rattles = (mark: Vec3): boolean => {
    const [a, b, c] = poses.map((pose) => pose.toWorld(mark));
    return dot(subtract(b, a), subtract(c, b)) < -((BEAD_AMPLITUDE * RADIUS) ** 2);
  };
  if (poses.length < 3 || IMPOSED_NUC_ROT || !(rattles([RADIUS, 0, 0]) || rattles([0, 0, RADIUS]))) return;
  throw new RunError(
    `the bead became unstable at step ${step}: it jumps to and fro at every step`,
    "Its drag is too low for the nodes that touch it. Raise NUCLEATOR_INERTIA or MOFI.",
  );
}

/**
 * Too long a time step seldom gives infinities here, since links break first. It shows as nodes that reverse at every step,
 * and shred the network.
 */
export class StabilityWatch {
  private earlier: ArrayLike<number> = [];
  private readonly poses: Pose[] = [];

  /** Call after each step. */
  check(comet: Comet): void {
    const { nodes, step } = comet;
    checkLeaps(comet, step % INTERVAL === 0 ? 0 : nodes.count - NEWEST);
    if (step % INTERVAL === 0) this.earlier = nodes.lastForce.slice(0, 4 * nodes.firstHarbinger);
    if ((step + 1) % INTERVAL < 3) this.poses.push(comet.bead.pose);
    if (step % INTERVAL !== 1) return;
    checkBead(comet, this.poses.splice(0));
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
    const now = nodes.lastForce;
    const earlier = this.earlier;
    let rattling = 0;
    for (let at = 4 * nodes.firstActive; at < earlier.length; at += 4) {
      if (now[at] * earlier[at] + now[at + 1] * earlier[at + 1] + now[at + 2] * earlier[at + 2] < -limit) rattling++;
    }
    return rattling;
  }
}
