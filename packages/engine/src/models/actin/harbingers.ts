// A newborn node is a harbinger: it has no links, and its repulsion fades in. Then it matures and crosslinks.
import { dot, rotate, subtract, vectorAt } from "@simpipe/core";
import { outwardNormal } from "@simpipe/io";
import type { Comet } from "./comet.ts";
import type { Nodes } from "./nodes.ts";
import { nodeStepPerForce } from "./parameters.ts";

/** A link may point this far inwards, in µm. */
const INWARD_REACH = 0.1;
/** Closer nodes are at one place, in µm. */
const SHORTEST_LINK = 1e-5;

/** The mature nodes within reach, in the order in which they are tried. */
function candidatesFor(
  { parameters, nodes, finder, random }: Comet,
  node: number,
): { other: number; distance: number }[] {
  const { XLINK_NODE_RANGE, XLINK_NEAREST, MAX_LINK_ATTEMPTS } = parameters;
  const near = finder.near(nodes.point, node, vectorAt(nodes.position, node), XLINK_NODE_RANGE);
  return Array.from(near, (other) => ({ other, distance: Math.sqrt(nodes.squaredDistance(node, other)) }))
    .filter(({ distance }) => distance > SHORTEST_LINK && distance < XLINK_NODE_RANGE)
    .map(({ other, distance }) => ({ other, distance, rank: XLINK_NEAREST ? distance : random.uniform() }))
    .sort((a, b) => a.rank - b.rank)
    .slice(0, MAX_LINK_ATTEMPTS);
}

function crosslink(comet: Comet, node: number): void {
  const { parameters, nodes, links, bead, random } = comet;
  const { P_XLINK, VARY_P_XLINK, XLINK_NODE_RANGE, MAX_LINKS_PER_NEW_NODE, CORRECT_FRAMES } = parameters;
  const position = vectorAt(nodes.position, node);
  const bodyNormal = outwardNormal(bead.shape, bead.pose.toBody(position));
  // Comet leaves the normal in the body frame.
  const normal = CORRECT_FRAMES ? rotate(bead.pose.orientation, bodyNormal) : bodyNormal;
  let made = 0;
  for (const { other, distance } of candidatesFor(comet, node)) {
    if (made === MAX_LINKS_PER_NEW_NODE) break;
    if (dot(normal, subtract(vectorAt(nodes.position, other), position)) < -INWARD_REACH) continue;
    if (random.uniform() >= P_XLINK * (VARY_P_XLINK ? 1 - distance / XLINK_NODE_RANGE : 1)) continue;
    links.add(node, other, distance);
    made++;
  }
  links.made += made;
}

function attach({ parameters, nodes, bead }: Comet, node: number): void {
  const position = vectorAt(nodes.position, node);
  // Comet stores the world position, and reads it as a body position.
  nodes.anchor.set(parameters.CORRECT_FRAMES ? bead.pose.toBody(position) : position, 3 * node);
  nodes.attached[node] = 1;
}

/** Fades the harbingers in by their age, and matures those that are old enough. */
export function ageHarbingers(comet: Comet): void {
  const { parameters, nodes, step } = comet;
  for (let node = nodes.firstHarbinger; node < nodes.count; node++) {
    const age = step - nodes.born[node];
    const matures = age >= parameters.CROSSLINKDELAY - 1;
    nodes.point[4 * node + 3] = matures ? 1 : age / parameters.CROSSLINKDELAY;
    if (!matures) continue;
    nodes.firstHarbinger++;
    nodes.resting[node] = 0;
    crosslink(comet, node);
    if (parameters.STICK_TO_NUCLEATOR) attach(comet, node);
  }
}

function markResting(nodes: Nodes, range: number): void {
  const { resting, firstHarbinger, count } = nodes;
  resting.fill(1, firstHarbinger, count);
  for (let a = firstHarbinger; a < count; a++) {
    for (let b = a + 1; b < count; b++) if (nodes.squaredDistance(a, b) < range * range) resting[a] = resting[b] = 0;
  }
}

/** A harbinger moves only while another is in range. Returns those that have borne too much pressure. */
export function moveHarbingers({ parameters, nodes }: Comet): number[] {
  if (!parameters.ALLOW_HARBINGERS_TO_MOVE) markResting(nodes, parameters.NODE_REPULSIVE_RANGE);
  const crushed: number[] = [];
  for (let node = nodes.firstHarbinger; node < nodes.count; node++) {
    nodes.pressure[node] += nodes.lastForce[4 * node + 3];
    if (nodes.pressure[node] > parameters.MAX_POLYMERISATION_PRESSURE) crushed.push(node);
    if (nodes.resting[node]) continue;
    nodes.displace(node, nodeStepPerForce(parameters));
    nodes.pressure[node] = 0;
  }
  return crushed;
}
