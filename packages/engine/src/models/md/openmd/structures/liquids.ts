// Liquids, droplets and bilayers: molecules that are packed by pushing them apart.
import { boxVolume, G_PER_CM3_PER_AMU_PER_A3, UsageError } from "@simpipe/core";
import type { OpenMdSystem } from "@simpipe/io";
import { bilayerOf } from "../../build/bilayer.ts";
import { dropletOf, liquidOf } from "../../build/liquid.ts";
import { massOf, type Shape, shapesOf } from "../../build/shapes.ts";
import { described, partsNamed, systemWith, withCounts } from "./ingredients.ts";
import { type BuildRequest, type Built, requiredAmounts } from "./request.ts";

/** In Å: room for a bilayer's solvent. */
const USUAL_VACUUM = 30;
const COUNT = "the number of molecules";

const unfilled = (request: BuildRequest): OpenMdSystem => systemWith(partsNamed(request.names, request), request);

function requiredDensity({ density }: BuildRequest): number {
  if (density !== undefined) return density;
  throw new UsageError("a liquid needs a density", "Give --density, in g/cm³.");
}

/** The one name without a number gets as many molecules as bring `volume`, in Å³, to the density. */
export function fillingCounts(
  request: BuildRequest,
  shapes: readonly Shape[],
  volume: (filler: Shape) => number,
): number[] {
  const { names, amounts, density } = request;
  const counts = amounts.map((amount) => amount ?? 0);
  const filler = amounts.indexOf(undefined);
  if (filler < 0) {
    if (density === undefined) return counts;
    const remedy = "Leave out --density, or the number of the molecule that is to fill the box.";
    throw new UsageError("the box and the numbers of molecules already decide the density", remedy);
  }
  if (amounts.lastIndexOf(undefined) !== filler) {
    throw new UsageError("only one molecule can fill the box", "Give each of the others its number, as in Na+:9.");
  }
  const mass = (requiredDensity(request) * volume(shapes[filler])) / G_PER_CM3_PER_AMU_PER_A3;
  counts[filler] = Math.round((mass - massOf(shapes, counts)) / shapes[filler].mass);
  if (counts[filler] > 0) return counts;
  throw new UsageError(`no room is left for ${names[filler]}`, "Give a larger box or --density.");
}

export function liquid(request: BuildRequest): Built {
  const { box, seed, vacuum } = request;
  const whole = box && "box" in box ? box.box : undefined;
  const start = unfilled(request);
  const counts = whole
    ? fillingCounts(request, shapesOf(described(start)), () => boxVolume(whole))
    : requiredAmounts(request, COUNT);
  const system = withCounts(start, counts);
  const density = whole ? (request.density ?? 1) : requiredDensity(request);
  const place = { file: request.density === undefined ? "--box" : `--density ${density}` };
  const arrangement = liquidOf(described(system), { density, box, vacuum, seed, place });
  return { system, arrangement, extent: vacuum ? "slab" : "bulk" };
}

export function droplet(request: BuildRequest): Built {
  const density = requiredDensity(request);
  const system = withCounts(unfilled(request), requiredAmounts(request, COUNT));
  const arrangement = dropletOf(described(system), {
    density,
    seed: request.seed,
    place: { file: `--density ${density}` },
  });
  return { system, arrangement, extent: "open" };
}

export function bilayer(request: BuildRequest): Built {
  const { area, vacuum = USUAL_VACUUM, heads, seed } = request;
  if (area === undefined) throw new UsageError("a bilayer needs an area", "Give --area, in Å² for each molecule.");
  const counts = requiredAmounts(request, `${COUNT} in a leaflet`).map((count) => 2 * count);
  const system = withCounts(unfilled(request), counts);
  const arrangement = bilayerOf(described(system), { area, vacuum, heads, seed });
  return { system, arrangement, extent: vacuum > 0 ? "slab" : "bulk" };
}
