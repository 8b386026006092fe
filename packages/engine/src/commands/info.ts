import type { Argv } from "yargs";

export function infoCommand(parser: Argv): Argv {
  return parser;
}
