// Makes docs/md-keywords.md from the tables. `npx vitest run keywords.test -u` writes it.
import type { Options } from "@simpipe/core";
import { MINIMIZER_BLOCK, MINIMIZER_KEYWORDS } from "../minimizers/keywords.ts";
import { BATH_KEYWORDS, ENSEMBLE_CHOICES, MODULES } from "../modules.ts";
import { FILE_KEYWORDS, OOPSE_KEYWORDS } from "../openmd/own-keywords.ts";
import * as passive from "../openmd/passive-keywords.ts";
import { RUN_KEYWORDS } from "../settings.ts";

const code = (name: string) => `\`${name}\``;

function table(headings: string[], rows: string[][]) {
  return [headings, headings.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}

function keywords(settings: Options) {
  const rows = Object.entries(settings).map(([name, { unit = "", default: usual = "", describe }]) => [
    code(name),
    unit,
    String(usual),
    describe,
  ]);
  return table(["Keyword", "Unit", "Default", "Meaning"], rows);
}

const summaries = (settings: Options) => Object.entries(settings).map(([name, { describe }]) => [code(name), describe]);

/** A keyword that modules share is listed under the first. */
function moduleSections() {
  const listed = new Set<string>();
  return MODULES.flatMap(({ name, keywords: all, blocks = {} }) => {
    const own = Object.entries(all).filter(([key]) => !listed.has(key));
    for (const [key] of own) listed.add(key);
    const inBlocks = Object.entries(blocks).map(
      ([block, each]) => `In a ${code(`${block}{}`)} block:\n\n${keywords(each)}`,
    );
    const parts = [...(own.length ? [keywords(Object.fromEntries(own))] : []), ...inBlocks];
    return parts.length ? [`## ${name}`, ...parts] : [];
  }).join("\n\n");
}

export function keywordPage() {
  const refused = summaries(passive.REFUSED_KEYWORDS);
  return `# Molecular dynamics keywords

Every keyword of an \`.omd\` or \`.md\` input. Names and choices match in any letter case, and of two settings the later counts.
\`--set key=value\` overrides any of them. \`--set minimizer.method=CG\` reaches into every block of that name, and
\`--set 'zconstraint[1].zPos=5'\` into the second one. [md.md](md.md) explains the methods.

## The system

${keywords(FILE_KEYWORDS)}

## The run

${keywords({ ...RUN_KEYWORDS, ...BATH_KEYWORDS })}

${table(
  ["`ensemble`", "Integrator"],
  ENSEMBLE_CHOICES.ensembles.map(({ names, summary }) => [names.join(", "), summary]),
)}

${moduleSections()}

## Minimization

${keywords(MINIMIZER_KEYWORDS)}

In a \`minimizer{}\` block:

${keywords(MINIMIZER_BLOCK)}

## OOPSE's keywords

${keywords(OOPSE_KEYWORDS)}

## Accepted, since they cannot change the result

${table(["Keyword", "Why"], summaries(passive.INERT_KEYWORDS))}

## Refused

An input that switches one of these on (or \`useAtomicVirial\` off) ends with an error that names it. OpenMD 3.2 itself reads
\`useMultipleTemperatureMethod\` and \`useAtomicVirial\`, but no longer acts on them.

${table(["Keyword", "Asks for"], refused)}
`;
}
