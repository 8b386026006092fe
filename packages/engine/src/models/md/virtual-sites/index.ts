// Massless sites, which are placed from their parents before the forces are found, and pass their forces on to those.
import { type Box, boxWidths, minimumImageOf, RunError, scale, type Vec3, vectorAt } from "@simpipe/core";
import type { ForceReport } from "../force-term.ts";
import { defineModule, type ForceHooks } from "../module.ts";
import { addOuter, addVector } from "../nonbonded/electrostatics/lab-moments.ts";
import type { System } from "../system/system.ts";
import { addOuterAt } from "../tally.ts";
import { placementOf, type VirtualSite } from "./rules.ts";

function addToVirial({ virial, tally }: ForceReport, atom: number, arm: Vec3, force: Vec3): void {
  addOuter(virial, 1, arm, force);
  if (tally) addOuterAt(tally.virial, atom, 1, arm, force);
}

class VirtualSites implements ForceHooks {
  private readonly system: System;
  /** This rank's, each after those that it is built from, with its molecule's first atom. */
  private readonly sites: readonly (VirtualSite & { readonly first: number })[];
  private readonly vector = new Float64Array(3);
  private toNearestImage?: (vector: Float64Array) => void;
  /** The squared length below which no image is nearer. */
  private nearby = Infinity;

  constructor(system: System, byTemplate: readonly (readonly VirtualSite[])[]) {
    const { template, firstAtom } = system.molecules;
    this.system = system;
    this.sites = Array.from(template, (own, m) =>
      byTemplate[own].map((site) => ({ ...site, first: firstAtom[m] })),
    ).flat();
  }

  placeAtoms(box: Box): void {
    const { periodic, objects } = this.system;
    const { position, velocity } = objects;
    if (periodic) {
      this.toNearestImage = minimumImageOf(box);
      this.nearby = (Math.min(...boxWidths(box)) / 2) ** 2;
    }
    for (const { first, atom, parents, rule } of this.sites) {
      const site = 3 * (first + atom);
      const origin = 3 * (first + parents[0]);
      for (let axis = 0; axis < 3; axis++) {
        position[site + axis] = position[origin + axis];
        velocity[site + axis] = 0;
      }
      if (rule.form !== "linear") {
        addVector(position, first + atom, placementOf(rule, this.vectorsOf(first, parents)).offset);
        continue;
      }
      for (let k = 1; k < parents.length; k++) {
        const vector = this.separation(first + parents[0], first + parents[k]);
        for (let axis = 0; axis < 3; axis++) position[site + axis] += rule.weights[k - 1] * vector[axis];
      }
    }
  }

  /** A site that does not move linearly with its parents changes the virial, by Σ (r_parent − r_site) ⊗ f_parent. */
  passOnForces(report?: ForceReport): void {
    const { force } = this.system.atoms;
    if (report?.tally?.request.flux) {
      throw new RunError(
        "simpipe does not have the heat flux of a system with virtual sites",
        "Leave printHeatFlux out.",
      );
    }
    for (let n = this.sites.length - 1; n >= 0; n--) {
      const { first, atom, parents, rule } = this.sites[n];
      const site = 3 * (first + atom);
      const origin = 3 * (first + parents[0]);
      if (rule.form === "linear") {
        for (let k = 1; k < parents.length; k++) {
          for (let axis = 0; axis < 3; axis++) {
            const share = rule.weights[k - 1] * force[site + axis];
            force[3 * (first + parents[k]) + axis] += share;
            force[origin + axis] -= share;
          }
        }
      } else {
        const f = vectorAt(force, first + atom);
        const vectors = this.vectorsOf(first, parents);
        const { offset, forcesOf } = placementOf(rule, vectors);
        for (const [k, share] of forcesOf(f).entries()) {
          addVector(force, first + parents[k + 1], share);
          addVector(force, first + parents[0], scale(share, -1));
          if (report) addToVirial(report, first + atom, vectors[k], share);
        }
        if (report) addToVirial(report, first + atom, scale(offset, -1), f);
      }
      for (let axis = 0; axis < 3; axis++) {
        force[origin + axis] += force[site + axis];
        force[site + axis] = 0;
      }
    }
  }

  /** The next call overwrites it. */
  private separation(tail: number, head: number): Float64Array {
    const { vector } = this;
    const { position } = this.system.atoms;
    for (let axis = 0; axis < 3; axis++) vector[axis] = position[3 * head + axis] - position[3 * tail + axis];
    if (vector[0] ** 2 + vector[1] ** 2 + vector[2] ** 2 > this.nearby) this.toNearestImage?.(vector);
    return vector;
  }

  private vectorsOf(first: number, parents: readonly number[]): Vec3[] {
    return parents.slice(1).map((parent) => vectorAt(this.separation(first + parents[0], first + parent), 0));
  }
}

export const virtualSites = defineModule({
  name: "Virtual sites",
  keywords: {},
  force({ system, description }) {
    const byTemplate = description.molecules.map(({ virtualSites: sites = [] }) => sites);
    return byTemplate.some((sites) => sites.length > 0) ? new VirtualSites(system, byTemplate) : undefined;
  },
});
