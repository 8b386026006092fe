import { type Given, tell, withFlags } from "@simpipe/cli";
import { type Box, boxWidths, objectCount, option, quote, tryNumber, UsageError, type Vec3 } from "@simpipe/core";
import { claimOutput, noteInput, writeOutput } from "@simpipe/io";
import type { Argv } from "yargs";
import { LATTICES, type LatticeName } from "../models/md/build/lattices.ts";
import type { StructureName } from "../models/md/openmd/structures.ts";
import { parseOverride } from "../settings.ts";

interface Structure {
  /** What the number after a molecule's name means. */
  readonly amount: string;
  readonly fallback?: number;
  readonly whole?: boolean;
  /** Flags that mean nothing for it. */
  readonly refuses: readonly (keyof typeof options)[];
}

const STRUCTURES: Readonly<Record<StructureName, Structure>> = {
  crystal: { amount: "its share of the sites", fallback: 1, refuses: [] },
  liquid: { amount: "the number of molecules", whole: true, refuses: ["lattice", "lattice-constant", "cells"] },
  nanoparticle: { amount: "the radius in Å at which its layer ends", refuses: ["cells"] },
};

const options = {
  output: option.text("Write the .omd file here [default: stdout]", { aliases: ["o"] }),
  density: option.number("In g/cm³", { bounds: { min: 1e-12, max: 1e3 } }),
  temperature: option.number("Of the velocities and the thermostat, in K", { bounds: { min: 0 }, aliases: ["T"] }),
  lattice: option.choice("[default: the metal's own, or fcc]", Object.keys(LATTICES)),
  "lattice-constant": option.number("In Å [default: from the force field]", {
    bounds: { min: 1e-3, max: 1e6 },
    conflicts: ["density"],
  }),
  cells: option.text("A crystal's unit cells: 6, or 6x6x10 [default: 6]"),
  "force-field": option.text("Its name, without .frc [default: that of the built-in molecules]"),
  include: option.list("A file that defines your own molecules"),
  set: option.list("Add a keyword to the file: key=value"),
  seed: option.number("Of the random numbers [default: 1]", { bounds: { whole: true, min: 0, max: 2 ** 31 - 1 } }),
  force: option.boolean("Replace the output file if it exists"),
} as const;

type BuildArguments = Given<typeof options> & { structure: StructureName; molecules: string[] };

function parseIngredient(text: string, { amount, fallback, whole }: Structure): [name: string, amount: number] {
  const [, name = text, number] = /^(.+):([^:]*)$/.exec(text) ?? [];
  const value = number === undefined ? fallback : tryNumber(number);
  if (value !== undefined && value > 0 && (!whole || Number.isSafeInteger(value))) return [name, value];
  throw new UsageError(`${quote(text)} does not give ${amount}`, `Write it after a colon, as in ${name}:12.`);
}

function parseCells(text = "6"): Vec3 {
  const [, x, y = x, z = x] = /^([1-9]\d*)(?:[x,]([1-9]\d*)[x,]([1-9]\d*))?$/i.exec(text) ?? [];
  if (x !== undefined) return [Number(x), Number(y), Number(z)];
  throw new UsageError(`--cells cannot be ${quote(text)}`, "Write one whole number, or three as in 6x6x10.");
}

async function build(args: BuildArguments): Promise<void> {
  const { structure, output } = args;
  const idle = STRUCTURES[structure].refuses.find((flag) => args[flag] !== undefined);
  if (idle) throw new UsageError(`--${idle} does not apply to a ${structure}`, "Leave it out.");
  const purpose = { kind: "original", force: args.force } as const;
  for (const include of args.include ?? []) noteInput(include);
  await claimOutput(output, purpose);
  const ingredients = args.molecules.map((text) => parseIngredient(text, STRUCTURES[structure]));
  const { buildStructure } = await import("../models/md/openmd/structures.ts");
  const { omd, frame } = await buildStructure(structure, {
    names: ingredients.map(([name]) => name),
    amounts: ingredients.map(([, amount]) => amount),
    lattice: args.lattice as LatticeName | undefined,
    latticeConstant: args["lattice-constant"],
    cells: parseCells(args.cells),
    density: args.density,
    temperature: args.temperature,
    seed: args.seed ?? 1,
    forceField: args["force-field"]?.replace(/\.frc$/, ""),
    includes: args.include,
    keywords: (args.set ?? []).map(parseOverride),
  });
  await writeOutput(output, purpose, (sink) => sink.write(omd));
  const sides = boxWidths(frame.box as Box).map((side) => side.toFixed(2));
  tell(`Built ${objectCount(frame)} objects in a box of ${sides.join(" × ")} Å${output ? `, in ${output}` : ""}.`);
}

export function buildCommand(parser: Argv): Argv {
  const amounts = Object.entries(STRUCTURES).map(([name, { amount }]) => `  ${name.padEnd(14)}${amount}`);
  return parser.command(
    "build <structure> <molecules..>",
    "Make a crystal, a liquid or a nanoparticle, as an .omd file",
    (command) =>
      withFlags(command, options)
        .positional("structure", { choices: Object.keys(STRUCTURES) as StructureName[], demandOption: true })
        .positional("molecules", { type: "string", array: true, demandOption: true, describe: "Each as NAME:NUMBER" })
        .example("$0 build crystal Au --cells 8 -T 300 -o gold.omd", "2048 gold atoms")
        .example("$0 build liquid SPCE:1000 Na+:9 Cl-:9 --density 1.02 -T 298", "Salt water")
        .example("$0 build nanoparticle Au:8 Ag:12 -T 300 -o shell.omd", "A gold core in a silver shell")
        .epilogue(`The number after a molecule's name is, in a\n${amounts.join("\n")}`),
    (args) => build(args),
  );
}
