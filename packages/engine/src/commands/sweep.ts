import type { Argv } from "yargs";

export function sweepCommand(parser: Argv): Argv {
  return parser;
}
