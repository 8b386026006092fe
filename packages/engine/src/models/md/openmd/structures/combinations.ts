// Structures that are made from the states in other files.
import {
  add,
  type Box,
  boxVolume,
  InputError,
  latticeVectors,
  norm,
  orthogonalBox,
  Random,
  reciprocalVectors,
  scale,
  subtract,
  sum,
  tryFlag,
  UsageError,
  type Vec3,
  vectorAt,
} from "@simpipe/core";
import { findKeyword, loadOpenMdInput, type MetaData, type OpenMdSystem } from "@simpipe/io";
import { type Arrangement, boundsOf, joined, moved, subset } from "../../build/arrangement.ts";
import { ANY_CUBE, withHeight, wrapped } from "../../build/boxes.ts";
import { pointIn, stretched } from "../../build/lattices.ts";
import { moleculesToPlace } from "../../build/liquid.ts";
import { CALM_CONTACT, contactsWith } from "../../build/overlaps.ts";
import { arrangementOf } from "../../build/placed.ts";
import { shapesOf } from "../../build/shapes.ts";
import { freeVolume, solvated } from "../../build/solvation.ts";
import { applied } from "../../matrices.ts";
import { CUTOFF_KEYWORD } from "./cutoff-keywords.ts";
import { described, partsNamed, partsOf, systemWith, withCounts } from "./ingredients.ts";
import { fillingCounts } from "./liquids.ts";
import type { BuildRequest, Built } from "./request.ts";

/** In Å: the solvent around a solute that has no box of its own. */
const USUAL_MARGIN = 10;
/** Sides of two boxes that differ by less than this share are taken for the same. */
const SAME_SIDE = 0.005;

export interface State {
  readonly file: string;
  readonly system: OpenMdSystem;
  readonly arrangement: Arrangement;
  readonly periodic: boolean;
}

export async function stateIn(file: string): Promise<State> {
  const { system, topology, frame } = await loadOpenMdInput(file);
  if (!frame?.box) {
    throw new InputError({ file }, "it has no snapshot", "Make one with: simpipe run FILE --steps 0 -o start.omd");
  }
  const periodic =
    tryFlag(findKeyword(system.metadata.keywords, "usePeriodicBoundaryConditions")?.text ?? "") !== false;
  return { file, system, arrangement: arrangementOf(topology, frame), periodic };
}

/** The first file lends its keywords, but for the cutoff's, and but for its ensemble where a temperature is given. */
function templateFrom({ system: { metadata } }: State, request: BuildRequest): MetaData {
  if (request.template) return request.template;
  const isReplaced = (key: string): boolean =>
    CUTOFF_KEYWORD.test(key) || /^dt$/i.test(key) || (request.temperature !== undefined && /^ensemble$/i.test(key));
  return { ...metadata, keywords: metadata.keywords.filter(({ key }) => !isReplaced(key)) };
}

function centred(arrangement: Arrangement): Arrangement {
  const { low, high } = boundsOf(arrangement);
  return moved(arrangement, (centre) => subtract(centre, scale(add(low, high), 0.5)));
}

/** Of the sphere about the origin that holds it. */
function radiusOf({ molecules, centres }: Arrangement): number {
  const reach = (m: number): number =>
    molecules[m].spheres.reduce(
      (most, { at, radius }) => Math.max(most, norm(add(vectorAt(centres, m), at)) + radius),
      0,
    );
  return molecules.reduce((most, _, m) => Math.max(most, reach(m)), 0);
}

/** The solute in the box that is to be filled. */
function boxedSolute({ arrangement, periodic }: State, { box: asked, margin }: BuildRequest): Arrangement {
  const box = asked ?? (periodic && margin === undefined ? undefined : ANY_CUBE);
  if (!box) return arrangement;
  const solute = periodic ? wrapped(arrangement) : centred(arrangement);
  if ("shape" in box) {
    const middle = centred(solute);
    return { ...middle, box: box.shape.map((value) => 2 * value * (radiusOf(middle) + (margin ?? USUAL_MARGIN))) };
  }
  if (margin !== undefined) throw new UsageError("--box gives the size already", "Leave out --margin.");
  if ("box" in box) return { ...solute, box: box.box };
  const factors = latticeVectors(solute.box).map((side, axis) => (box.lengths[axis] ?? norm(side)) / norm(side));
  return { ...solute, box: stretched(solute.box, factors) };
}

/** A smaller box than its own may lay the solute over its images. */
function refuseSelfOverlap(solute: Arrangement, { file, arrangement, periodic }: State): void {
  const { low, high } = boundsOf(solute);
  const size = subtract(high, low);
  const isTooShort = (side: Vec3, axis: number): boolean =>
    norm(side) < size[axis] && (!periodic || norm(side) < (1 - SAME_SIDE) * norm(vectorAt(arrangement.box, axis)));
  if (!latticeVectors(solute.box).some(isTooShort)) return;
  const problem = `${file} is ${size.map((side) => side.toFixed(1)).join(" × ")} Å, and does not fit the box`;
  throw new UsageError(problem, "Give a larger --box.");
}

