import type { Kernel } from "@simpipe/compute";
import { norm, subtract, type Topology, ZERO } from "@simpipe/core";
import { bodyLeaders, shareBody } from "../description.ts";
import type { ForceContext } from "../force-term.ts";
import type { Fields } from "./atom-block.ts";

/** For each template, its atoms by cutoff group. An atom that is in none is a group of its own. */
export type GroupsByTemplate = readonly (readonly (readonly number[])[])[];

/** A generous bound on how far apart two atoms of one group get, in Å. */
export function widestGroup({ molecules }: Topology, groups: GroupsByTemplate): number {
  const leaders = molecules.map(bodyLeaders);
  const widthOf = (template: number, members: readonly number[]): number => {
    const { atoms } = molecules[template];
    const places = members.map((atom) => atoms[atom].position ?? ZERO);
    const drawn = 2 * Math.max(...places.map((place) => norm(subtract(place, places[0]))));
    const isRigid = members.every((atom) => shareBody(leaders[template], members[0], atom));
    // A flexible group may stretch out into a chain.
    return isRigid ? drawn : Math.max(drawn, Math.min(10, 1.6 * (members.length - 1)));
  };
  return groups.reduce(
    (widest, own, index) => own.reduce((most, members) => Math.max(most, widthOf(index, members)), widest),
    0,
  );
}

/** The centres of mass of this rank's groups, and the way back from a force on a centre to its atoms. */
export class CutoffGroups {
  private readonly kernels: Record<"findCentres" | "spreadCentreForces", Kernel>;
  private readonly fields: Fields;
  private readonly table: [groups: number, starts: Int32Array, members: Int32Array, shares: Float64Array];

  constructor({ pool, topology, molecules, atoms }: ForceContext, groups: GroupsByTemplate, fields: Fields) {
    const { heap } = pool;
    this.kernels = pool.load("atoms");
    this.fields = fields;
    const starts = heap.i32(atoms.count + 1);
    const members = heap.i32(atoms.count);
    const shares = heap.f64(atoms.count);
    let count = 0;
    let next = 0;
    for (let molecule = 0; molecule < molecules.count; molecule++) {
      const template = molecules.template[molecule];
      const massOf = (atom: number): number =>
        topology.atomTypes[topology.molecules[template].atoms[atom].type].mass ?? 0;
      for (const group of groups[template]) {
        const mass = group.reduce((total, atom) => total + massOf(atom), 0);
        for (const atom of group) {
          members[next] = molecules.firstAtom[molecule] + atom;
          shares[next++] = mass > 0 ? massOf(atom) / mass : 1 / group.length;
        }
        count += 1;
        starts[count] = next;
      }
    }
    this.table = [count, starts, members, shares];
  }

  findCentres(): void {
    this.kernels.findCentres(...this.table, this.fields.position, this.fields.centre);
  }

  spreadForces(): void {
    this.kernels.spreadCentreForces(...this.table, this.fields.centreForce, this.fields.force);
  }
}
