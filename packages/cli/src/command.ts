import { nearestName, SimpipeError, setWarningHandler, UsageError, version } from "@simpipe/core";
import { errorCode, releaseStdin, removeAllTemporaries } from "@simpipe/io";
import type { Argv } from "yargs";
import yargs from "yargs/yargs";
import { needsRestart, restart } from "./address-space.ts";
import { handleSignals } from "./signals.ts";

/** A line for the user on stderr: a summary or a hint. Only commands call this, never libraries. */
export function tell(message: string): void {
  process.stderr.write(`${process.stderr.isTTY ? "\r\x1b[K" : ""}${message}\n`);
}

/** What yargs has and its type declarations lack. */
interface YargsInternals {
  getOptions(): { key: Record<string, boolean> };
  getInternalMethods(): { getUsageInstance(): { cacheHelpMessage(): void } };
  usageConfiguration(configuration: { "hide-types": boolean }): void;
}

function usageError(name: string, message: string, parser: Argv): UsageError {
  const unknown = /^Unknown arguments?: ([^,]+)/.exec(message)?.[1];
  const flags = Object.keys((parser as unknown as YargsInternals).getOptions().key).filter((key) => key.length > 1);
  const nearest = unknown && nearestName(unknown, flags);
  return new UsageError(message, nearest ? `Did you mean --${nearest}?` : `See ${name} --help.`);
}

/** yargs completes the flags of a default command only if the line names it. */
function withDefaultCommand(args: readonly string[]): readonly string[] {
  const completesFlag = args[0] === "--get-yargs-completions" && args.at(-1)?.startsWith("-");
  return completesFlag ? args.toSpliced(2, 0, "$0") : args;
}

function parserFor(name: string, args: readonly string[]): Argv {
  const parser: Argv = yargs(withDefaultCommand(args))
    .scriptName(name)
    .locale("en")
    .parserConfiguration({
      "camel-case-expansion": false,
      "greedy-arrays": false,
      "dot-notation": false,
      "parse-positional-numbers": false,
    })
    .strictOptions()
    .exitProcess(false)
    .wrap(Math.min(120, process.stdout.columns || 120))
    .help()
    .alias("help", "h")
    .version(version())
    .alias("version", "V")
    .completion("completion", "Print a script for shell completion")
    .fail((message, error) => {
      throw error && error.name !== "YError" ? error : usageError(name, message ?? error.message, parser);
    });
  const internals = parser as unknown as YargsInternals;
  // Numbers are declared as text (see numberOption), so their types would mislead.
  internals.usageConfiguration({ "hide-types": true });
  // Before each subcommand yargs would spend 10 ms on laying out its help, to show on a failure. We never show it there.
  internals.getInternalMethods().getUsageInstance().cacheHelpMessage = () => {};
  return parser;
}

/** How V8 and sharp say so. */
const OUT_OF_MEMORY = /allocat(e|ion)|out of memory|unable to grow|array (buffer )?length|error creating thread/i;

/** The exit status that an error stands for, after telling the user. */
function report(name: string, error: unknown): number {
  if (errorCode(error) === "EPIPE") return 0;
  if (error instanceof SimpipeError) {
    tell(`${name}: ${error.message}`);
    return error instanceof UsageError ? 2 : 1;
  }
  if (error instanceof Error && OUT_OF_MEMORY.test(error.message)) {
    tell(`${name}: out of memory (${error.message})\n  Raise the limit (ulimit -v), or use a smaller system.`);
    return 1;
  }
  tell(`${name}: internal error; please report it with the input.\n${error instanceof Error ? error.stack : error}`);
  return 1;
}

/**
 * The entry point of every command, and the only place that turns errors into messages and exit statuses.
 * `define` declares the options and handlers; a utility declares the default command, "$0 [files..]".
 * A command that runs under MPI passes `leaveToRankZero` as `beforeReport`, so that a misspelt flag is reported once.
 */
export async function runProgram(
  name: string,
  define: (parser: Argv) => Argv<unknown>,
  beforeReport?: (error: unknown) => Promise<void>,
): Promise<void> {
  if (needsRestart()) return restart();
  setWarningHandler((message) => tell(`${name}: warning: ${message}`));
  // `command 2>&1 | head` closes stderr too.
  process.stderr.on("error", () => {});
  process.stdout.on("error", () => {});
  handleSignals();
  try {
    await define(parserFor(name, process.argv.slice(2))).parseAsync();
  } catch (error) {
    await beforeReport?.(error);
    process.exitCode = report(name, error);
  }
  removeAllTemporaries();
  // Input that was not read to its end must not keep the process alive.
  releaseStdin();
}
