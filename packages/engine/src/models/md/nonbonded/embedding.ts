import { joinSplines, splineThrough } from "@simpipe/compute";
import { sum } from "@simpipe/core";
import type { NonbondedParameters } from "../description.ts";
import type { ForceContext } from "../force-term.ts";
import type { Tally } from "../tally.ts";
import type { Fields } from "./atom-block.ts";
import { perAtom } from "./own-atoms.ts";
import { eamElement } from "./potentials/eam-functions.ts";

/** Returns the step that turns the atoms' densities into F′(ρ) and gives Σ F(ρ). Sutton and Chen's F is −c ε √ρ. */
export function embeddingStep(
  context: ForceContext,
  { atomTypes }: NonbondedParameters,
  fields: Fields,
): (tally?: Tally) => number {
  const { pool, topology, atoms } = context;
  const { heap } = pool;
  const none = splineThrough([0, 0], 1);
  const splines = atomTypes.map(({ eam }) => (eam ? eamElement(eam).embedding : none));
  const { rows, firstRow, lastKnot } = joinSplines(splines);
  const lawOf = ({ suttonChen }: (typeof atomTypes)[number], type: number): number[] => [
    suttonChen ? suttonChen.c * suttonChen.epsilon : 0,
    ...[firstRow[type], lastKnot[type], 1 / splines[type].spacing],
  ];
  const types = perAtom(
    context,
    heap.i32(atoms.count),
    (template, atom) => topology.molecules[template].atoms[atom].type,
  );
  const tables = [types, heap.copyF64(atomTypes.flatMap(lawOf)), heap.copyF64(rows)];
  const { embed } = pool.load<"embed">("atoms");
  const energies = heap.f64(atoms.count);
  return (tally) => {
    tally?.density.set(fields.density);
    const energy = sum(embed(atoms.count, ...tables, fields.density, fields.embeddingSlope, tally ? energies : 0));
    if (!tally) return energy;
    for (const [atom, own] of energies.entries()) {
      tally.energy[atom] += own;
      tally.selectionEnergy += (tally.request.selected?.[atom] ?? 0) * own;
    }
    return energy;
  };
}
