import { basename } from "node:path";
import { type Given, inputPaths, openInput, runProgram, showProgress, tell, withFlags } from "@simpipe/cli";
import { defaultThreads } from "@simpipe/host";
import { AS_RESULT, claimOutput, reopenerFor, stdoutIsTerminal, withExtension } from "@simpipe/io";
import type { Argv } from "yargs";
import type { ColorMapName } from "./draw/index.ts";
import { pictureFlags, withCellFlag } from "./flags.ts";
import { destinationFor } from "./output/destination.ts";
import { writePictures } from "./render.ts";
import { VIEWS } from "./views/index.ts";

type Arguments = Given<typeof pictureFlags> & Readonly<Record<string, unknown>>;

/** Without -o the picture goes down a pipe, but never onto a terminal. */
function outputOf(args: Arguments, [first]: readonly string[]): string | undefined {
  if (args.output !== undefined) return args.output;
  const extension = args.frame === "all" ? ".webp" : ".png";
  if (args.input !== undefined && args.input !== "-") return withExtension(args.input, extension);
  return stdoutIsTerminal() ? withExtension(first === "-" ? "picture" : basename(first), extension) : undefined;
}

async function draw(args: Arguments): Promise<void> {
  const paths = inputPaths(args);
  const output = outputOf(args, paths);
  // A bad name is refused before the input is waited for.
  await claimOutput(destinationFor(output, args.frame).firstFile, AS_RESULT);
  const reading = { ...args, output, box: args.cell };
  const reopen = reopenerFor(paths, () => openInput(reading));
  const trajectory = await openInput(reading);
  const viewFlags = VIEWS.flatMap((view) => Object.keys(view.options));
  const progress = await showProgress("pictures");
  const count = await writePictures(trajectory, {
    ...args,
    output,
    colormap: args.colormap as ColorMapName | undefined,
    scaleBar: args["scale-bar"],
    timeLabel: args["time-label"],
    viewOptions: Object.fromEntries(viewFlags.map((flag) => [flag, args[flag]])),
    threads: args.threads ?? defaultThreads(),
    reopen,
    onProgress: progress.update,
  }).finally(progress.stop);
  if (output !== args.output) tell(`Wrote ${output}${count > 1 ? `: ${count} frames` : ""}.`);
}

/** A flag that several views declare is listed under the first. */
function addViewFlags(parser: Argv): void {
  const listed = new Set<string>();
  for (const { name, options } of VIEWS) {
    const own = Object.entries(options).filter(([flag]) => !listed.has(flag));
    if (own.length) withFlags(parser, Object.fromEntries(own), `With --view ${name}:`);
    for (const [flag] of own) listed.add(flag);
  }
}

process.argv = withCellFlag(process.argv);

void runProgram("dump2png", (parser) =>
  parser.command(
    "$0 [files..]",
    "Draw a trajectory as a picture or a film",
    (command) => {
      const views = VIEWS.map(({ name, model = "any", summary }) => `  ${name.padEnd(12)}${model.padEnd(9)}${summary}`);
      const declared = withFlags(command, pictureFlags, "Options:");
      addViewFlags(declared);
      return declared
        .positional("files", { type: "string", describe: "Trajectories [default: stdin]" })
        .example("$0 water.ndjson -o water.png", "The last frame")
        .example("$0 water.ndjson -o water.webp", "A film of all frames")
        .example("$0 gold.dump -s 'wrappedy > 0' --color velocity -o cut.png", "One half, coloured by speed")
        .epilogue(`Views, and the model that each draws:\n${views.join("\n")}`);
    },
    (args) => draw(args),
  ),
);
