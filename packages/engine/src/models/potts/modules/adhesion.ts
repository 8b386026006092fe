// Contact energies from the densities of adhesion molecules, which each cell may have of its own.
import { InputError } from "@simpipe/core";
import { type Law, lawOf } from "../input/expression.ts";
import { indexOfName, type Section } from "../input/section.ts";
import { MEDIUM } from "../kernel/layout.as.ts";
import type { Lattice } from "../lattice.ts";
import type { Rules } from "../rules.ts";
import { readPairNumbers, readPairRange } from "./contact.ts";
import { pairTerm } from "./pairs.ts";

/** The strength with which a cell's molecule `first` binds a neighbour's `second`. */
interface Binding {
  readonly first: number;
  readonly second: number;
  readonly strength: number;
}

const PRODUCTS: Readonly<Record<string, Law>> = {
  linear: (a, b) => a * b,
  quadratic: (a, b) => a * a * b * b,
  min: (a, b) => Math.min(a, b),
};

/** Gives each cell these parameters, and returns where they start among its values. */
function addDensities(
  rules: Rules,
  names: readonly string[],
  densityOf: (type: number, index: number) => number,
): number {
  const start = rules.cellValues.length;
  for (const [i, name] of names.entries())
    rules.cellValues.push({ name, byType: rules.types.map((_, type) => densityOf(type, i)) });
  return start;
}

/** For densities that only plugins and `--set` give. */
function unwrittenDensities(section: Section, rules: Rules, module: string, keys: readonly string[]): number {
  const names = keys.map((key) => `${module}.${key}`);
  return addDensities(rules, names, (type, i) =>
    section.under(rules.types[type].name).numberFrom(keys[i], undefined, 0),
  );
}

/** They are symmetric, and the last entry for a pair holds. */
function readBindings(
  entries: readonly Section[],
  key: string,
  attribute: string,
  molecules: readonly string[],
): Binding[] {
  const bindings = new Map<string, Binding>();
  for (const entry of entries) {
    const [a, b] = [1, 2].map((n) => indexOfName(entry.label(`${attribute}${n}`), molecules, "molecule"));
    const strength = entry.numberFrom(
      [`${molecules[a]}.${molecules[b]}`, `${molecules[b]}.${molecules[a]}`],
      entry.label(key),
      0,
    );
    bindings.set(`${a} ${b}`, { first: a, second: b, strength }).set(`${b} ${a}`, { first: b, second: a, strength });
  }
  return [...bindings.values()];
}

/** Σ kᵢⱼ·f(densityᵢ of one, densityⱼ of the other) */
function bound(
  { cells: { values }, rules }: Lattice,
  start: number,
  bindings: readonly Binding[],
  law: Law,
  slot: number,
  other: number,
): number {
  const count = rules.cellValues.length;
  let sum = 0;
  for (const { first, second, strength } of bindings) {
    sum += strength * law(values[slot * count + start + first], values[other * count + start + second]);
  }
  return sum;
}

/** J = −Σ kᵢⱼ·f(mᵢ, mⱼ). The medium has densities too. */
export function readAdhesionFlex(section: Section, rules: Rules): void {
  const molecules = section.children("AdhesionMolecule").map((entry) => entry.label("Molecule").text);
  if (new Set(molecules).size < molecules.length) {
    throw new InputError(section.place, "an AdhesionMolecule is declared twice", "Give each its own name.");
  }
  const written = new Map(
    section.children("AdhesionMoleculeDensity").map((entry) => {
      const molecule = indexOfName(entry.label("Molecule"), molecules, "molecule");
      return [`${entry.typeIn("CellType", rules.types)} ${molecule}`, entry.label("Density")];
    }),
  );
  const start = addDensities(
    rules,
    molecules.map((name) => `AdhesionFlex.${name}`),
    (type, i) => section.under(rules.types[type].name).numberFrom(molecules[i], written.get(`${type} ${i}`), 0),
  );
  const formula = section.child("BindingFormula");
  formula.written("Name");
  const law = lawOf(formula.text("Formula") ?? formula.lacks("Formula"), ["Molecule1", "Molecule2"]);
  const entries = formula.child("Variables").child("AdhesionInteractionMatrix").children("BindingParameter");
  const bindings = readBindings(entries, "BindingParameter", "Molecule", molecules);
  const range = readPairRange(section, rules);
  rules.terms.push(({ lattice }) =>
    pairTerm(lattice, "AdhesionFlex", range, (a, b) => -bound(lattice, start, bindings, law, a, b)),
  );
}

function readProduct(section: Section): Law {
  const product = PRODUCTS[section.choice("ContactFunctionType", Object.keys(PRODUCTS))];
  const custom = section.child("CustomFunction");
  if (!custom.element) return product;
  const names = custom.children("Variable").map((variable) => variable.label("Variable").text);
  if (names.length !== 2)
    throw new InputError(custom.place, "CustomFunction needs two Variables", "Name one for each cell.");
  return lawOf(custom.text("Expression") ?? custom.lacks("Expression"), names);
}

/** J = offset − k·f(m, m′), with k by the types. Against the medium it is offset − k, or with UseMediumLocal the cell's own. */
export function readContactLocalProduct(section: Section, rules: Rules): void {
  const specificities = readPairNumbers(section, "ContactSpecificity", rules);
  const offset = section.number("EnergyOffset", 0);
  const product = readProduct(section);
  const isMediumLocal = section.flag("UseMediumLocal");
  const start = unwrittenDensities(section, rules, "ContactLocalProduct", ["Density", "MediumSpecificity"]);
  const range = readPairRange(section, rules);
  rules.terms.push(({ lattice }) =>
    pairTerm(lattice, "ContactLocalProduct", range, (slot, other) => {
      const { values, types } = lattice.cells;
      const own = slot * rules.cellValues.length + start;
      const specificity = specificities[types[slot]][types[other]];
      if (other === MEDIUM) return offset - (isMediumLocal ? values[own + 1] : specificity);
      return offset - specificity * product(values[own], values[other * rules.cellValues.length + start]);
    }),
  );
}

/** J = offset + J of the types − Σ kᵢⱼ·mᵢ·mⱼ. The cadherins are in the order of their names. */
export function readContactMultiCad(section: Section, rules: Rules): void {
  const energies = readPairNumbers(section, "Energy", rules);
  const offset = section.number("EnergyOffset", 0);
  section.choice("ContactFunctionType", ["linear"]);
  const entries = section.children("SpecificityCadherin").flatMap((group) => group.children("Specificity"));
  const cadherins = [
    ...new Set(entries.flatMap((entry) => [1, 2].map((n) => entry.label(`Cadherin${n}`).text))),
  ].sort();
  const bindings = readBindings(entries, "Specificity", "Cadherin", cadherins);
  const start = unwrittenDensities(section, rules, "ContactMultiCad", cadherins);
  const range = readPairRange(section, rules);
  rules.terms.push(({ lattice }) =>
    pairTerm(lattice, "ContactMultiCad", range, (slot, other) => {
      const { types } = lattice.cells;
      const binding = other === MEDIUM ? 0 : bound(lattice, start, bindings, PRODUCTS.linear, slot, other);
      return offset + energies[types[slot]][types[other]] - binding;
    }),
  );
}
