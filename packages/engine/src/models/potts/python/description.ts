// What Python is told of the model when the run starts.
import { sameName } from "@simpipe/core";
import { childrenNamed, type XmlElement } from "@simpipe/io";
import { LINK_KINDS } from "../links.ts";
import { MODULES } from "../modules/index.ts";
import type { Host } from "./services.ts";

/** CompuCell3D heeds a cell's own values only if the module's XML has none of these. */
const COMMON_VALUES = {
  Volume: ["TargetVolume", "VolumeEnergyParameters"],
  Surface: ["TargetSurface", "SurfaceEnergyParameters"],
  ClusterSurface: ["TargetClusterSurface"],
  ExternalPotential: ["Lambda", "ExternalPotentialParameters"],
};

function pluginNamed(root: XmlElement, module: string): XmlElement | undefined {
  const names = MODULES.find((each) => each.names[0] === module)?.names ?? [];
  return childrenNamed(root, "Plugin").find(({ attributes }) =>
    names.some((name) => sameName(name, attributes.Name ?? "")),
  );
}

export function describeModel({ state, tissue, steering }: Host): Record<string, unknown> {
  const { rules, grid } = state.lattice;
  const { root } = steering.document;
  const isByCell = ([module, common]: [string, string[]]): boolean => {
    const plugin = pluginNamed(root, module);
    return plugin !== undefined && common.every((name) => childrenNamed(plugin, name).length === 0);
  };
  const [boundaryOrder] = childrenNamed(pluginNamed(root, "BoundaryPixelTracker"), "NeighborOrder");
  return {
    size: tissue.size,
    sides: grid.sides,
    periodic: tissue.periodic,
    hexagonal: tissue.hexagonal,
    types: Object.fromEntries(rules.types.map(({ name, id }) => [name, id])),
    modules: tissue.modules,
    fields: tissue.fields,
    cell_values: tissue.cellValues,
    by_cell: Object.entries(COMMON_VALUES)
      .filter(isByCell)
      .map(([module]) => module),
    local_links: LINK_KINDS.filter((kind) => kind === "anchor" || rules.links[kind]?.isLocal),
    boundary_order: Number(boundaryOrder?.text ?? 1),
    steps: steering.model.rules.steps,
    seed: steering.model.rules.seed,
  };
}
