// Springs that tie single atoms to points in space.
import { type Box, minimumImageOf, reciprocalVectors, vectorAt } from "@simpipe/core";
import type { ForceReport } from "../force-term.ts";
import { applied, product, transposed } from "../matrices.ts";
import { defineModule, type ForceHooks } from "../module.ts";
import type { System } from "../system/system.ts";
import { addOuterAt } from "../tally.ts";
import type { Anchors, Tether } from "./springs.ts";

/** Turns d into the force, and returns the energy. */
function pullOf(tether: Tether, d: Float64Array): number {
  if (!("axes" in tether)) {
    let energy = 0;
    for (let axis = 0; axis < 3; axis++) {
      energy += 0.5 * tether.stiffness[axis] * d[axis] ** 2;
      d[axis] *= -tether.stiffness[axis];
    }
    return energy;
  }
  const { stiffness, axes, radius } = tether;
  const distance = Math.sqrt(axes[0] * d[0] ** 2 + axes[1] * d[1] ** 2 + axes[2] * d[2] ** 2);
  const excess = radius < 0 ? Math.min(0, distance + radius) : Math.max(0, distance - radius);
  for (let axis = 0; axis < 3; axis++) d[axis] *= distance > 0 ? (-stiffness * excess * axes[axis]) / distance : 0;
  return 0.5 * stiffness * excess ** 2;
}

/** This rank's tethers, each with the index of its atom here and of its anchor in the whole system. */
function ownTethers(
  { topology, molecules, world }: System,
  byTemplate: readonly (readonly Tether[])[],
): { tether: Tether; atom: number; anchor: number }[] {
  const own = [];
  let index = 0;
  let anchor = 0;
  for (const { molecule, count } of topology.components) {
    for (let copy = 0; copy < count; copy++, index++) {
      if (index % world.size === world.rank) {
        const first = molecules.firstAtom[Math.floor(index / world.size)];
        for (const [k, tether] of byTemplate[molecule].entries()) {
          own.push({ tether, atom: first + tether.atom, anchor: anchor + k });
        }
      }
      anchor += byTemplate[molecule].length;
    }
  }
  return own;
}

/** The box stretches about the origin, so the virial is Σ (d + fixed) ⊗ f. */
function tetherForces(system: System, byTemplate: readonly (readonly Tether[])[], anchors: Anchors): ForceHooks {
  const { position, force } = system.atoms;
  const tied = ownTethers(system, byTemplate);
  const d = new Float64Array(3);
  const arm = new Float64Array(3);
  const toFractions = reciprocalVectors(anchors.box).flat();

  function addAtomForces(box: Box, report?: ForceReport): void {
    const toNearestImage = system.periodic ? minimumImageOf(box) : undefined;
    const stretch = product(transposed(box), toFractions);
    let energy = 0;
    for (const { tether, atom, anchor } of tied) {
      const moved = applied(stretch, vectorAt(anchors.moving, anchor));
      for (let k = 0; k < 3; k++) d[k] = position[3 * atom + k] - anchors.fixed[3 * anchor + k] - moved[k];
      toNearestImage?.(d);
      for (let k = 0; k < 3; k++) arm[k] = d[k] + anchors.fixed[3 * anchor + k];
      const own = pullOf(tether, d);
      energy += own;
      for (let k = 0; k < 3; k++) force[3 * atom + k] += d[k];
      if (report) for (let k = 0; k < 9; k++) report.virial[k] += arm[Math.floor(k / 3)] * d[k % 3];
      if (!report?.tally) continue;
      const { tally } = report;
      tally.outerEnergy[atom] += own;
      if (tally.request.selected?.[atom]) tally.selectionEnergy += own;
      addOuterAt(tally.virial, atom, 1, vectorAt(arm, 0), vectorAt(d, 0));
    }
    if (report) report.energies.tetherPotential = energy;
  }
  return { addAtomForces };
}

export const tethers = defineModule({
  name: "Tethers",
  keywords: {},
  force({ system, description: { molecules, anchors } }) {
    const byTemplate = molecules.map(({ tethers: own = [] }) => own);
    return anchors && tetherForces(system, byTemplate, anchors);
  },
});
