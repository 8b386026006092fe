import { filterIndices, vectorAt } from "@simpipe/core";
import { Pose } from "./bead.ts";
import { loadLinks } from "./breakage.ts";
import type { Comet } from "./comet.ts";
import { ageHarbingers, moveHarbingers } from "./harbingers.ts";
import type { Nodes } from "./nodes.ts";
import { nucleate } from "./nucleation.ts";
import { resolveSurface } from "./surface.ts";
import { stepLeftBehind } from "./track.ts";

/** Below this, DISTANCE_TO_UPDATE is off. */
const LEAST_FREEZING_DISTANCE = 0.01;
/** A gap of this many µm, Comet's default, is out of any node's reach. */
const NO_WALLS = 10000;

function addBrownianForces({ parameters, nodes, random }: Comet): void {
  const { force, firstActive, firstHarbinger } = nodes;
  const width = parameters.BROWNIANFORCESCALE * parameters.DELTA_T;
  for (let node = firstActive; node < firstHarbinger; node++) {
    for (let axis = 0; axis < 3; axis++) force[4 * node + axis] += width * (random.uniform() - 0.5);
  }
}

function clampNodes(nodes: Nodes, wall: number): void {
  const { position, firstActive, count } = nodes;
  for (let node = firstActive; node < count; node++) {
    if (Math.abs(position[3 * node]) <= wall) continue;
    position[3 * node] = Math.sign(position[3 * node]) * wall;
    nodes.moved(node);
  }
}

function keepBetweenWalls({ parameters, nodes, bead }: Comet): void {
  const wall = parameters.COVERSLIPGAP / 2;
  if (parameters.COVERSLIPGAP < NO_WALLS) clampNodes(nodes, wall);
  const room = parameters.NO_X_MOTION ? 0 : wall - parameters.RADIUS;
  const [x, y, z] = bead.pose.position;
  if (Math.abs(x) > room) bead.pose = new Pose([room === 0 ? 0 : Math.sign(x) * room, y, z], bead.pose.orientation);
}

function removeNodes({ nodes, links, mechanics }: Comet, doomed: readonly number[]): void {
  if (doomed.length === 0) return;
  const onlyHarbingers = doomed[0] >= nodes.firstHarbinger;
  const newIndex = nodes.remove(doomed);
  if (!onlyHarbingers) links.compact(newIndex);
  mechanics.forget();
}

/** One time step, in Comet's order. */
export function iterate(comet: Comet): void {
  const { parameters, mechanics, bead } = comet;
  nucleate(comet);
  ageHarbingers(comet);
  loadLinks(comet, mechanics.addForces());
  if (parameters.USE_BROWNIAN_FORCES) addBrownianForces(comet);
  const lastPose = bead.pose;
  bead.move();
  mechanics.move();
  removeNodes(comet, moveHarbingers(comet));
  resolveSurface(comet, lastPose);
  if (parameters.COVERSLIPGAP > 0) keepBetweenWalls(comet);
  comet.step++;
}

function nodesOutOfBounds({ parameters, nodes }: Comet): number[] {
  const isOut = (node: number): boolean =>
    vectorAt(nodes.position, node).some((value) => Math.abs(value) > parameters.GRIDBOUNDS);
  return [...filterIndices(nodes.count, isOut)];
}

/** The rule goes by age: it freezes all but the newest nodes, or those born before the bead's last stretch of travel. */
function frozenCount({ parameters, nodes, track }: Comet): number {
  const { DISTANCE_TO_UPDATE, NODES_TO_UPDATE, RADIUS } = parameters;
  const byDistance = DISTANCE_TO_UPDATE > LEAST_FREEZING_DISTANCE;
  const step = byDistance ? stepLeftBehind(track, DISTANCE_TO_UPDATE * RADIUS) : undefined;
  if (step === undefined) return Math.max(0, nodes.count - NODES_TO_UPDATE);
  return nodes.born.subarray(0, nodes.count).findLastIndex((born) => born < step) + 1;
}

/** What happens only at frames. It leaves nothing of the neighbour lists for the frame to store. */
export function closeFrame(comet: Comet): void {
  const { nodes, links, bead, mechanics } = comet;
  comet.track.push({ step: comet.step, position: bead.pose.position });
  removeNodes(comet, nodesOutOfBounds(comet));
  const frozen = Math.min(frozenCount(comet), nodes.firstHarbinger);
  nodes.force.fill(0, 0, 4 * Math.max(frozen, nodes.firstActive));
  nodes.attached.fill(0, 0, frozen);
  nodes.firstActive = frozen;
  links.compact();
  mechanics.forget();
}
