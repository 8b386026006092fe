import { numberOption, runProgram, textOption, threadsOption } from "@simpipe/cli";
import { type Arguments, execute } from "./command.ts";
import { DEFAULT_TEMPERATURE, DEFAULT_VISCOSITY } from "./hydro.ts";
import { HYDRO_MODELS } from "./models.ts";

const POSITIVE = { positive: true };
const models = HYDRO_MODELS.map(({ names, summary }) => `${names.join(" or ")}: ${summary}`);

const flags = {
  input: {
    ...textOption("Read this file and, without -o, write NAME.hydro, as OpenMD does"),
    alias: ["i", "xyz", "x"],
  },
  output: { ...textOption("Write to this .hydro file, or to this prefix [default: stdout]"), alias: "o" },
  model: textOption(`${models.join("; ")} [default: by the body]`),
  viscosity: {
    ...numberOption("viscosity", `In poise [default: the input's, or ${DEFAULT_VISCOSITY}]`, POSITIVE),
    alias: "v",
  },
  temperature: {
    ...numberOption("temperature", `In K [default: the input's targetTemp, or ${DEFAULT_TEMPERATURE}]`, POSITIVE),
    alias: "t",
  },
  beadSize: {
    ...numberOption("beadSize", "Spacing of the finest shell's beads, in Å [default: by the area]", POSITIVE),
    alias: "s",
  },
  beads: {
    type: "boolean",
    alias: ["elements", "e"],
    describe: "Write the beads as XYZ: to stdout or -o x.xyz, or beside a .hydro file",
  },
  // Every utility takes it, so that a script can pass it to all. One thread serves here.
  threads: { ...threadsOption, hidden: true },
} as const;

void runProgram("hydro", (parser) =>
  parser
    .command(
      "$0 [files..]",
      "Resistance and diffusion tensors of the rigid bodies in an .omd file, or of the atoms in an XYZ file",
      (command) =>
        command.options(flags).positional("files", { type: "string", describe: "The input [default: stdin]" }),
      (args) => execute(args as Arguments),
    )
    .example("$0 body.omd -o body.hydro", "Tensors for Langevin dynamics")
    .example("$0 protein.xyz --model RoughShell -v 0.0089", "A molecule in water at 25 °C")
    .example("$0 body.omd --model RoughShell --beads > shell.xyz", "See the shell"),
);
