// Makes docs/md-keywords.md from the tables. `npx vitest run -u keywords.test` writes it.
import type { Options } from "@simpipe/core";
import { BONDED_KEYWORDS } from "../bonded/keywords.ts";
import { INTEGRATORS } from "../integrators/index.ts";
import * as passive from "../keywords/passive.ts";
import * as physics from "../keywords/physics.ts";
import { NONBONDED_KEYWORDS } from "../nonbonded/keywords.ts";

const code = (name: string) => `\`${name}\``;

function table(headings: string[], rows: string[][]) {
  return [headings, headings.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}

function keywords(settings: Options) {
  const rows = Object.entries(settings).map(([name, { unit = "", fallback = "", summary }]) => [
    code(name),
    unit,
    String(fallback),
    summary,
  ]);
  return table(["Keyword", "Unit", "Default", "Meaning"], rows);
}

const summaries = (settings: Options) => Object.entries(settings).map(([name, { summary }]) => [code(name), summary]);

export function keywordPage() {
  const refused = [
    ...summaries(passive.REFUSED_KEYWORDS),
    ...passive.REFUSED_BLOCKS.map(({ name, switchedOnBy, feature }) => [
      switchedOnBy ? `${code(switchedOnBy)} in ${code(`${name}{}`)}` : `An atom type that needs ${code(`${name}{}`)}`,
      feature,
    ]),
    ...passive.REFUSED_ENSEMBLES.map(({ names, feature }) => [`\`ensemble\` = ${names.join(", ")}`, feature]),
  ];
  return `# Molecular dynamics keywords

Every keyword of an \`.omd\` or \`.md\` input. Names and choices match in any letter case, and of two settings the later counts.
\`--set key=value\` overrides any of them. \`--set minimizer.method=CG\` reaches into every block of that name, and
\`--set 'zconstraint[1].zPos=5'\` into the second one. [md.md](md.md) explains the methods.

## The system

${keywords(physics.SYSTEM_KEYWORDS)}

## The run

${keywords(physics.RUN_KEYWORDS)}

${table(
  ["`ensemble`", "Integrator"],
  INTEGRATORS.map(({ names, summary }) => [names.join(", "), summary]),
)}

## Temperature and pressure

${keywords(physics.BATH_KEYWORDS)}

## Interactions

${keywords({ ...NONBONDED_KEYWORDS, ...BONDED_KEYWORDS })}

## Fields, restraints and z-constraints

${keywords(physics.EXTERNAL_KEYWORDS)}

In a \`restraint{}\` block:

${keywords(physics.RESTRAINT_KEYWORDS)}

In a \`zconstraint{}\` block:

${keywords(physics.ZCONSTRAINT_KEYWORDS)}

## The \`minimizer{}\` block

${keywords(physics.MINIMIZER_KEYWORDS)}

## OOPSE's keywords

${keywords(physics.OOPSE_KEYWORDS)}

## Accepted, since they cannot change the result

${table(["Keyword", "Why"], summaries(passive.INERT_KEYWORDS))}

## Output that is not written

Switching one of these on brings a warning. The trajectory is the same without it.

${table(["Keyword", "Asks for"], summaries(passive.UNWRITTEN_KEYWORDS))}

## Refused

An input that switches one of these on (or \`useAtomicVirial\` off) ends with an error that names it.

${table(["Keyword", "Asks for"], refused)}
`;
}
