import type { Argv } from "yargs";

export function minimizeCommand(parser: Argv): Argv {
  return parser;
}
