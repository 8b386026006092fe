import { runProgram } from "@simpipe/cli";
import { leaveToRankZero } from "@simpipe/compute";
import { buildCommand } from "./commands/build.ts";
import { convertCommand } from "./commands/convert.ts";
import { infoCommand } from "./commands/info.ts";
import { initCommand } from "./commands/init.ts";
import { minimizeCommand } from "./commands/minimize.ts";
import { pmfCommand } from "./commands/pmf.ts";
import { rerunCommand } from "./commands/rerun.ts";
import { rnemdCommand } from "./commands/rnemd.ts";
import { runCommand } from "./commands/run.ts";
import { statsCommand } from "./commands/stats.ts";
import { sweepCommand } from "./commands/sweep.ts";
import { transformCommand } from "./commands/transform.ts";

const COMMANDS = [
  runCommand,
  initCommand,
  buildCommand,
  minimizeCommand,
  sweepCommand,
  rerunCommand,
  statsCommand,
  pmfCommand,
  rnemdCommand,
  infoCommand,
  convertCommand,
  transformCommand,
];

void runProgram(
  "simpipe",
  (parser) =>
    COMMANDS.reduce((withEarlier, add) => add(withEarlier), parser)
      .usage("$0 <command> [options]")
      .demandCommand(1, "Name a command")
      .strict()
      .recommendCommands()
      .example("$0 init water", "Write a commented example")
      .example("$0 run water.omd | staticprops --gofr --sele1 'O*' -o gofr.png", "Simulate and analyse in one pipe"),
  leaveToRankZero,
);
