// What happens at the bead's surface: ejection with friction, and attachment. Vectors are in the body frame.
import { shellRadius } from "@simpipe/io";
import type { Pose } from "./bead.ts";
import { projectOnSurface } from "./bead-shape.ts";
import type { Comet } from "./comet.ts";
import { nodeStepPerForce, stepPerForce } from "./parameters.ts";

const LEAST_FRICTION = 1e-4;

/** The present node, where it is put on the surface, and where it stood over the surface a step ago. */
const [point, target, before] = [0, 1, 2].map(() => new Float64Array(3));

function distance(a: Float64Array, b: Float64Array): number {
  const x = a[0] - b[0];
  const y = a[1] - b[1];
  const z = a[2] - b[2];
  return Math.sqrt(x * x + y * y + z * z);
}

/** Coulomb friction: moves `target` back towards where the node came from, by at most μ times its depth. */
function addFriction({ parameters, nodes, bead }: Comet, node: number, lastPose: Pose): void {
  const { position, lastForce } = nodes;
  const step = nodeStepPerForce(parameters);
  const x = position[3 * node] - step * lastForce[4 * node];
  const y = position[3 * node + 1] - step * lastForce[4 * node + 1];
  const z = position[3 * node + 2] - step * lastForce[4 * node + 2];
  lastPose.toBodyInto(before, x, y, z);
  projectOnSurface(bead.shape, before);
  const slip = distance(before, target);
  const grip = parameters.NUC_FRICTION_COEFF * distance(point, target);
  const share = grip < slip ? grip / slip : 1;
  for (let axis = 0; axis < 3; axis++) target[axis] += share * (before[axis] - target[axis]);
}

function eject(comet: Comet, node: number, lastPose: Pose): void {
  const { parameters, nodes, bead } = comet;
  for (let axis = 0; axis < 3; axis++) target[axis] = point[axis];
  projectOnSurface(bead.shape, target);
  if (parameters.NUC_FRICTION_COEFF >= LEAST_FRICTION) addFriction(comet, node, lastPose);
  if (!nodes.attached[node] && parameters.STICK_TO_NUCLEATOR && parameters.RESTICK_TO_NUCLEATOR) {
    nodes.attached[node] = 1;
    nodes.anchor.set(target, 3 * node);
  }
  const x = target[0] - point[0];
  const y = target[1] - point[1];
  const z = target[2] - point[2];
  bead.addReaction(point, x, y, z);
  // The bead gives way by the rest.
  const share = 1 - 1 / bead.drag;
  point[0] += share * x;
  point[1] += share * y;
  point[2] += share * z;
  bead.pose.addTurned(nodes.position, 3 * node, share * x, share * y, share * z);
  nodes.moved(node);
}

/** A spring of no rest length. Its force moves the node, and the bead, in the next step. */
function pullOnAnchor({ parameters, nodes, bead }: Comet, node: number): void {
  const { NUC_LINK_FORCE, NUC_LINK_BREAKAGE_FORCE } = parameters;
  const x = NUC_LINK_FORCE * (nodes.anchor[3 * node] - point[0]);
  const y = NUC_LINK_FORCE * (nodes.anchor[3 * node + 1] - point[1]);
  const z = NUC_LINK_FORCE * (nodes.anchor[3 * node + 2] - point[2]);
  if (x * x + y * y + z * z > NUC_LINK_BREAKAGE_FORCE * NUC_LINK_BREAKAGE_FORCE) {
    nodes.attached[node] = 0;
    return;
  }
  const step = stepPerForce(parameters);
  bead.pose.addTurned(nodes.force, 4 * node, x, y, z);
  bead.addReaction(point, step * x, step * y, step * z);
}

/** `lastPose` is the bead's before this step's motion. */
export function resolveSurface(comet: Comet, lastPose: Pose): void {
  const { nodes, bead, finder } = comet;
  const { position, resting, attached } = nodes;
  const found = finder.atSurface(nodes, bead);
  for (let index = 0; index < found.length; index++) {
    const node = found[index];
    bead.pose.toBodyInto(point, position[3 * node], position[3 * node + 1], position[3 * node + 2]);
    const isInside = shellRadius(bead.shape, point[0], point[1], point[2]) < bead.shape.radius;
    if (isInside && !resting[node]) eject(comet, node, lastPose);
    if (attached[node]) pullOnAnchor(comet, node);
  }
}
