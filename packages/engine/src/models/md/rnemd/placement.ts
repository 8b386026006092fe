// Where the regions lie and what area the flux crosses, from the keywords.
import { InputError, norm } from "@simpipe/core";
import { placeOf, required } from "../settings.ts";
import type { System } from "../system/system.ts";
import type { Amounts } from "./amounts.ts";
import { type Geometry, type Side, Slabs, Spheres } from "./geometry.ts";
import type { RnemdBlock } from "./keywords.ts";
import { type RegionSetup, SIDES } from "./regions.ts";

export interface Placement extends Pick<RegionSetup, "selections"> {
  readonly geometry: Geometry;
  /** In Å², in the present box. */
  area(): number;
}

export function placementOf(system: System, block: RnemdBlock, flux: Amounts): Placement {
  const { selectionA, selectionB, dividingArea } = block.values;
  const selections = { A: selectionA, B: selectionB };
  const isSelected = selectionA !== undefined && selectionB !== undefined;
  if (system.periodic) {
    const slabs = new Slabs(system, block);
    if (norm(flux.angularMomentum) > 0 && !isSelected) {
      const remedy = "Set usePeriodicBoundaryConditions = false, or give selectionA, selectionB and dividingArea.";
      throw new InputError(placeOf(block, "fluxType"), "slabs of a periodic box have no angular momentum", remedy);
    }
    if (norm(flux.angularMomentum) > 0) required(block, "dividingArea", "a flux of angular momentum in a box");
    return { geometry: slabs, selections, area: () => dividingArea ?? slabs.area };
  }
  const radius = (side: Side): number => required(block, `sphere${side}radius`, "RNEMD without a periodic box");
  const sphereArea = (side: Side): number =>
    selections[side] === undefined
      ? 4 * Math.PI * radius(side) ** 2
      : required(block, "dividingArea", `selection${side}`);
  const area = dividingArea ?? Math.min(...SIDES.map(sphereArea));
  return { geometry: new Spheres(block, radius), selections, area: () => area };
}
