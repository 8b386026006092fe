// The sites at which a plugin has a cell secrete or take up.
import { RunError, suggest } from "@simpipe/core";
import type { SecretionSites, Site } from "../api.ts";
import type { LatticeCell } from "../cell.ts";
import { WALL } from "../kernel/layout.as.ts";
import type { Lattice } from "../lattice.ts";

const PLACES = ["inside", "boundary", "outside", "centre"];

/** Each site once. */
export function secretionSites(
  lattice: Lattice,
  cell: LatticeCell,
  { where = "inside", touching }: SecretionSites = {},
): Site[] {
  const { grid, owners, cells, rules } = lattice;
  if (!PLACES.includes(where)) throw new RunError(`a cell cannot secrete "${where}"`, suggest(String(where), PLACES));
  if (touching && (where === "inside" || where === "centre")) {
    throw new RunError(`touching has no effect with "${where}"`, 'Give where: "boundary" or "outside".');
  }
  if (where === "inside") return cell.sites();
  if (where === "centre") {
    const [x, y, z] = grid
      .coordinatesNear(cell.centre)
      .map((value, axis) => (grid.periodic[axis] ? value : Math.min(value, grid.size[axis] - 1)));
    return [grid.siteAt([x, y, z]) ?? []].flat();
  }
  const types = touching?.map((name) => (name === rules.types[0].name ? 0 : lattice.cellTypeNamed(name)));
  const found = new Set<Site>();
  for (const site of cell.sites()) {
    for (const offset of grid.faceOffsets) {
      const owner = owners[site + offset];
      if (owner === cell.slot || owner === WALL || (types && !types.includes(cells.types[owner]))) continue;
      found.add(where === "boundary" ? site : grid.home(site + offset));
    }
  }
  return [...found];
}
