import { cpSync, existsSync, lstatSync, readdirSync } from "node:fs";
import { extname, join, parse } from "node:path";
import { tell, withFlags } from "@simpipe/cli";
import { option, quote, suggest, UsageError } from "@simpipe/core";
import { installedPath } from "@simpipe/host";
import { explainFileError, extensionOf, readText, stdoutSink } from "@simpipe/io";
import type { Argv } from "yargs";
import { MODELS } from "../models/index.ts";

const FIRST_COMMENT = /^\s*(?:\/\/|#(?!include)|;|<!--)\s*(.*?)\s*(?:-->)?\s*$/m;

/** A file NAME.ext, or a folder NAME whose main input is NAME/NAME.ext and whose plugin, if any, is NAME.mjs. */
interface Example {
  readonly name: string;
  readonly model: string;
  /** The file or the folder, in examples/. */
  readonly entry: string;
  /** The main input within a folder, or "" for a file. */
  readonly inner: string;
}

function examples(): Example[] {
  const entries = readdirSync(installedPath("examples"), { withFileTypes: true });
  return MODELS.flatMap(({ name: model, extensions }) =>
    entries.flatMap((entry) => {
      const { name } = parse(entry.name);
      const inputs = entry.isDirectory() ? readdirSync(installedPath("examples", entry.name)) : [entry.name];
      const main = inputs.find((file) => parse(file).name === name && extensions.includes(extensionOf(file)));
      return main ? [{ name, model, entry: entry.name, inner: entry.isDirectory() ? main : "" }] : [];
    }),
  );
}

function listing(all: readonly Example[]): string {
  const width = Math.max(...all.map(({ name }) => name.length)) + 2;
  const line = ({ name, model, entry, inner }: Example): string => {
    const summary = FIRST_COMMENT.exec(readText(installedPath("examples", entry, inner)))?.[1] ?? "";
    return `${name.padEnd(width)}${model.padEnd(9)}${summary}\n`;
  };
  return all.map(line).join("");
}

function write({ name, entry, inner }: Example, output = entry): void {
  const target = inner || extname(output) ? output : output + extname(entry);
  try {
    if (lstatSync(target, { throwIfNoEntry: false })) {
      throw new UsageError(`${target} exists already`, "Give the example another name with -o.");
    }
    cpSync(installedPath("examples", entry), target, { recursive: true, force: false, errorOnExist: true });
  } catch (error) {
    throw explainFileError(error, target, "write");
  }
  const plugin = join(target, `${name}.mjs`);
  const flags = existsSync(plugin) ? ` --plugin ${plugin}` : "";
  tell(`Wrote ${target}. Run it with: simpipe run ${join(target, inner)}${flags}`);
}

async function init({ example: name, output }: { example?: string; output?: string }): Promise<void> {
  const all = examples();
  if (name === undefined) {
    await stdoutSink().write(listing(all));
    return tell("Write one with: simpipe init NAME");
  }
  const example = all.find((each) => [each.name, each.entry].includes(name.toLowerCase()));
  const names = all.map((each) => each.name);
  if (!example) throw new UsageError(`there is no example ${quote(name)}`, suggest(name, names));
  write(example, output);
}

export function initCommand(parser: Argv): Argv {
  return parser.command(
    "init [example]",
    "List the examples, or write one",
    (command) =>
      withFlags(command, {
        output: option.text("Write it under this name; nothing is ever replaced", { aliases: ["o"] }),
      })
        .positional("example", { type: "string", describe: "Its name. Without one, they are listed" })
        .example("$0 init", "List the examples")
        .example("$0 init water", "Write water.omd"),
    (args) => init(args),
  );
}
