// The front end for GROMACS's files. A dump keeps the .mdp's settings and the resolved topology.

import { existsSync } from "node:fs";
import { dirname, isAbsolute, join } from "node:path";
import {
  boxVolume,
  type DataObject,
  describePlace,
  type Frame,
  InputError,
  quote,
  sameName,
  UsageError,
  vectorAt,
  warn,
} from "@simpipe/core";
import { extensionOf, includeFolders, parseMdp, parseNdx, parseTop, readText, type TopFile } from "@simpipe/io";
import { type Assignment, refuseIdle } from "../../../settings.ts";
import { checkSaved } from "../../saved.ts";
import type { FrontEnd, MdInput, Request } from "../front-end.ts";
import { checkStart } from "./checks.ts";
import { readStructure, startingFrame } from "./coordinates.ts";
import { describeSystem } from "./describe.ts";
import { Groups, type StoredGroup, storedGroup } from "./groups.ts";
import { LEAP_MACRO } from "./leap-order.ts";
import { Mdp, optionNamed, unknownOption, whyPassive } from "./mdp.ts";
import { MDP_OPTIONS } from "./options.ts";
import { resolveSystem } from "./resolve.ts";
import { type Reference, restrainedAtoms } from "./restraints.ts";
import { ENGINE_KEYWORDS, isInBlock, runSettingsOf, startingTime } from "./settings.ts";
import { atomCount, type ResolvedSystem } from "./system.ts";

/** All that a run needs besides its state. */
interface Source {
  readonly file: string;
  /** The .mdp's lines, and then those of --set. */
  readonly options: readonly Assignment[];
  /** The engine's own keywords, from --set. */
  readonly keywords: readonly Assignment[];
  readonly system: ResolvedSystem;
  readonly index?: readonly StoredGroup[];
  readonly reference?: Reference;
  /** Of the starting box, in Å³. */
  readonly volume: number;
  /** What was drawn for a seed of -1. */
  readonly drawnSeed?: number;
}

/** These act only on the files, or on the state that a run starts from. */
const STARTING_OPTIONS = ["define", "include", "gen-vel", "gen-temp", "gen-seed", "tinit", "init-step"];

/** --set takes the .mdp's options, and under any other name the engine's keywords. */
function sortedOverrides(overrides: readonly Assignment[]): Pick<Source, "options" | "keywords"> {
  const names = Object.keys(ENGINE_KEYWORDS);
  const plain = overrides.map(({ key, text, place }) => ({ key, text, place }));
  const keywords = plain.filter(
    ({ key }) => optionNamed(key) === undefined || (key !== "dt" && key !== "compressibility" && names.includes(key)),
  );
  const unknown = keywords.find((each) => !isInBlock(each) && !names.some((name) => sameName(name, each.key)));
  if (unknown) throw unknownOption(unknown, names);
  return { options: plain.filter((each) => !keywords.includes(each)), keywords };
}

function readTopology(path: string, mdp: Mdp): TopFile {
  const after = (flag: "-D" | "-I", option: "define" | "include"): string[] =>
    mdp.get(option).map((word) => {
      if (word.startsWith(flag) && word.length > 2) return word.slice(2);
      throw mdp.refusal(
        option,
        `${option} has ${quote(word)}`,
        `Write ${flag}${word === flag ? "NAME, without a space" : word}.`,
      );
    });
  const macros = new Map(after("-D", "define").map((word) => [word.split("=")[0], word.split("=").slice(1).join("=")]));
  const own = after("-I", "include").flatMap((folder) =>
    isAbsolute(folder) ? [folder] : [folder, join(dirname(mdp.place.file), folder)],
  );
  const folders = [...own, dirname(path), ".", ...includeFolders()];
  return parseTop(readText(path), path, { macros, folders }, [LEAP_MACRO]);
}

function beside(mdp: string, name: string, flag: string): string {
  const path = join(dirname(mdp), name);
  if (existsSync(path)) return path;
  throw new InputError({ file: mdp }, `there is no ${name} beside it`, `Name the file with ${flag}.`);
}

