// A constant force: a cell drifts against its vector λ.
import { type Vec3, ZERO } from "@simpipe/core";
import type { Site } from "../api.ts";
import type { LatticeCell } from "../cell.ts";
import type { Section } from "../input/section.ts";
import { LAMBDA_VECTOR, WALL } from "../kernel/layout.as.ts";
import type { Lattice } from "../lattice.ts";
import type { Rules } from "../rules.ts";

/** ΔE of one cell that gains (`sign` 1) or loses (−1) a site. */
type CellChange = (lattice: Lattice, cell: LatticeCell, site: Site, sign: number) => number;

/** ±Σ λ·d, over the steps d to the site's faces with another owner. */
const byFaces: CellChange = ({ grid, owners }, cell, site, sign) => {
  let sum = 0;
  for (const axis of grid.axes) {
    const above = owners[site + grid.stride[axis]];
    const below = owners[site - grid.stride[axis]];
    const outward = Number(above !== cell.slot && above !== WALL) - Number(below !== cell.slot && below !== WALL);
    sum += outward * cell.read(LAMBDA_VECTOR + axis);
  }
  return sign * sum;
};

/** λ·(the shift of the centre). A cell that loses its last site does not move. */
const byCentre: CellChange = ({ grid }, cell, site, sign) => {
  let sum = 0;
  for (const axis of grid.axes) {
    const centre = cell.centreAlong(axis);
    sum += (grid.unwrapped(site, axis, centre) - centre) * cell.read(LAMBDA_VECTOR + axis);
  }
  return cell.volume + sign > 0 ? (sign * sum) / (cell.volume + sign) : 0;
};

export function readExternalPotential(section: Section, { types, terms }: Rules): void {
  const entries = section.byType("ExternalPotentialParameters", "CellType", types);
  const isByType = entries.some((entry) => entry.element);
  if (isByType) section.ignore("Lambda");
  const common: Vec3 = isByType ? ZERO : section.child("Lambda").under("Lambda").vector(ZERO);
  for (const [index, entry] of entries.entries()) {
    const [lambdaVecX, lambdaVecY, lambdaVecZ] = entry.vector(common);
    Object.assign(types[index].parameters, { lambdaVecX, lambdaVecY, lambdaVecZ });
  }
  const change = section.choice("Algorithm", ["PixelBased", "CenterOfMassBased"]) === "PixelBased" ? byFaces : byCentre;
  terms.push(({ lattice }) => ({
    name: "ExternalPotential",
    change: ({ gainer, loser, target }) =>
      (gainer ? change(lattice, gainer, target, 1) : 0) + (loser ? change(lattice, loser, target, -1) : 0),
  }));
}
