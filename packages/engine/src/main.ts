import { runProgram } from "@simpipe/cli";
import { leaveToRankZero } from "@simpipe/compute";
import type { Argv } from "yargs";

const COMMANDS: Readonly<Record<string, () => Promise<(parser: Argv) => Argv>>> = {
  run: async () => (await import("./commands/run.ts")).runCommand,
  init: async () => (await import("./commands/init.ts")).initCommand,
  build: async () => (await import("./commands/build.ts")).buildCommand,
  minimize: async () => (await import("./commands/minimize.ts")).minimizeCommand,
  sweep: async () => (await import("./commands/sweep.ts")).sweepCommand,
  rerun: async () => (await import("./commands/rerun.ts")).rerunCommand,
  stats: async () => (await import("./commands/stats.ts")).statsCommand,
  pmf: async () => (await import("./commands/pmf.ts")).pmfCommand,
  rnemd: async () => (await import("./commands/rnemd.ts")).rnemdCommand,
  info: async () => (await import("./commands/info.ts")).infoCommand,
  convert: async () => (await import("./commands/convert.ts")).convertCommand,
  transform: async () => (await import("./commands/transform.ts")).transformCommand,
};

/** Loads only the subcommand that the line starts with, if it does. */
async function withCommands(parser: Argv, [first]: readonly string[]): Promise<void> {
  for (const load of Object.hasOwn(COMMANDS, first) ? [COMMANDS[first]] : Object.values(COMMANDS)) {
    const add = await load();
    add(parser);
  }
}

void runProgram(
  "simpipe",
  async (parser, words) => {
    await withCommands(parser, words);
    return parser
      .usage("$0 <command> [options]")
      .demandCommand(1, "Name a command")
      .strict()
      .recommendCommands()
      .example("$0 init water", "Write a commented example")
      .example("$0 run water.omd | staticprops --gofr --sele1 'O*' -o gofr.png", "Simulate and analyse in one pipe");
  },
  leaveToRankZero,
);
