// A penalty on the copies that may cut a cell in two, judged from the eight sites round the target.
import { InputError } from "@simpipe/core";
import { axesOf } from "../grid.ts";
import type { Section } from "../input/section.ts";
import { MEDIUM } from "../kernel/layout.as.ts";
import type { PottsState, Rules } from "../rules.ts";
import type { LatticeCopy, Term } from "../term.ts";

/** CompuCell3D reads the XML's Penalty, and then uses this. */
const PENALTY = 64;

function connectivityTerm({ lattice: { grid, owners } }: PottsState): Term {
  const [u, v] = grid.axes.map((axis) => grid.stride[axis]);
  /** In turn round the site, with the faces at the even places. */
  const ring = Int32Array.of(u, u + v, v, v - u, -u, -u - v, -v, u - v);
  const change = ({ gainer, loser, target }: LatticeCopy): number => {
    if (!loser) return 0;
    let touchesGainer = false;
    let crossings = 0;
    for (let i = 0; i < 8; i++) {
      const owner = owners[target + ring[i]];
      touchesGainer ||= i % 2 === 0 && owner === (gainer?.slot ?? MEDIUM);
      crossings += Number((owner === loser.slot) !== (owners[target + ring[(i + 1) % 8]] === loser.slot));
    }
    return touchesGainer && crossings === 2 ? 0 : PENALTY;
  };
  return { name: "Connectivity", change };
}

export function readConnectivity(section: Section, { size, terms }: Rules): void {
  if (axesOf(size).length !== 2) {
    throw new InputError(section.place, "Connectivity works only in 2D", "Remove it, or make one dimension 1.");
  }
  section.written("Penalty");
  terms.push(connectivityTerm);
}
