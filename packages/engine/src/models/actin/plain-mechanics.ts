import { CellGrid, GridShape, type KernelPool, NeighbourList } from "@simpipe/compute";
import type { Links } from "./links.ts";
import { listPairs, type Mechanics, REPULSION_FLOOR, REPULSION_SCALE } from "./mechanics.ts";
import type { Nodes } from "./nodes.ts";
import { nodeStepPerForce, type Parameters } from "./parameters.ts";

/** In pN, for a distance within the range. */
function repulsion(parameters: Parameters, distance: number): number {
  const { NODE_REPULSIVE_MAG, NODE_REPULSIVE_RANGE, NODE_REPULSIVE_POWER } = parameters;
  const ratio = Math.max(1, NODE_REPULSIVE_RANGE / Math.max(distance, REPULSION_FLOOR));
  const raised = NODE_REPULSIVE_POWER === 2 ? ratio * ratio : ratio ** NODE_REPULSIVE_POWER;
  return REPULSION_SCALE * NODE_REPULSIVE_MAG * (raised - 1);
}

/** Every pair at every step, in double precision: the reference of SimdMechanics, and what `--precision double` runs. */
export class PlainMechanics implements Mechanics {
  private readonly parameters: Parameters;
  private readonly nodes: Nodes;
  private readonly links: Links;
  private readonly grid: CellGrid;
  private readonly list: NeighbourList;

  constructor(pool: KernelPool, parameters: Parameters, nodes: Nodes, links: Links) {
    this.parameters = parameters;
    this.nodes = nodes;
    this.links = links;
    this.grid = new CellGrid(pool, new GridShape(pool.heap));
    this.list = new NeighbourList(pool);
  }

  addForces(): number[] {
    const { nodes, grid, list } = this;
    listPairs(list, grid, nodes.position, nodes.count, this.parameters.NODE_REPULSIVE_RANGE);
    const { spans, entries } = list;
    for (let row = 0; row < nodes.count; row++) {
      for (let entry = spans[2 * row]; entry < spans[2 * row + 1]; entry++) {
        this.repel(grid.order[row], grid.order[entries[entry]]);
      }
    }
    return this.pullLinks();
  }

  move(): void {
    const { nodes } = this;
    const stepPerForce = nodeStepPerForce(this.parameters);
    nodes.lastForce.set(nodes.force.subarray(0, 4 * nodes.count));
    nodes.force.fill(0);
    for (let node = nodes.firstActive; node < nodes.firstHarbinger; node++) nodes.displace(node, stepPerForce);
  }

  forget(): void {}

  save(): undefined {}

  restore(): void {}

  private repel(a: number, b: number): void {
    const { nodes } = this;
    const distance = Math.sqrt(nodes.squaredDistance(a, b));
    if (distance === 0) return;
    const magnitude = repulsion(this.parameters, distance) * nodes.point[4 * a + 3] * nodes.point[4 * b + 3];
    nodes.pullTogether(a, b, -magnitude / distance);
    nodes.force[4 * a + 3] += magnitude;
    nodes.force[4 * b + 3] += magnitude;
  }

  private pullLinks(): number[] {
    const { nodes, links } = this;
    const overloaded: number[] = [];
    for (let lane = 4 * links.firstQuadFrom(nodes.firstActive); lane < links.end; lane++) {
      const tension = links.elasticTension(lane, links.lengthOf(lane, nodes));
      if (tension > this.parameters.LINK_BREAKAGE_FORCE) overloaded.push(lane);
      else links.pull(lane, nodes);
    }
    return overloaded;
  }
}
