import { type Given, inputPaths, openInput, withFlags } from "@simpipe/cli";
import { type Communicator, withWorld } from "@simpipe/compute";
import { option, quote, suggest, type Trajectory, UsageError } from "@simpipe/core";
import { defaultThreads } from "@simpipe/host";
import { extensionOf, noteInput, RANGE_OPTIONS, READ_OPTIONS } from "@simpipe/io";
import type { Argv } from "yargs";
import { chooseBackend } from "../backend.ts";
import { COMPANION_OPTIONS, companionsIn, refuseCompanions } from "../companions.ts";
import { openRunInput } from "../inputs.ts";
import type { BackendName, Precision } from "../model.ts";
import { parseOverride } from "../settings.ts";
import { convert, OUTPUT_OPTIONS } from "./convert.ts";
import { runOptions } from "./run.ts";

/** The keywords that the words of --columns and --stats switch on. */
const COLUMNS = {
  energy: "outputParticlePotential",
  stress: "outputParticleStress",
  force: "outputForceVector",
  field: "outputElectricField",
  potential: "outputSitePotential",
  density: "outputDensity",
};
const STATS = {
  "heat-flux": "printHeatFlux",
  virial: "printVirialTensor",
  box: "printBox",
  dipole: "accumulateBoxDipole",
  current: "printCurrent",
};

const OPTIONS = {
  system: option.text("The input or dump with the force field [default: the trajectory's own]"),
  columns: option.text(`Columns to add, or none: ${Object.keys(COLUMNS).join(",")} [default: energy,stress]`),
  stats: option.text(`Stats to add: ${Object.keys(STATS).join(",")}`),
  set: option.list("Override a keyword of the input: key=value"),
  "allow-idle": option.boolean("Only warn of a --set that has no effect"),
  precision: option.choice("Of pair arithmetic [default: mixed]", ["double", "mixed"]),
  backend: runOptions.backend,
  ...OUTPUT_OPTIONS,
  ...RANGE_OPTIONS,
  ...COMPANION_OPTIONS,
  ...READ_OPTIONS,
  topology: option.text("The .top of an .mdp, or a file that names the trajectory's atoms"),
} as const;

type RerunArguments = Given<typeof OPTIONS> & { files?: unknown };

function keywordsFor(flag: string, list: string, keywords: Readonly<Record<string, string>>): string[] {
  const words = list === "none" ? [] : list.split(",").map((word) => word.trim());
  const unknown = words.find((word) => !Object.hasOwn(keywords, word));
  if (unknown === undefined) return words.map((word) => keywords[word]);
  throw new UsageError(`${flag} cannot have ${quote(unknown)}`, suggest(unknown, Object.keys(keywords)));
}

async function evaluated(args: RerunArguments, world: Communicator): Promise<Trajectory> {
  const switches = [
    ...keywordsFor("--columns", args.columns ?? "energy,stress", COLUMNS),
    ...keywordsFor("--stats", args.stats ?? "none", STATS),
  ];
  const isOfSystem = args.system !== undefined && extensionOf(args.topology ?? "") === ".top";
  const companions = companionsIn({ ...args, topology: isOfSystem ? args.topology : undefined });
  const system = args.system === undefined ? undefined : await openRunInput(args.system);
  if (!system || system.ending) refuseCompanions(companions, "a dump");
  if (system && !system.ending && system.model.name !== "md") {
    throw new UsageError(
      `${args.system} is an input of the ${system.model.name} model`,
      "Only molecular ones can be rerun.",
    );
  }
  const trajectory = await openInput({ ...args, topology: isOfSystem ? undefined : args.topology });
  const { rerun } = await import("../models/md/rerun.ts");
  return rerun(trajectory, {
    system,
    switches,
    companions,
    overrides: (args.set ?? []).map((text) => ({ ...parseOverride(text), mayBeIdle: args["allow-idle"] })),
    precision: (args.precision as Precision | undefined) ?? trajectory.header.run?.precision ?? "mixed",
    backend: chooseBackend(world, args.backend as BackendName | undefined),
    threads: args.threads,
    cores: world.size > 1 ? 1 : defaultThreads(),
    plugins: [],
    world,
  });
}

async function rerunOnRank(args: RerunArguments, world: Communicator): Promise<void> {
  if (world.size > 1 && inputPaths(args).includes("-")) {
    throw new UsageError("every rank must read the trajectory, and stdin reaches only one", "Name its file.");
  }
  if (args.system !== undefined) noteInput(args.system);
  if (world.rank === 0) return convert(args, () => evaluated(args, world));
  for await (const _ of (await evaluated(args, world)).frames);
}

export function rerunCommand(parser: Argv): Argv {
  return parser.command(
    "rerun [files..]",
    "Compute energies, stresses and other stats for a trajectory's frames",
    (command) =>
      withFlags(command, OPTIONS)
        .positional("files", { type: "string", describe: "Trajectories, in order of time [default: stdin]" })
        .example("$0 rerun gold.ndjson | dump2png --color particlePotential -o film.webp", "Colour by energy")
        .example("$0 rerun md.xtc --system grompp.mdp | simpipe stats", "The energies of another program's frames")
        .example("$0 rerun water.ndjson --set cutoffRadius=12 --columns none -o long.ndjson", "Try another cutoff"),
    (args) => withWorld((world) => rerunOnRank(args, world)),
  );
}
