// FocalPointPlasticity: springs between the centres of cells, which form where cells touch and break when they are too long.
// kernel/links.as.ts weighs them.
import { dot, sum, type Vec3 } from "@simpipe/core";
import { neighbourhood } from "../grid.ts";
import { type Law, readExpression } from "../input/expression.ts";
import { readModuleRange } from "../input/potts-element.ts";
import type { Section } from "../input/section.ts";
import { FOCAL_POINTS } from "../kernel/layout.as.ts";
import type { SpringRule } from "../lattice-rules.ts";
import type { Rules } from "../rules.ts";
import { kernelTerm } from "../term.ts";

interface PairRule extends SpringRule {
  readonly activation: number;
  /** How many links a cell may have with cells of the other type. */
  readonly most: number;
}

const NO_RULE: PairRule = { lambda: 0, targetLength: 0, maxLength: 100_000, activation: 0, most: 0 };
const COUNT = { whole: true, min: 0 };

export const springEnergy: Law = (lambda, length, target = 0) => lambda * (length - target) ** 2;

/** Reads each entry `name` once, under the names of its two types. */
export function readByPair<Rule>(
  section: Section,
  name: string,
  { types }: Rules,
  read: (entry: Section) => Rule,
): (Rule | undefined)[][] {
  const entries = section.byPair(name, types);
  const table = types.map((): (Rule | undefined)[] => []);
  for (let a = 0; a < types.length; a++) {
    for (let b = a; b < types.length; b++) {
      const entry = entries[a][b];
      if (!entry) continue;
      table[a][b] = read(entry.under(entry.label("Type1").text).under(entry.label("Type2").text));
      table[b][a] = table[a][b];
    }
  }
  return table;
}

function readPair(entry: Section): PairRule {
  // CompuCell3D no longer reads this, and takes the plugin's own.
  entry.child("MaxNumberOfJunctions").ignore("NeighborOrder");
  return {
    lambda: entry.number("Lambda", 0),
    targetLength: entry.number("TargetDistance", 0),
    maxLength: entry.number("MaxDistance", NO_RULE.maxLength, { min: 0 }),
    activation: entry.number("ActivationEnergy", 0),
    most: entry.number("MaxNumberOfJunctions", 0, COUNT),
  };
}

/** Returns the kernel's table: for each type, the most links in all, and with each other type the most and the activation energy. */
function readKind(section: Section, rules: Rules, kind: "external" | "internal", isLocal: boolean): number[] {
  const prefix = kind === "internal" ? "Internal" : "";
  const own = prefix ? section.under(prefix) : section;
  const pairs = readByPair(own, `${prefix}Parameters`, rules, readPair);
  const springOf = (a: number, b: number): PairRule => pairs[a][b] ?? NO_RULE;
  const key = `${prefix}MaxTotalNumberOfLinks`;
  rules.links[kind] = { isLocal, springOf };
  return own.byType(key, "CellType", rules.types).flatMap((entry, type) => {
    const row = rules.types.map((_, other) => springOf(type, other));
    const total = entry.entryNumber(key, sum(row.map(({ most }) => most)), COUNT);
    return [total, 0, ...row.flatMap(({ most, activation }) => [most, activation])];
  });
}

/** CompuCell3D's order, which decides between partners when a copy is weighed or made by a plugin: +x, −x, +y, −y and so on. */
export function inLinkOrder(steps: readonly Vec3[]): Vec3[] {
  const keyOf = (step: Vec3): number[] => [
    dot(step, step),
    ...step.map((part) => -Math.abs(part)),
    ...step.map((part) => -part),
  ];
  return steps.toSorted(
    (a, b) =>
      keyOf(a)
        .map((part, i) => part - keyOf(b)[i])
        .find((gap) => Math.abs(gap) > 1e-9) ?? 0,
  );
}

export function readFocalPoints(section: Section, rules: Rules): void {
  const isLocal = section.fixed().flag("Local");
  const byKind = [readKind(section, rules, "external", isLocal), readKind(section, rules, "internal", isLocal)];
  const range = readModuleRange(section, rules);
  const custom = section.child("LinkConstituentLaw");
  const law = custom.element ? readExpression(custom, ["Lambda", "Length", "TargetLength"]) : springEnergy;
  rules.links.anchor = { isLocal, springOf: () => NO_RULE };
  rules.terms.push(({ lattice }) => {
    const { kernel, tables, grid, links } = lattice;
    const offsets = grid.offsets(inLinkOrder(neighbourhood(grid, range)));
    lattice.linkLaw = law;
    kernel.configure({
      linkOffsets: tables.i32("linkOffsets", offsets),
      linkOffsetCount: offsets.length,
      linkRules: tables.f64("linkRules", byKind.flat()),
      formingKinds: sum(byKind.map((table, kind) => (table.some(Boolean) ? 1 << kind : 0))),
      hasLinkLaw: law !== springEnergy,
    });
    const total = (): number =>
      sum(links.all("external", "internal", "anchor").map((link) => law(link.lambda, link.length, link.targetLength)));
    return { ...kernelTerm(kernel, "FocalPointPlasticity", FOCAL_POINTS), total };
  });
}
