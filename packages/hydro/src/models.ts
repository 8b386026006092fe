import { findNamed, fitLine, norm, quote, subtract, suggest, sum, UsageError } from "@simpipe/core";
import type { Body, Part } from "./body.ts";
import { resistanceOfBeads } from "./mobility.ts";
import { Surface } from "./surface.ts";

/** The work grows as the square of the number of beads. */
export const MOST_BEADS = 20_000;

/** A way to stand beads in for a body. `beadSize` is their spacing, for a model that is free to choose it. */
export interface HydroModel {
  readonly names: readonly string[];
  readonly summary: string;
  beads(body: Body, beadSize?: number): readonly Part[];
  /** About the body's origin, at unit viscosity. */
  resistance(body: Body, beadSize?: number): number[][];
}

function sphereVolume(radius: number): number {
  return (4 / 3) * Math.PI * radius ** 3;
}

/** Of the lens that two spheres share. */
function sharedVolume({ centre, radius: a }: Part, { centre: other, radius: b }: Part): number {
  const r = norm(subtract(centre, other));
  if (r >= a + b) return 0;
  if (r <= Math.abs(a - b)) return sphereVolume(Math.min(a, b));
  return (Math.PI * (a + b - r) ** 2 * (r * r + 2 * r * (a + b) - 3 * (a - b) ** 2)) / (12 * r);
}

/** The spheres less the lens of each pair. Where three overlap that takes off too much, so the largest is a floor. */
function volumeOf(beads: readonly Part[]): number {
  const volumes = beads.map(({ radius }) => sphereVolume(radius));
  const lenses = beads.map((bead, i) => sum(beads.slice(0, i).map((other) => sharedVolume(bead, other))));
  return Math.max(sum(volumes) - sum(lenses), ...volumes);
}

function atomicBeads({ name, parts }: Body): readonly Part[] {
  if (parts.some(({ spheroid }) => spheroid)) {
    throw new UsageError(`${quote(name)} holds an ellipsoid, which is no bead`, "Use --model RoughShell.");
  }
  return parts;
}

const beadModel: HydroModel = {
  names: ["BeadModel", "AtomicBead"],
  summary: "a bead on each atom",
  beads: atomicBeads,
  resistance(body) {
    const beads = atomicBeads(body);
    // Beads that only translate miss the drag of their own turning. Adding 6ηV makes one sphere exact.
    const turning = 6 * volumeOf(beads);
    return resistanceOfBeads(beads).map((row, i) => (i < 3 ? row : row.with(i, row[i] + turning)));
  },
};

/** Of the finest shell, unless its spacing is given. A body of many parts has a rougher surface, and gets more. */
const SHELL_BEADS = { fewest: 800, most: 2400, forEachPart: 30 };
/** The spacings that are extrapolated from, in units of the smallest. */
const SHELL_SIZES = [1, 1.25, 1.55, 2];
/** Each point of a triangular lattice of spacing d takes this share of d². */
const PACKED_AREA = Math.sqrt(3) / 2;
/**
 * A bead's radius over the spacing. Such a bead yields to a force about as much as the patch of surface that it stands
 * for, which leaves a fifth as much to extrapolate as beads that touch.
 */
const RADIUS_PER_SPACING = 0.24;
const FEWEST_SHELL_BEADS = 100;

/** Returns a function that covers the body with beads, at a multiple of the smallest spacing. */
function shellsOf({ name, parts }: Body, beadSize: number | undefined): (multiple: number) => Part[] {
  const surface = new Surface(parts);
  const area = surface.exposedArea();
  const sizeFor = (beads: number): number => Math.sqrt(area / (PACKED_AREA * beads));
  const { fewest, most, forEachPart } = SHELL_BEADS;
  const usual = sizeFor(Math.max(fewest, Math.min(most, forEachPart * parts.length)));
  const smallest = beadSize ?? usual;
  const [finest, coarsest] = [MOST_BEADS, FEWEST_SHELL_BEADS].map(sizeFor);
  if (smallest < finest || smallest > coarsest) {
    // A little within the bounds, so that the rounded figures are allowed too.
    const range = `from ${(1.01 * finest).toPrecision(3)} to ${(0.99 * coarsest).toPrecision(3)}`;
    const problem = `beads of ${smallest} Å are too ${smallest < usual ? "small" : "large"} for ${quote(name)}`;
    throw new UsageError(problem, `Give a --beadSize ${range}, or leave it out.`);
  }
  return (multiple) =>
    surface
      .points(PACKED_AREA * (multiple * smallest) ** 2)
      .map((centre) => ({ centre, radius: RADIUS_PER_SPACING * multiple * smallest }));
}

export const roughShell: HydroModel = {
  names: ["RoughShell"],
  summary: "small beads on the surface, extrapolated to no size",
  beads: (body, beadSize) => shellsOf(body, beadSize)(1),
  resistance(body, beadSize) {
    const tensors = SHELL_SIZES.map(shellsOf(body, beadSize)).map(resistanceOfBeads);
    const entries = (i: number, j: number): number[] => tensors.map((tensor) => tensor[i][j]);
    return tensors[0].map((row, i) => row.map((_, j) => fitLine(SHELL_SIZES, entries(i, j)).at(0)));
  },
};

export const HYDRO_MODELS: readonly HydroModel[] = [beadModel, roughShell];

/** Beads on the atoms where all are spheres, and otherwise the shell. */
export function suitableModel({ parts }: Body): HydroModel {
  return parts.some(({ spheroid }) => spheroid) ? roughShell : beadModel;
}

export function findModel(name: string): HydroModel {
  const model = findNamed(HYDRO_MODELS, name);
  if (model) return model;
  const known = HYDRO_MODELS.flatMap(({ names }) => names);
  throw new UsageError(`there is no model ${quote(name)}`, suggest(name, known));
}