export async function solvate(request: BuildRequest): Promise<Built> {
  const state = await stateIn(request.files?.[0] ?? "");
  const sources = { ...request, template: templateFrom(state, request) };
  const own = partsOf(state.system.metadata);
  const start = systemWith([...own, ...partsNamed(request.names, sources)], sources);
  const shapes = shapesOf(described(start), own.length);
  const solute = { arrangement: boxedSolute(state, request), dry: request.dry ?? 0 };
  refuseSelfOverlap(solute.arrangement, state);
  const random = new Random(request.seed);
  const counts = fillingCounts(request, shapes, (filler) => freeVolume(solute, filler, random));
  const system = withCounts(start, [...own.map(({ count }) => count), ...counts]);
  return { system, arrangement: solvated(solute, moleculesToPlace(shapes, counts), random), extent: "bulk" };
}

/** Stretches a periodic state onto a box that is all but its own. */
function fittedTo(box: Box, { file, arrangement, periodic }: State, firstFile: string, remedy: string): Arrangement {
  if (!periodic) return { ...arrangement, box };
  const own = latticeVectors(arrangement.box);
  if (latticeVectors(box).some((side, axis) => norm(subtract(side, own[axis])) > SAME_SIDE * norm(side))) {
    const sides = (of: Box): string =>
      latticeVectors(of)
        .map((side) => norm(side).toFixed(2))
        .join(" × ");
    throw new UsageError(
      `the box of ${file}, ${sides(arrangement.box)} Å, does not fit that of ${firstFile}, ${sides(box)} Å`,
      remedy,
    );
  }
  const toFractions = reciprocalVectors(arrangement.box).flat();
  return { ...moved(wrapped(arrangement), (centre) => pointIn(box, applied(toFractions, centre))), box };
}

/** One above another along z, each touching the one below. */
function stacked(states: readonly State[], base: State, vacuum: number): Arrangement[] {
  const remedy = "Build it with the same two sides, as in --box A,B, for a liquid.";
  const layers = states.map((state) => {
    const box = [...base.arrangement.box.slice(0, 6), ...state.arrangement.box.slice(6)];
    return fittedTo(box, state, base.file, remedy);
  });
  const bounds = layers.map(boundsOf);
  const heights = bounds.map(({ low, high }) => high[2] - low[2]);
  const box = withHeight(base.arrangement.box, sum(heights) + vacuum);
  return layers.map((layer, k) => {
    const rise = sum(heights.slice(0, k)) - sum(heights) / 2 - bounds[k].low[2];
    return { ...moved(layer, (centre) => add(centre, [0, 0, rise])), box };
  });
}

/** Each where it is, in the box of the periodic ones, or else in one that holds all. */
function overlaid(states: readonly State[], base: State | undefined): Arrangement[] {
  const remedy = "Give both the same box, or pile them up with --stack.";
  if (base) return states.map((state) => fittedTo(base.arrangement.box, state, base.file, remedy));
  const sides = states.map(({ arrangement }) =>
    Math.max(Math.cbrt(boxVolume(arrangement.box)), 4 * radiusOf(arrangement)),
  );
  const side = Math.ceil(Math.max(...sides));
  return states.map(({ arrangement }) => ({ ...arrangement, box: orthogonalBox(side, side, side) }));
}

function refuseOtherForceFields(states: readonly State[], { forceField, template }: BuildRequest): void {
  const other = states.find(({ system }) => system.forceField.file !== states[0].system.forceField.file);
  if (!other || forceField !== undefined || template) return;
  const remedy = "Name one that has the types of both with --force-field. Its file may #include the two.";
  throw new UsageError(`${states[0].file} and ${other.file} have different force fields`, remedy);
}

/** A molecule that overlaps one of an earlier file is left out. */
export async function merge(request: BuildRequest): Promise<Built> {
  const { files = [], stack, vacuum } = request;
  const states = await Promise.all(files.map(stateIn));
  refuseOtherForceFields(states, request);
  const base = states.find(({ periodic }) => periodic);
  if (stack && !base) throw new UsageError("none of the files has a periodic box to stack in", "Leave out --stack.");
  if (vacuum !== undefined && !stack) throw new UsageError("--vacuum needs --stack", "Add that, or leave it out.");
  const layers = stack && base ? stacked(states, base, vacuum ?? 0) : overlaid(states, base);
  let arrangement = layers[0];
  const parts = partsOf(states[0].system.metadata);
  for (const [k, layer] of [...layers.entries()].slice(1)) {
    const contacts = contactsWith(arrangement, layer);
    const kept = [...contacts.keys()].filter((m) => contacts[m] >= CALM_CONTACT);
    if (kept.length === 0) {
      throw new UsageError(
        `all of ${files[k]} overlaps what comes before it`,
        "Name the solute first, or move it with: simpipe transform --translate",
      );
    }
    let first = 0;
    for (const part of partsOf(states[k].system.metadata)) {
      const count = kept.filter((m) => m >= first && m < first + part.count).length;
      if (count > 0) parts.push({ ...part, count });
      first += part.count;
    }
    arrangement = joined([arrangement, subset(layer, kept)]);
  }
  const system = systemWith(parts, { ...request, template: templateFrom(states[0], request) });
  return { system, arrangement, extent: base ? (vacuum ? "slab" : "bulk") : "open" };
}
