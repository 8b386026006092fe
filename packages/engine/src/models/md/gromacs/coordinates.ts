// The structure that a run starts from.
import {
  type Box,
  type Frame,
  InputError,
  minimumImageOf,
  orthogonalBox,
  type Place,
  sizeOfUnit,
  UsageError,
  warn,
  ZERO,
} from "@simpipe/core";
import { openTrajectory, sitesOf } from "@simpipe/io";
import { neighboursOf, pairsOf, waterBonds } from "./connectivity.ts";
import { FORM_NAMES, formOf } from "./forms.ts";
import { atomCount, type ResolvedMolecule, type ResolvedSystem } from "./system.ts";

export interface Structure {
  readonly box: Box;
  readonly position: Float64Array;
  readonly velocity?: Float64Array;
  /** A run of ours wrote it, so its velocities belong to the time of its positions. */
  readonly isOwn: boolean;
}

/** Names are cut off in the columns of some formats. */
function warnOfNames(path: string, given: readonly string[], { molecules, components }: ResolvedSystem): void {
  const wanted = components.flatMap(({ molecule, count }) => new Array(count).fill(molecules[molecule].atoms).flat());
  const differing = [...given.keys()].filter((k) => given[k].slice(0, 4) !== wanted[k].name.slice(0, 4));
  if (differing.length === 0) return;
  const [first] = differing;
  const example = `atom ${first + 1} is ${given[first]} here and ${wanted[first].name} there`;
  warn(
    `${path}: ${differing.length} atoms have other names than in the topology: ${example}. Check the order of [ molecules ].`,
  );
}

/** Of a trajectory, the last frame. `listing` is where the topology counts its molecules. */
export async function readStructure(
  path: string,
  system: ResolvedSystem,
  listing: Place,
  periodic: boolean,
): Promise<Structure> {
  if (path === "-") throw new UsageError("a structure cannot come from stdin", "Name a file.");
  const { header, frames } = await openTrajectory(path, { needsElements: false });
  let last: Frame | undefined;
  for await (last of frames);
  if (!last) throw new InputError({ file: path }, "it holds no frame", "Name a structure, such as a .gro file.");
  const { position, hierarchy, columns } = sitesOf(header, last);
  if (position.length !== 3 * atomCount(system)) {
    const problem = `these molecules have ${atomCount(system)} atoms, but ${path} has ${position.length / 3}`;
    throw new InputError(
      listing,
      problem,
      "Correct the counts under [ molecules ], or name the right file with --coordinates.",
    );
  }
  if (header.units.length !== "Å")
    throw new InputError(
      { file: path },
      "its lengths are not known to be in Å or nm",
      "Convert it to a .gro file first.",
    );
  if (periodic && !last.box)
    throw new InputError({ file: path }, "it has no box", "Give it one with: simpipe transform --box");
  if (hierarchy) warnOfNames(path, hierarchy.atomNames, system);
  const given = columns?.find(({ name }) => name === "velocity")?.values;
  const unit = sizeOfUnit(header.units.velocity ?? `Å/${header.units.time}`);
  if (given && Number.isNaN(unit)) warn(`${path}: its velocities have no known unit, and are not used.`);
  return {
    box: last.box ?? orthogonalBox(1000, 1000, 1000),
    position: Float64Array.from(position),
    velocity: given && !Number.isNaN(unit) ? Float64Array.from(given, (value) => value * unit) : undefined,
    isOwn: header.run !== undefined,
  };
}

/** Pairs of atoms, in an order in which each first one has been reached before. They span all that holds together. */
function spanningTree({ atoms, interactions }: ResolvedMolecule): [number, number][] {
  const joining = FORM_NAMES.filter(
    (name) => /^(bonds|constraints|virtual_sites)/.test(formOf(name).section ?? "") || name === "siteN",
  );
  const neighbours = neighboursOf(atoms.length, [...pairsOf(interactions, joining), ...waterBonds(interactions)]);
  const isReached = new Uint8Array(atoms.length);
  const links: [number, number][] = [];
  for (const root of atoms.keys()) {
    const queue = isReached[root] ? [] : [root];
    isReached[root] = 1;
    for (const from of queue) {
      for (const to of neighbours[from]) {
        if (isReached[to]) continue;
        isReached[to] = 1;
        queue.push(to);
        links.push([from, to]);
      }
    }
  }
  return links;
}

/** GROMACS may write a molecule in pieces, on either side of the box. An atom that needs no move keeps every bit. */
function mendMolecules({ molecules, components }: ResolvedSystem, position: Float64Array, box: Box): void {
  const toNearestImage = minimumImageOf(box);
  const trees = molecules.map(spanningTree);
  const d = new Float64Array(3);
  let first = 0;
  for (const { molecule, count } of components) {
    for (let copy = 0; copy < count; copy++, first += molecules[molecule].atoms.length) {
      for (const [from, to] of trees[molecule]) {
        const [tail, head] = [3 * (first + from), 3 * (first + to)];
        for (let k = 0; k < 3; k++) d[k] = position[head + k] - position[tail + k];
        toNearestImage(d);
        for (let k = 0; k < 3; k++) {
          if (Math.abs(position[tail + k] + d[k] - position[head + k]) > 1e-6)
            position[head + k] = position[tail + k] + d[k];
        }
      }
    }
  }
}

/** The box has its corner at the origin, as in GROMACS. */
export function startingFrame(
  system: ResolvedSystem,
  { box, position, velocity }: Structure,
  periodic: boolean,
): Frame {
  const whole = position.slice();
  if (periodic) mendMolecules(system, whole, box);
  return {
    step: 0,
    time: 0,
    box,
    origin: ZERO,
    stats: {},
    columns: { position: whole, ...(velocity && { velocity }) },
  };
}
