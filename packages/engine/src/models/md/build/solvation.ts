// Fills the room that a solute leaves in its box.
import {
  boxVolume,
  NO_ROTATION,
  quaternionAt,
  type Random,
  UsageError,
  type Vec3,
  vectorAt,
  ZERO,
} from "@simpipe/core";
import { type Arrangement, flattened, joined, shuffled } from "./arrangement.ts";
import { pointIn } from "./lattices.ts";
import { roomiestSites } from "./liquid.ts";
import { CALM_CONTACT, checkContact, contactsWith, relieveOverlaps, WORST_CONTACT } from "./overlaps.ts";
import type { Shape } from "./shapes.ts";

/** Random points for each Å³, and their least and greatest number. They give the free volume to about 0.3%. */
const SAMPLES = { density: 1, least: 2e4, most: 3e5 };
/** How often a molecule that pokes into the solute is given another site and orientation. */
const TRIES = 40;
/** The lattice of sites may be this many times finer than that of the pure solvent. */
const FINEST = 200;

export interface Solute {
  readonly arrangement: Arrangement;
  /** In Å: no solvent goes nearer than this to the plane z = 0. */
  readonly dry: number;
}

function radiusOf(solvent: readonly Shape[]): number {
  return [...new Set(solvent)].reduce(
    (least, { spheres }) => Math.min(least, Math.max(0, ...spheres.map(({ radius }) => radius))),
    Infinity,
  );
}

/** The points at which a sphere of this radius has at least this contact with the solute. */
function freeAmong(points: readonly Vec3[], { arrangement, dry }: Solute, radius: number, contact: number): Vec3[] {
  const wet = points.filter(([, , z]) => Math.abs(z) >= dry);
  const probe: Shape = { mass: 0, objects: [], atoms: [], spheres: [{ at: ZERO, radius }] };
  const contacts = contactsWith(arrangement, {
    box: arrangement.box,
    molecules: wet.map(() => probe),
    centres: flattened(wet.length, 3, (k) => wet[k]),
    orientations: flattened(wet.length, 4, () => NO_ROTATION),
  });
  return wet.filter((_, k) => contacts[k] >= contact);
}

/** In Å³. The solute ends half a solvent atom's radius beyond its own atoms, which closes the gaps between them. */
export function freeVolume(solute: Solute, solvent: Shape, random: Random): number {
  const { box } = solute.arrangement;
  const count = Math.round(Math.min(SAMPLES.most, Math.max(SAMPLES.least, SAMPLES.density * boxVolume(box))));
  const fraction = (): number => random.uniform() - 0.5;
  const points = Array.from({ length: count }, () => pointIn(box, [fraction(), fraction(), fraction()]));
  return (boxVolume(box) * freeAmong(points, solute, radiusOf([solvent]) / 2, 1).length) / count;
}

/** Those of the coarsest lattice that has enough outside the solute. */
function freeSites(solute: Solute, molecules: readonly Shape[]): Vec3[] {
  const wanted = molecules.length;
  for (let count = wanted; count <= FINEST * wanted; ) {
    const all = roomiestSites(count, solute.arrangement.box);
    const free = freeAmong(all, solute, radiusOf(molecules), CALM_CONTACT);
    if (free.length >= wanted) return free;
    count = Math.max(all.length + 1, Math.ceil(count * Math.min(2, wanted / free.length)));
  }
  throw new UsageError(`the box has no room for ${wanted} more molecules`, "Give a larger --box, or a --margin.");
}

/** The solute, unmoved, and then the molecules. */
export function solvated(solute: Solute, molecules: readonly Shape[], random: Random): Arrangement {
  const sites = shuffled(freeSites(solute, molecules), random);
  const { length } = molecules;
  let solvent: Arrangement = {
    box: solute.arrangement.box,
    molecules,
    centres: flattened(length, 3, (m) => sites[m]),
    orientations: flattened(length, 4, () => random.orientation()),
  };
  // Pushing cannot free a molecule that starts deep in the solute.
  let contacts = contactsWith(solute.arrangement, solvent);
  for (let round = 0; round < TRIES && contacts.some((contact) => contact < WORST_CONTACT); round++) {
    const { centres, orientations } = solvent;
    const isStuck = (m: number): boolean => contacts[m] < WORST_CONTACT;
    const movesOn = round >= TRIES / 4;
    solvent = {
      ...solvent,
      centres: flattened(length, 3, (m) =>
        isStuck(m) && movesOn ? sites[random.below(sites.length)] : vectorAt(centres, m),
      ),
      orientations: flattened(length, 4, (m) => (isStuck(m) ? random.orientation() : quaternionAt(orientations, m))),
    };
    contacts = contactsWith(solute.arrangement, solvent);
  }
  const all = joined([solute.arrangement, solvent]);
  const contact = relieveOverlaps(all, solute.arrangement.molecules.length);
  checkContact(contact, { file: "the solvent" }, `with ${length} molecules`, "Use fewer, or a lower --density.");
  return all;
}
