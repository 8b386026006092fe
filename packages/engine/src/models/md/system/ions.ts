import { sum, type Topology } from "@simpipe/core";

/** Of one of the topology's molecules, in e. */
export function netCharge({ atomTypes, molecules }: Topology, molecule: number): number {
  return sum(molecules[molecule].atoms.map(({ type, charge }) => charge ?? atomTypes[type].charge ?? 0));
}

/** Whether any molecule has a net charge. */
export function hasIons(topology: Topology): boolean {
  return topology.components.some(({ molecule, count }) => count > 0 && Math.abs(netCharge(topology, molecule)) > 1e-3);
}
