import type { Argv } from "yargs";

export function convertCommand(parser: Argv): Argv {
  return parser;
}
