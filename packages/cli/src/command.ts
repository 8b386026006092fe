import { nearestName, option, SimpipeError, setWarningHandler, UsageError } from "@simpipe/core";
import { version } from "@simpipe/host";
import {
  dataStdout,
  divertPrinting,
  errorCode,
  protectInputs,
  releaseStdin,
  runCleanups,
  stdoutIsTerminal,
  stdoutSink,
} from "@simpipe/io";
import type { Argv } from "yargs";
import { needsRestart, restart } from "./address-space.ts";
import { declareOnlyFlagsIn, undeclaredFlags, withFlags } from "./flags.ts";
import { setQuiet, tell } from "./messages.ts";
import { handleSignals } from "./signals.ts";
import { checkSwitches, helpTopic, shielded, unshield, warnOfRepeats, withoutShields } from "./words.ts";

const WIDEST_HELP = 120;
/** Every command takes these, or says why not. */
const FLAGS_OF_ATOMS = ["topology", "box", "units", "elements"];

/** Methods of yargs that its type declarations lack. */
interface Parser extends Argv {
  getOptions(): { key: Record<string, boolean>; array: string[] };
  usageConfiguration(configuration: { "hide-types": boolean }): Parser;
}

function usageError(name: string, message: string, parser: Parser): UsageError {
  const [, flag, needed] = /^Implications failed:\s*(\S+) -> (\S+)/.exec(message) ?? [];
  if (flag) return new UsageError(`--${flag} needs --${needed}`, `See ${name} --help.`);
  const unknown = /^Unknown arguments?: ([^,]+)/.exec(message)?.[1];
  if (unknown && FLAGS_OF_ATOMS.includes(unknown)) {
    const problem = `--${unknown} tells how to read the atoms of a trajectory, and this command reads none`;
    return new UsageError(problem, "Leave it out, or give it to simpipe convert and use what that writes.");
  }
  const flags = [...Object.keys(parser.getOptions().key), ...undeclaredFlags()].filter((key) => key.length > 1);
  const nearest = unknown && nearestName(unknown, flags);
  return new UsageError(withoutShields(message), nearest ? `Did you mean --${nearest}?` : `See ${name} --help.`);
}

/** yargs completes the flags of a default command only if the line names it. */
function withDefaultCommand(args: readonly string[]): readonly string[] {
  return args.at(-1)?.startsWith("-") ? args.toSpliced(2, 0, "$0") : args;
}

async function parserFor(name: string, words: readonly string[]): Promise<Argv> {
  // It looks at process.stdout as it loads, so that must be diverted by now.
  const { default: yargs } = await import("yargs/yargs");
  const parser = yargs(withDefaultCommand(words)) as Parser;
  declareOnlyFlagsIn(words);
  withFlags(parser, { quiet: option.boolean("Report no settings and no progress") });
  // Numbers are declared as text, so their types would mislead.
  return (
    parser
      .usageConfiguration({ "hide-types": true })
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
      .wrap(Math.min(WIDEST_HELP, (stdoutIsTerminal() && dataStdout().columns) || WIDEST_HELP))
      .help()
      .alias("help", "h")
      .version(version())
      .alias("version", "V")
      .middleware((parsed) => {
        unshield(parsed);
        checkSwitches(words, parsed);
        warnOfRepeats(words, parsed, parser.getOptions().array);
        setQuiet(parsed.quiet === true);
      }, true)
      // Before a subcommand runs, yargs lays out its help in case it is wanted later. Breaking the lines takes 10 ms.
      .middleware(() => void parser.wrap(null))
      .completion("completion", "Print a script for shell completion")
      .fail((message, error) => {
        // yargs keeps only the message of an error in a flag's value.
        const [problem, remedy] = (message ?? "").split("\n  ");
        if (error?.name === "YError" && remedy) throw new UsageError(problem, remedy);
        throw error && error.name !== "YError" ? error : usageError(name, message ?? error.message, parser);
      })
  );
}

/** Runs the handler that the words ask for, or prints the help. */
async function obey(parser: Argv<unknown>, words: readonly string[]): Promise<void> {
  let printed = "";
  await parser.parseAsync(shielded(words), {}, (_error, _parsed, output) => {
    printed = output;
  });
  if (printed) await stdoutSink().write(`${printed}\n`);
}

/** yargs prints these itself. Left to it, a utility would also start its work after the script. */
async function complete(parser: Argv<unknown>, [first]: readonly string[]): Promise<void> {
  if (first === "completion") parser.showCompletionScript();
  else await parser.parseAsync();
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
 * `explain` gives the text of `--help TOPIC`.
 */
export async function runProgram(
  name: string,
  define: (parser: Argv, words: readonly string[]) => Argv<unknown> | Promise<Argv<unknown>>,
  beforeReport?: (error: unknown) => Promise<void>,
  explain?: (topic: string) => Promise<string>,
): Promise<void> {
  if (needsRestart()) return restart();
  setWarningHandler((message) => tell(`${name}: warning: ${message}`));
  const words = process.argv.slice(2);
  if (words[0] === "--get-yargs-completions" || words.join() === "completion") {
    return complete(await define(await parserFor(name, words), words), words);
  }
  const restorePrinting = divertPrinting();
  const forgetInputs = protectInputs();
  handleSignals();
  try {
    const topic = helpTopic(words);
    if (explain && topic) await stdoutSink().write(`${await explain(topic)}\n`);
    else await obey(await define(await parserFor(name, words), words), words);
  } catch (error) {
    await beforeReport?.(error);
    process.exitCode = report(name, error);
  }
  runCleanups();
  forgetInputs();
  restorePrinting();
  // Input that was not read to its end must not keep the process alive.
  releaseStdin();
}
