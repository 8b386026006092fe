import type { Argv } from "yargs";

export function statsCommand(parser: Argv): Argv {
  return parser;
}
