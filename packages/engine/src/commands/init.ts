import type { Argv } from "yargs";

export function initCommand(parser: Argv): Argv {
  return parser;
}
