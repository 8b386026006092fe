// Where yargs would drop or misread a word of the command line in silence.
import { quote, tryFlag, UsageError, warn } from "@simpipe/core";

/** No argument can hold it. */
const SHIELD = "\0";

type Parsed = Record<string, unknown>;

/** yargs would take -1,0,0 for flags. */
const NEGATIVE_LIST = /^-[\d.][^,]*,/;

/** yargs ends its list of files at "-" and at "--". Behind a shield they, and the words after "--", are plain words. */
export function shielded(words: readonly string[]): string[] {
  const end = words.includes("--") ? words.indexOf("--") : words.length;
  return [
    ...words.slice(0, end).map((word) => (word === "-" || NEGATIVE_LIST.test(word) ? SHIELD + word : word)),
    ...words.slice(end + 1).map((word) => SHIELD + word),
  ];
}

export function withoutShields(text: string): string {
  return text.replaceAll(SHIELD, "");
}

export function unshield(parsed: Parsed): void {
  const plain = (value: unknown): unknown => (typeof value === "string" ? withoutShields(value) : value);
  for (const [name, value] of Object.entries(parsed)) {
    parsed[name] = Array.isArray(value) ? value.map(plain) : plain(value);
  }
}

/** The flags among the words, with what follows an equals sign. */
function flagsIn(words: readonly string[]): { readonly name: string; readonly value?: string }[] {
  return shielded(words).flatMap((word) => {
    const [, long, short, value] = /^(?:--([^=]+)|-\w*(\w))(?:=(.*))?$/s.exec(word) ?? [];
    return (long ?? short) ? [{ name: long ?? short, value }] : [];
  });
}

/** yargs takes any value of a switch but "true" for false. */
export function checkSwitches(words: readonly string[], parsed: Parsed): void {
  for (const { name, value } of flagsIn(words)) {
    if (value === undefined || typeof parsed[name] !== "boolean" || value === "true" || tryFlag(value) === false)
      continue;
    const flag = name.length > 1 ? `--${name}` : `-${name}`;
    throw new UsageError(`${flag} is a switch, and cannot be ${quote(value)}`, `Write ${flag} alone, or leave it out.`);
  }
}

/** `lists` are the flags that may be given many times. */
export function warnOfRepeats(words: readonly string[], parsed: Parsed, lists: readonly string[]): void {
  const told = new Set<string>();
  for (const { name } of flagsIn(words)) {
    const values = parsed[name];
    if (!Array.isArray(values) || lists.includes(name) || new Set(values).size < 2 || told.has(values.join())) continue;
    told.add(values.join());
    warn(
      `${name.length > 1 ? "--" : "-"}${name} is given more than once. Only ${quote(String(values.at(-1)))} counts.`,
    );
  }
}

/** For the flags that each ask for a table. `names` are all the names of one of them. */
export function refuseTwice(names: readonly string[]): void {
  if (flagsIn(process.argv.slice(2)).filter(({ name }) => names.includes(name)).length < 2) return;
  throw new UsageError(
    `--${names[0]} is given twice, but has one set of options`,
    "Run the command once for each. tee can feed both from one pipe.",
  );
}

/** NAME, if the whole line is `--help NAME`. */
export function helpTopic(words: readonly string[]): string | undefined {
  return words.length === 2 && ["--help", "-h"].includes(words[0]) ? words[1] : undefined;
}

/**
 * Tells whether a flag may be among the words, and errs towards yes. Undefined if they may ask for the help or for
 * completions, which list every flag.
 */
export function mentionsIn(words: readonly string[]): ((name: string) => boolean) | undefined {
  if (words.some((word) => /help|completion|^-\w*h/.test(word))) return undefined;
  const flags = words.filter((word) => word.startsWith("-")).join(" ");
  return (name) => flags.includes(name);
}
