import { openInput, withFlags } from "@simpipe/cli";
import { InputError, type Options, option, UsageError } from "@simpipe/core";
import { noteInput, openTrajectory, RANGE_OPTIONS, READ_OPTIONS } from "@simpipe/io";
import type { Argv } from "yargs";
import type { Reference } from "../transform/align.ts";
import { stepsIn, throughSteps } from "../transform/pipeline.ts";
import { STEPS } from "../transform/steps.ts";
import { type ConvertArguments, convert, OUTPUT_OPTIONS } from "./convert.ts";

async function readReference(path: string): Promise<Reference> {
  const { name, header, frames } = await openTrajectory([path]);
  for await (const frame of frames) return { name, header, frame };
  throw new InputError({ file: path }, "it has no frame to align to", "Name a structure or a trajectory.");
}

async function transform(
  args: ConvertArguments & { readonly reference?: string; readonly rcut?: number },
): Promise<void> {
  const steps = stepsIn(process.argv.slice(2), args.rcut);
  if (steps.length === 0) {
    throw new UsageError("there is no step", "Name one, such as --wrap. simpipe convert changes the format alone.");
  }
  if (args.reference !== undefined) noteInput(args.reference);
  const reference = args.reference === undefined ? undefined : await readReference(args.reference);
  // A step is no flag for the reader, even where the two share a name.
  const reading = Object.fromEntries(Object.entries(args).filter(([name]) => !Object.hasOwn(STEPS, name)));
  await convert(reading, async (keepsRows) =>
    throughSteps(await openInput(reading, keepsRows ? {} : undefined), steps, reference),
  );
}

/** Any step may come several times, so each is a list to yargs. `stepsIn` reads their values. */
function withSteps<Given>(command: Argv<Given>): Argv<Given> {
  for (const [name, { option: declared, implied }] of Object.entries(STEPS)) {
    const describe = declared.choices ? `${declared.choices.join("|")}: ${declared.describe}` : declared.describe;
    if (declared.kind === "switch") command.option(name, { describe, type: "boolean" });
    else command.option(name, { describe, type: "string", array: true, requiresArg: implied === undefined });
  }
  return command.group(Object.keys(STEPS), "Steps, in the order given:");
}

export function transformCommand(parser: Argv): Argv {
  const reference = option.text("Align to the first frame of this file", { needs: "align" });
  const rcut = option.length("The neighbours of a quantity such as q6 lie within this distance");
  const reading = Object.entries({ ...RANGE_OPTIONS, ...READ_OPTIONS }).filter(([name]) => !Object.hasOwn(STEPS, name));
  return parser.command(
    "transform [files..]",
    "Select, mend, centre, align or replicate a trajectory or an .omd",
    (command) =>
      withFlags(
        withFlags(withSteps(command), { reference, rcut, ...OUTPUT_OPTIONS }),
        Object.fromEntries(reading) as Options,
      )
        .positional("files", { type: "string", describe: "Trajectories, in order of time [default: stdin]" })
        .example("$0 transform md.dcd --topology md.psf --whole --align 'name CA' -o fit.dcd", "Hold a protein still")
        .example("$0 transform slab.omd --replicate 2,2,1 --box ,,150 -o big.omd", "Edit an input"),
    (args) => transform(args),
  );
}
