import { type Given, tell, withFlags } from "@simpipe/cli";
import { type Box, latticeVectors, norm, objectCount, quote, tryNumber, UsageError } from "@simpipe/core";
import { claimOutput, noteInput, writeOutput } from "@simpipe/io";
import type { Argv } from "yargs";
import { COMMON_FLAGS, STRUCTURE_FLAGS, STRUCTURES, type Structure } from "../build/flags.ts";
import type { StructureName } from "../models/md/openmd/structures/index.ts";
import type { BuildRequest } from "../models/md/openmd/structures/request.ts";
import { parseOverride } from "../settings.ts";

const options = { ...COMMON_FLAGS, ...STRUCTURE_FLAGS };

type BuildArguments = Given<typeof options> & { structure: StructureName; molecules?: string[] };
type Ingredient = [name: string, amount: number | undefined];

function parseIngredient(text: string, { amount, whole }: Structure): Ingredient {
  const [, name = text, number] = /^(.+):([^:]*)$/.exec(text) ?? [];
  if (number === undefined) return [name, undefined];
  const value = tryNumber(number);
  if (value !== undefined && value > 0 && (!whole || Number.isSafeInteger(value))) return [name, value];
  throw new UsageError(`${quote(text)} does not give ${amount}`, `Write it after a colon, as in ${name}:12.`);
}

/** A template's nMol stand for counts and shares, but not for sizes. */
function ingredientsOf(
  texts: readonly string[],
  args: BuildArguments,
  template: BuildRequest["template"],
): Ingredient[] {
  const given = STRUCTURES[args.structure];
  const structure = args.size === undefined ? given : { amount: "its share of the sites", takes: [] };
  if (given.whole && args.size !== undefined && !Number.isInteger(args.size)) {
    throw new UsageError(`--size ${args.size} is no number of shells`, "Give a whole number.");
  }
  if (texts.length > 0 || !template || structure.files) return texts.map((text) => parseIngredient(text, structure));
  return template.components
    .filter(({ count }) => count > 0)
    .map(({ molecule, count }) => [template.molecules[molecule].name, structure.isParticle ? undefined : count]);
}

/** One number stands for all of a crystal's three, or a slab's two. */
function cellsOf({ cells, structure }: BuildArguments): readonly number[] | undefined {
  const [wanted, example] = structure === "slab" ? [2, "6x4. Its thickness is --layers"] : [3, "6x6x10"];
  if (!cells || cells.length === wanted) return cells;
  if (cells.length === 1) return new Array(wanted).fill(cells[0]);
  throw new UsageError(
    `--cells cannot be ${cells.join("x")}`,
    `Write one whole number, or ${wanted} as in ${example}.`,
  );
}

function refuseIdleFlags(args: BuildArguments): void {
  const flags = Object.keys(STRUCTURE_FLAGS) as (keyof typeof STRUCTURE_FLAGS)[];
  const { takes } = STRUCTURES[args.structure];
  const idle = flags.find((flag) => args[flag] !== undefined && !takes.includes(flag));
  if (idle) throw new UsageError(`--${idle} does not apply to ${quote(args.structure)}`, "Leave it out.");
  if (args.pressure !== undefined && !args.temperature)
    throw new UsageError("--pressure needs a temperature above 0", "Give -T.");
}

async function requestOf(args: BuildArguments): Promise<BuildRequest> {
  const { structure, molecules = [] } = args;
  const [least, most] = STRUCTURES[structure].files ?? [0, 0];
  const files = molecules.slice(0, most);
  const { readTemplate } = await import("../models/md/openmd/structures/ingredients.ts");
  const template = args.template === undefined ? undefined : await readTemplate(args.template);
  const ingredients = ingredientsOf(molecules.slice(most), args, template);
  const takesMolecules = STRUCTURES[structure].takes.includes("include");
  if (files.length < least || (!takesMolecules && ingredients.length > 0)) {
    throw new UsageError(
      `${structure} takes ${structure === "solvate" ? "a file" : STRUCTURES[structure].amount}`,
      "See: simpipe build --help",
    );
  }
  if (takesMolecules && ingredients.length === 0 && args.lattice === undefined) {
    throw new UsageError("no molecule is named", "Name one, as in Au or SPCE:500, or give a --template.");
  }
  for (const path of [...files, ...(args.include ?? []), args.template, args.lattice]) if (path) noteInput(path);
  return {
    ...args,
    names: ingredients.map(([name]) => name),
    amounts: ingredients.map(([, amount]) => amount),
    files,
    template,
    latticeConstant: args["lattice-constant"],
    unitCell: args["unit-cell"],
    cells: cellsOf(args),
    randomOrientations: args["random-orientations"],
    heads: args.head,
    seed: args.seed ?? 1,
    forceField: args["force-field"]?.replace(/\.frc$/, ""),
    includes: args.include,
    keywords: (args.set ?? []).map(parseOverride),
  };
}

async function build(args: BuildArguments): Promise<void> {
  const { structure, output } = args;
  refuseIdleFlags(args);
  const request = await requestOf(args);
  const purpose = { kind: "original", force: args.force } as const;
  await claimOutput(output, purpose);
  const { buildStructure } = await import("../models/md/openmd/structures/index.ts");
  const { omd, frame, system } = await buildStructure(structure, request);
  await writeOutput(output, purpose, (sink) => sink.write(omd));
  const { molecules, components } = system.metadata;
  const contents = components.map(({ molecule, count }) => `${count} ${molecules[molecule].name}`).join(", ");
  const sides = latticeVectors(frame.box as Box).map((side) => norm(side).toFixed(2));
  const where = output ? `, in ${output}` : "";
  tell(`Built ${objectCount(frame)} objects (${contents}) in a box of ${sides.join(" × ")} Å${where}.`);
}

export function buildCommand(parser: Argv): Argv {
  const amounts = Object.entries(STRUCTURES).flatMap(([name, { amount, takes }]) =>
    takes.includes("include") ? `  ${name.padEnd(16)}${amount}` : [],
  );
  return parser.command(
    "build <structure> [molecules..]",
    "Make a crystal, a slab, a liquid, a particle or a solution, as an .omd file",
    (command) =>
      withFlags(command, options)
        .positional("structure", { choices: Object.keys(STRUCTURES) as StructureName[], demandOption: true })
        .positional("molecules", {
          type: "string",
          array: true,
          describe: "Each as NAME:NUMBER; or the files to solvate, merge or thermalize",
        })
        .example("$0 build crystal Au --cells 8 -T 300 -o gold.omd", "2048 gold atoms")
        .example("$0 build slab Pt --face 111 --layers 6 -T 300", "A surface")
        .example("$0 build liquid SPCE:1000 Na+:9 Cl-:9 --density 1.02 -T 298", "Salt water")
        .example("$0 build nanoparticle Au:8 Ag:12 -T 300 -o shell.omd", "A gold core in a silver shell")
        .example("$0 build solvate solute.omd SPCE --density 1 -T 298", "Fill its box with water")
        .epilogue(`The number after a molecule's name is, for\n${amounts.join("\n")}`),
    (args) => build(args),
  );
}
