// What `simpipe build` makes: a whole .omd file.

import { type Frame, type Topology, UsageError, warn } from "@simpipe/core";
import { findKeyword, formatOmd, type Keyword, type OpenMdSystem, topologyOf } from "@simpipe/io";
import { assignmentsOf } from "../../../saved.ts";
import { frameOf } from "../../build/arrangement.ts";
import { warmed } from "../../build/velocities.ts";
import { netCharge } from "../../system/ions.ts";
import { totalOver } from "../../system/system.ts";
import { keywordsOf } from "../settings.ts";
import { merge, solvate, stateIn } from "./combinations.ts";
import { COMMAND_LINE, described } from "./ingredients.ts";
import { bilayer, droplet, liquid } from "./liquids.ts";
import type { BuildRequest, Built } from "./request.ts";
import { runKeywords } from "./run-keywords.ts";
import { crystal, particle, slab } from "./solids.ts";
import { atTotalEnergy, warnOfBath } from "./total-energy.ts";

/** The state in a file, as it is. */
async function thermalize({ files = [], temperature, energy }: BuildRequest): Promise<Built> {
  if (temperature === undefined && energy === undefined) {
    throw new UsageError("thermalize needs a temperature or an energy", "Give -T, in K, or --energy, in kcal/mol.");
  }
  const { system, arrangement, periodic } = await stateIn(files[0]);
  return { system, arrangement, extent: periodic ? "bulk" : "open" };
}

const BUILDERS = {
  crystal,
  slab,
  liquid,
  droplet,
  bilayer,
  nanoparticle: particle("nanoparticle"),
  rod: particle("rod"),
  ellipsoid: particle("ellipsoid"),
  "pentagonal-rod": particle("pentagonal-rod"),
  icosahedron: particle("icosahedron"),
  decahedron: particle("decahedron"),
  cuboctahedron: particle("cuboctahedron"),
  octahedron: particle("octahedron"),
  cube: particle("cube"),
  solvate,
  merge,
  thermalize,
} satisfies Record<string, (request: BuildRequest) => Built | Promise<Built>>;

export type StructureName = keyof typeof BUILDERS;

function warnOfNetCharge(topology: Topology): void {
  const charge = totalOver(topology, (molecule) => netCharge(topology, molecule));
  if (Math.abs(charge) > 0.01) warn(`the system has a net charge of ${Number(charge.toFixed(2))} e.`);
}

/** Of the file that is only given new velocities, nothing else changes but the bath's temperature. */
function keptKeywords({ metadata }: OpenMdSystem, request: BuildRequest): Keyword[] {
  const bath = assignmentsOf({ targetTemp: request.temperature || undefined }, COMMAND_LINE);
  return [...metadata.keywords, ...bath, ...request.keywords];
}

export async function buildStructure(
  name: StructureName,
  request: BuildRequest,
): Promise<{ omd: Buffer; frame: Frame; system: OpenMdSystem }> {
  const { system, arrangement, extent } = await BUILDERS[name](request);
  if (request.pressure !== undefined && extent !== "bulk") {
    throw new UsageError("--pressure does not apply to a system in vacuum", "Leave it out.");
  }
  const keywords =
    name === "thermalize" ? keptKeywords(system, request) : runKeywords(system, arrangement.box, extent, request);
  const metadata = { ...system.metadata, keywords };
  const topology = topologyOf(system);
  // A misspelt --set is refused now, and not when the file is run.
  keywordsOf({ ...system, metadata }, topology);
  warnOfNetCharge(topology);
  const temperature = request.temperature ?? Number(findKeyword(system.metadata.keywords, "targetTemp")?.text ?? 0);
  const conditions = { temperature, seed: request.seed, periodic: extent !== "open" };
  const { energy, files = [], keywords: overrides } = request;
  if (energy !== undefined) warnOfBath(keywords);
  const frame =
    energy === undefined
      ? await warmed(frameOf(arrangement), described(system), conditions)
      : await atTotalEnergy({ file: files[0], overrides, energy }, described(system), conditions);
  return { omd: formatOmd(metadata, topology, frame), frame, system };
}