function inputOf(
  source: Source,
  mdp: Mdp,
  frame: Frame,
  request: Request,
  start: { isFresh: boolean; hasOnStepVelocities: boolean },
): MdInput {
  const { description, named } = describeSystem(source.system, mdp, source.reference);
  let { drawnSeed } = source;
  function chosenSeed(from: "gen-seed" | "ld-seed"): number | undefined {
    if (!start.isFresh || !request.drawSeed) return drawnSeed;
    drawnSeed = request.drawSeed();
    warn(
      `${describePlace(mdp.placeOf(from))}: ${from} is -1, so a seed was drawn. To repeat this run: --set seed=${drawnSeed}`,
    );
    return drawnSeed;
  }
  const { settings, ...groups } = runSettingsOf(mdp, {
    hasOnStepVelocities: start.hasOnStepVelocities,
    chosenSeed,
    groups: new Groups(named, frame, source.index),
    keywords: source.keywords,
    volume: source.volume,
    minimize: request.minimize === true || (frame.state?.minimizer !== undefined && frame.end !== "finished"),
  });
  const given = sortedOverrides(request.overrides).options.map(({ key }) => key);
  const nameOf = (key: string): string => optionNamed(key) ?? key;
  refuseIdle(request.overrides, (key) => given.includes(key) && !mdp.used.has(nameOf(key)), {
    why: (key) => whyPassive(nameOf(key)),
  });
  // Some options share their name with a keyword, which they need not become.
  for (const key of given) settings.used.add(nameOf(key));
  return {
    description: { ...description, ...groups },
    namedTopology: named,
    settings,
    frame,
    source: { gromacs: drawnSeed === undefined ? source : { ...source, drawnSeed } } as unknown as DataObject,
    findFile: (_what, name) => name,
    whyIdle: () => undefined,
  };
}

export const gromacs: FrontEnd = {
  keywords: MDP_OPTIONS,

  takesFile: (path) => extensionOf(path) === ".mdp",

  takesDump: ({ settings }) => settings.gromacs !== undefined,

  async read(path, request) {
    const {
      topology = beside(path, "topol.top", "--topology"),
      coordinates,
      reference,
      index,
    } = request.companions ?? {};
    const overrides = sortedOverrides(request.overrides);
    const options = [...parseMdp(readText(path), path), ...overrides.options];
    const mdp = new Mdp(options, path);
    const top = readTopology(topology, mdp);
    const system = resolveSystem(top);
    const periodic = mdp.get("pbc") === "xyz";
    const structureIn = (file: string): ReturnType<typeof readStructure> =>
      readStructure(file, system, top.molecules[0].place, periodic);
    const structure = await structureIn(coordinates ?? beside(path, "conf.gro", "--coordinates"));
    const restrained = restrainedAtoms(system);
    if (reference !== undefined && restrained.length === 0) {
      throw new UsageError(
        "--reference has no effect, since there are no position restraints",
        "Leave it out, or switch them on, as with define = -DPOSRES.",
      );
    }
    const { position, box } = reference === undefined ? structure : await structureIn(reference);
    const positions = Float64Array.from(restrained.flatMap(({ atom }) => vectorAt(position, atom)));
    const source: Source = {
      file: path,
      options,
      keywords: overrides.keywords,
      system,
      index: index === undefined ? undefined : parseNdx(readText(index), index, atomCount(system)).map(storedGroup),
      reference: restrained.length > 0 ? { positions, box } : undefined,
      volume: boxVolume(structure.box),
    };
    const frame = startingFrame(system, structure, periodic);
    const input = inputOf(source, mdp, frame, request, { isFresh: true, hasOnStepVelocities: structure.isOwn });
    checkStart(mdp, input.description, frame);
    return { ...input, frame: { ...frame, time: startingTime(mdp) } };
  },

  resume({ settings }, frame, request) {
    const stored = settings.gromacs as unknown as Source;
    checkSaved(stored?.system?.molecules && stored.system.listedPairs && stored.options && stored.keywords, "gromacs");
    const overrides = sortedOverrides(request.overrides);
    const isFresh = frame.state?.clock === undefined;
    const fixed = overrides.options.find(
      ({ key }) => STARTING_OPTIONS.includes(optionNamed(key) ?? "") && !(isFresh && /^gen/i.test(key)),
    );
    if (fixed) {
      const remedy = "Run the .mdp again, with this dump as --coordinates.";
      throw new InputError(fixed.place, `${fixed.key} cannot change in a continued run`, remedy);
    }
    const source = {
      ...stored,
      options: [...stored.options, ...overrides.options],
      keywords: [...stored.keywords, ...overrides.keywords],
      ...(overrides.options.some(({ key }) => optionNamed(key) === "ld-seed") && { drawnSeed: undefined }),
    };
    return inputOf(source, new Mdp(source.options, source.file), frame, request, {
      isFresh,
      hasOnStepVelocities: true,
    });
  },
};
