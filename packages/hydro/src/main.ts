import { runProgram, withFlags } from "@simpipe/cli";
import { type Arguments, execute } from "./command.ts";
import { flags, withElementsFlag } from "./flags.ts";

process.argv = withElementsFlag(process.argv);

void runProgram("hydro", (parser) =>
  parser
    .command(
      "$0 [files..]",
      "Resistance and diffusion tensors of the rigid bodies in an .omd file, or of the atoms in an XYZ file",
      (command) =>
        withFlags(command, flags).positional("files", { type: "string", describe: "The input [default: stdin]" }),
      (args) => execute(args as Arguments),
    )
    .example("$0 body.omd -o body.hydro", "Tensors for Langevin dynamics")
    .example("$0 protein.xyz --model RoughShell -v 0.0089", "A molecule in water at 25 °C")
    .example("$0 body.omd --model RoughShell --beads > shell.xyz", "See the shell"),
);
