// What the declarations say of each analysis, as `--help NAME` and as a page of the manual.
import { readFile } from "node:fs/promises";
import { helpFor } from "@simpipe/cli";
import { installedPath } from "@simpipe/host";
import type { Declaration, Family } from "../family.ts";
import { findDeclared } from "../requests.ts";

const HELP_WIDTH = 100;
const COLUMNS_LABEL = "- Columns: ";

/** In the order of each group's first analysis. */
export function inGroups(analyses: readonly Declaration[]): Map<string, Declaration[]> {
  const groups = new Map<string, Declaration[]>();
  for (const analysis of analyses) {
    const { group = "Other analyses" } = analysis;
    groups.set(group, [...(groups.get(group) ?? []), analysis]);
  }
  return groups;
}

function dashed(name: string): string {
  return name.length > 1 ? `--${name}` : `-${name}`;
}

function flagWithAliases(name: string, aliases: readonly string[] = []): string {
  return [name, ...aliases].map(dashed).join(", ");
}

function shownOptions({ options }: Declaration): [string, Declaration["options"][string]][] {
  return Object.entries(options).filter(([, { hidden }]) => !hidden);
}

export function referencePath(command: string): string {
  return installedPath("docs", `${command}-reference.md`);
}

/** Plain text as Markdown, with its flags as code. */
function marked(text: string): string {
  const escaped = (part: string): string => part.replace(/[*<\\]|\](?=\()/g, "\\$&");
  const parts = text.split(/(`[^`]*`|(?<![\w-])--\w[\w-]*)/);
  return parts.map((part, k) => (k % 2 ? `\`${part.replaceAll("`", "")}\`` : escaped(part))).join("");
}

function sectionOf(command: string, analysis: Declaration, columns: string): string {
  const { name, aliases = [], summary, definition = "", example, extension = `.${name}` } = analysis;
  const settings = shownOptions(analysis).map(([flag]) => dashed(flag));
  const facts = [
    COLUMNS_LABEL + columns,
    settings.length && `- Settings: ${marked(settings.join(", "))}`,
    aliases.length && `- Also: ${aliases.map((alias) => `\`${dashed(alias)}\``).join(", ")}`,
    `- \`-i x.dump\` writes \`x${extension}\``,
    `- Example: \`${command} ${example}\``,
  ];
  return [`### ${name}`, `${marked(summary)}.`, marked(definition), facts.filter(Boolean).join("\n")].join("\n\n");
}

/** The manual's page. `columns` has each analysis's by its name. */
export function referencePage({ command, analyses }: Family, columns: ReadonlyMap<string, string>): string {
  const groups = [...inGroups(analyses())];
  const link = ({ name }: Declaration): string => `[\`--${name}\`](#${name.toLowerCase()})`;
  const parts = [
    `# The analyses of ${command}`,
    [
      `Each is a flag of [\`${command}\`](${command}.md). \`${command} --help NAME\` prints its entry, with the meaning and the default`,
      "of each setting. The columns are those of the example, in which `water.ndjson` is the dump of `simpipe init water`, and so on.",
      "This page is generated from the analyses' declarations by `npx vitest run test/reference -u`.",
    ].join("\n"),
    ["| Group | Analyses |", "| --- | --- |"]
      .concat(groups.map(([group, members]) => `| ${group} | ${members.map(link).join(", ")} |`))
      .join("\n"),
    ...groups.flatMap(([group, members]) => [
      `## ${group}`,
      ...members.map((analysis) => sectionOf(command, analysis, columns.get(analysis.name) ?? "")),
    ]),
  ];
  return `${parts.join("\n\n")}\n`;
}

/** Columns come from a table, so only the manual, for which the example was run, knows them beforehand. */
async function documentedColumns(command: string, { name, example }: Declaration): Promise<string | undefined> {
  const page = await readFile(referencePath(command), "utf8").catch(() => "");
  const section = page.split("\n### ").find((each) => each.startsWith(`${name}\n`) && each.includes(`${example}\``));
  const line = section?.split("\n").find((each) => each.startsWith(COLUMNS_LABEL));
  return line?.slice(COLUMNS_LABEL.length).replaceAll("`", "");
}

/** `text` after `lead`, with its further lines under its first. */
function wrapped(lead: string, text: string): string {
  const lines: string[] = [];
  for (const word of text.split(" ")) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length && lead.length + longer.length <= HELP_WIDTH) lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  return lead + lines.join(`\n${" ".repeat(lead.length)}`);
}

/** The text of `--help NAME`. */
export async function explainAnalysis({ command, kind, analyses }: Family, topic: string): Promise<string> {
  const all = analyses();
  const asked = topic.replace(/^-+/, "");
  const analysis = all.find(({ aliases }) => aliases?.includes(asked)) ?? findDeclared(all, asked, kind);
  const { name, aliases, summary, definition, example, extension = `.${name}` } = analysis;
  const columns = analysis.columns ?? (await documentedColumns(command, analysis));
  const settings = shownOptions(analysis).map(([flag, each]) => [flagWithAliases(flag, each.aliases), helpFor(each)]);
  const width = Math.max(0, ...settings.map(([flags]) => flags.length));
  const parts = [
    wrapped(`${command} ${flagWithAliases(name, aliases)}: `, summary),
    definition && wrapped("", definition),
    columns && `Columns:\n${wrapped("  ", columns)}`,
    settings.length &&
      ["Settings:", ...settings.map(([flags, text]) => wrapped(`  ${flags.padEnd(width)}  `, text))].join("\n"),
    example && `Example:\n  ${command} ${example}`,
    `-i x.dump without -o writes x${extension}. ${command} --help has the flags that hold for every ${kind}.`,
  ];
  return parts.filter(Boolean).join("\n\n");
}
