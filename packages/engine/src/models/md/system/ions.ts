import { chargeOf, sum, type Topology } from "@simpipe/core";

/** Of one of the topology's molecules, in e. */
export function netCharge(topology: Topology, molecule: number): number {
  const template = topology.molecules[molecule];
  return sum(template.atoms.map((_, atom) => chargeOf(topology, template, atom)));
}

/** Whether any molecule has a net charge. */
export function hasIons(topology: Topology): boolean {
  return topology.components.some(({ molecule, count }) => count > 0 && Math.abs(netCharge(topology, molecule)) > 1e-3);
}
