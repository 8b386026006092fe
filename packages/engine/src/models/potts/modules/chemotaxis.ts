// ΔE = λ·(f(c at the source) − f(c at the target)), so that λ > 0 climbs the gradient. kernel/drift.as.ts weighs it.
import { indexOfName, type Section } from "../input/section.ts";
import { CHEMOTAXIS } from "../kernel/layout.as.ts";
import type { Rules } from "../rules.ts";
import { kernelTerm } from "../term.ts";

// Both in the order of layout.as.ts.
const ALGORITHMS = ["merks", "regular", "reciprocated"];
const COEFFICIENTS = ["SaturationCoef", "SaturationLinearCoef", "LogScaledCoef"];
const NOT_WITHIN_CLUSTER = "DisallowChemotaxisBetweenCompartments";

function readResponse(entry: Section, { types }: Rules): number[] {
  entry.refuse("PowerCoef");
  const listed = entry.typeList(["ChemotactTowards", "ChemotactAtInterfaceWith"], types);
  return [
    entry.entryNumber("Lambda"),
    ...COEFFICIENTS.map((key) => entry.number(key, undefined) ?? Number.NaN),
    Number(entry.flag(NOT_WITHIN_CLUSTER)),
    ...types.map((_, type) => Number(listed.length === 0 || listed.includes(type))),
  ];
}

export function readChemotaxis(section: Section, rules: Rules): void {
  const chemotaxisAlgorithm = ALGORITHMS.indexOf(section.choice("Algorithm", ALGORITHMS));
  const keys = ["Lambda", ...COEFFICIENTS, NOT_WITHIN_CLUSTER, ...rules.types.map(({ name }) => `Towards.${name}`)];
  const chemicals = section.children("ChemicalField").map((chemical) => {
    const field = rules.fieldNames[indexOfName(chemical.label("Name"), rules.fieldNames, "field")];
    const entries = chemical.named(`Chemotaxis.${field}`).byType("ChemotaxisByType", "Type", rules.types);
    const responses = entries.map((entry) => readResponse(entry, rules));
    const start = rules.cellValues.length;
    for (const [i, key] of keys.entries()) {
      rules.cellValues.push({ name: `Chemotaxis.${field}.${key}`, byType: responses.map((response) => response[i]) });
    }
    return { field, start };
  });
  rules.terms.push(({ lattice: { kernel, tables }, fields }) => {
    const table = tables.i32(
      "chemicals",
      chemicals.flatMap(({ start }) => [0, start]),
    );
    const sensed = chemicals.map(({ field }) => fields.named(field));
    kernel.configure({ chemicals: table, chemicalCount: chemicals.length, chemotaxisAlgorithm });
    // A field moves in memory at each step of its solver.
    const prepare = (): void => {
      for (const [i, { values }] of sensed.entries()) table[2 * i] = values.byteOffset;
    };
    return { ...kernelTerm(kernel, "Chemotaxis", CHEMOTAXIS), prepare };
  });
}
