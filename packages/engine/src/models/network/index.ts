// Fracture of a polymer network, after Kothari, Hu, Gupta and Elbanna's GraphNet. docs/network.md describes the model.
import { dirname, isAbsolute, join } from "node:path";
import { type Frame, type Header, InputError, warn } from "@simpipe/core";
import { extensionOf, readText } from "@simpipe/io";
import type { ModelOptions } from "../../model.ts";
import { type Assignment, idleAmong, refuseIdle } from "../../settings.ts";
import { keywordsOf, networkOf, progressOf } from "./dump.ts";
import { momentAt, START } from "./loading.ts";
import { type Resolved, resolveNetworkSettings, SETTINGS, type Settings, SPECIMEN_SETTINGS } from "./settings.ts";
import { parseSettingsFile } from "./settings-file.ts";
import { NetworkSimulation } from "./simulation.ts";
import { buildNetwork } from "./specimen/build.ts";

/** A mesh stands for a file that only names it. A settings file names its mesh from its own folder. */
function readAssignments(path: string): Assignment[] {
  const mesh = [{ key: "mesh", text: path, place: { file: path } }];
  if (extensionOf(path) === ".msh") return mesh;
  const content = readText(path);
  if (/^\s*\$(MeshFormat|Comments)/i.test(content)) return mesh;
  const assignments = parseSettingsFile(content, path);
  if (assignments.length === 0) warn(`${path} holds no settings, so the defaults are used.`);
  return assignments.map((assignment) => {
    const { key, text } = assignment;
    const isRelative = ["mesh", "nodes", "edges"].includes(key.toLowerCase()) && text !== "" && !isAbsolute(text);
    return isRelative ? { ...assignment, text: join(dirname(path), text) } : assignment;
  });
}

function refuseUnused({ overrides }: ModelOptions, settings: Settings): void {
  const mesh = settings.mesh || settings.nodes;
  const { SACBONDS, IMPLEMENT_PBC, RATE_DAMAGE, relaxation, PROB_REMOVAL } = settings;
  const hasCracks = settings.CRACKED || settings.crack.length > 0 || settings.random_cracks > 0;
  const isRandom = [
    !mesh && settings.mesh_disorder,
    settings.L_STD,
    settings.random_cracks,
    settings.long_range_random,
  ];
  const isIdle = idleAmong({
    mesh_elements: !mesh,
    mesh_spacing: !mesh,
    mesh_disorder: !mesh,
    seed: isRandom.some(Boolean) || SACBONDS || (hasCracks && PROB_REMOVAL > 0 && PROB_REMOVAL < 1),
    af: SACBONDS,
    delxf: SACBONDS,
    ae: RATE_DAMAGE,
    delxe: RATE_DAMAGE,
    dely_allowed: IMPLEMENT_PBC,
    pbc_gap: IMPLEMENT_PBC,
    PROB_REMOVAL: hasCracks,
    prestretch: settings.long_range_y > 0 || settings.long_range_random > 0,
    eta: relaxation === "rmsprop",
    alpha: relaxation === "rmsprop",
  });
  refuseIdle(overrides, isIdle);
}

async function start(path: string, options: ModelOptions): Promise<NetworkSimulation> {
  const resolved = resolveNetworkSettings([...readAssignments(path), ...options.overrides]);
  refuseUnused(options, resolved.values);
  const network = buildNetwork(resolved, { file: path });
  return new NetworkSimulation(network, resolved.values, { step: 0, origin: START }, options);
}

function refuseNewSpecimen(earlier: Settings, { values, places }: Resolved): void {
  for (const key of Object.keys(SPECIMEN_SETTINGS) as (keyof Settings)[]) {
    if (String(values[key]) === String(earlier[key])) continue;
    const place = places[key] ?? { file: "--set" };
    throw new InputError(
      place,
      `${key} is part of the specimen, which is built already`,
      "Start again from the input.",
    );
  }
}

async function resume(header: Header, frame: Frame, options: ModelOptions): Promise<NetworkSimulation> {
  const keywords = keywordsOf(header);
  const earlier = resolveNetworkSettings(keywords).values;
  const resolved = resolveNetworkSettings([...keywords, ...options.overrides]);
  refuseNewSpecimen(earlier, resolved);
  refuseUnused(options, resolved.values);
  const { step } = frame;
  const { origin, history } = progressOf(frame);
  const movesAsBefore = (["TIME_STEP", "vel_x", "vel_y"] as const).every(
    (key) => resolved.values[key] === earlier[key],
  );
  const outset = { step, history, origin: movesAsBefore ? origin : momentAt(step, origin, earlier) };
  return new NetworkSimulation(networkOf(header, frame), resolved.values, outset, options);
}

export const model = { keywords: () => SETTINGS, start, resume };
