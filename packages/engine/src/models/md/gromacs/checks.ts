// What is wrong with a starting state, in the terms of its .mdp.
import {
  type Box,
  describePlace,
  type Frame,
  minimumImageOf,
  norm,
  quote,
  subtract,
  sum,
  vectorAt,
  warn,
} from "@simpipe/core";
import type { SystemDescription } from "../description.ts";
import { largestCutoff } from "../nonbonded/cutoffs.ts";
import { totalOver } from "../system/system.ts";
import type { Mdp } from "./mdp.ts";
import { NM } from "./units.ts";

/** In e. Rounded partial charges leave less. */
const NEUTRAL = 1e-3;

function checkBox(mdp: Mdp, box: Box): void {
  const half = largestCutoff(box) / NM;
  if (mdp.get("rcoulomb") <= half) return;
  throw mdp.refusal(
    "rcoulomb",
    `the cutoff of ${mdp.get("rcoulomb")} nm is more than half the box, which allows ${half.toFixed(3)} nm`,
    `Use a larger box, as from a larger -d of gmx editconf, or set rcoulomb and rvdw to ${Math.floor(100 * half) / 100} or less.`,
  );
}

/** GROMACS needs an excluded pair within the cutoff. One beyond it is the mark of a broken structure. */
function checkExclusions(mdp: Mdp, { topology, molecules }: SystemDescription, { box, columns }: Frame): void {
  const position = columns.position as Float64Array;
  const cutoff = mdp.get("rcoulomb") * NM;
  let first = 0;
  for (const { molecule, count } of topology.components) {
    const { name, atoms } = topology.molecules[molecule];
    const charged = molecules[molecule].specialPairs.filter(({ a, b }) => atoms[a].charge && atoms[b].charge);
    for (let copy = 0; copy < count; copy++, first += atoms.length) {
      for (const { a, b } of charged) {
        const d = subtract(vectorAt(position, first + a), vectorAt(position, first + b));
        if (norm(d) <= cutoff) continue;
        const nearest = [...d];
        minimumImageOf(box as Box)(nearest);
        const distance = Math.hypot(...nearest);
        if (distance <= cutoff) continue;
        const pair = `atoms ${first + a + 1} and ${first + b + 1} of ${quote(name)} are excluded from each other`;
        const remedy =
          "The Ewald sum needs them within it. Check that the structure is whole and in the topology's order.";
        throw mdp.refusal(
          "rcoulomb",
          `${pair}, but lie ${(distance / NM).toFixed(2)} nm apart, beyond the cutoff`,
          remedy,
        );
      }
    }
  }
}

export function checkStart(mdp: Mdp, description: SystemDescription, frame: Frame): void {
  if (mdp.get("pbc") === "no") return;
  checkBox(mdp, frame.box as Box);
  if (!["PME", "P3M-AD", "Ewald"].includes(mdp.get("coulombtype"))) return;
  checkExclusions(mdp, description, frame);
  const { topology } = description;
  const total = totalOver(topology, (molecule) =>
    sum(topology.molecules[molecule].atoms.map(({ charge = 0 }) => charge)),
  );
  if (Math.abs(total) < NEUTRAL) return;
  const charge = `the system has a charge of ${Number(total.toFixed(3))} e`;
  warn(`${describePlace(mdp.placeOf("coulombtype"))}: ${charge}, which the Ewald sum cancels by a uniform background.`);
}
