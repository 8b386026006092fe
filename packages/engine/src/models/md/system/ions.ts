import { sum, type Topology } from "@simpipe/core";

/** Whether any molecule has a net charge. */
export function hasIons({ atomTypes, molecules, components }: Topology): boolean {
  const netCharge = (molecule: number): number =>
    sum(molecules[molecule].atoms.map(({ type, charge }) => charge ?? atomTypes[type].charge ?? 0));
  return components.some(({ molecule, count }) => count > 0 && Math.abs(netCharge(molecule)) > 1e-3);
}
