import { freeAtoms, InputError, type MoleculeTemplate } from "@simpipe/core";
import type { Constraint } from "../description.ts";

/** A fixed distance between two objects, by their indices in the molecule. */
export interface Link {
  readonly from: number;
  readonly to: number;
  /** It is the first to reach `to`. The others close rings. */
  readonly branches: boolean;
  readonly definition: Constraint;
}

/** For each object, the constraint to each of its partners. Of two between the same atoms, the later counts. */
function partnersIn(template: MoleculeTemplate, constraints: readonly Constraint[]): Map<number, Constraint>[] {
  const objectOf = new Map(freeAtoms(template).map((atom, object) => [atom, object]));
  const partners = Array.from(objectOf, () => new Map<number, Constraint>());
  for (const constraint of constraints) {
    const [a, b] = constraint.members.map((atom) => {
      const object = objectOf.get(atom);
      if (object !== undefined) return object;
      const remedy = "Take it out of the body, or join the two atoms by a harmonic bond.";
      throw new InputError(
        constraint.place,
        `atom ${atom} is held at a fixed distance, but is in a rigid body`,
        remedy,
      );
    });
    partners[a].set(b, constraint);
    partners[b].set(a, constraint);
  }
  return partners;
}

/** The groups of a molecule's atoms that fixed distances join. In each, a link starts where an earlier one has been. */
export function clustersOf(template: MoleculeTemplate, constraints: readonly Constraint[]): Link[][] {
  const partners = partnersIn(template, constraints);
  const clusters = partners.map((_, root) => {
    const links: Link[] = [];
    const reached = new Set([root]);
    for (const from of reached) {
      for (const [to, definition] of partners[from]) {
        links.push({ from, to, branches: !reached.has(to), definition });
        reached.add(to);
        partners[to].delete(from);
      }
      partners[from].clear();
    }
    return links;
  });
  return clusters.filter((links) => links.length > 0);
}
