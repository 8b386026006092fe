import type { Argv } from "yargs";

export function buildCommand(parser: Argv): Argv {
  return parser;
}
