// What the XML of every solver has: the names of its fields, their constants and first values, and when it runs.
import { InputError, type Place, quote, warn } from "@simpipe/core";
import { parseConcentrations, parseFormula, readText } from "@simpipe/io";
import { indexOfName, type Section, type Written } from "../input/section.ts";
import type { PottsState, Rules } from "../rules.ts";
import { addCompensator } from "./compensator.ts";

export interface DeclaredField {
  readonly name: string;
  /** The DiffusionField, and its DiffusionData. */
  readonly field: Section;
  readonly data: Section;
}

/** Where the XML has both spellings, the one with Global holds. */
export function readConstant(data: Section, kind: "Diffusion" | "Decay"): number {
  const plain = `${kind}Constant`;
  const [written, global] = [data.written(plain), data.written(`Global${plain}`)];
  return data.numberFrom([plain, `Global${plain}`], global ?? written, 0, { min: 0 });
}

export function placeOfRate(data: Section): Place {
  return (data.written("GlobalDiffusionConstant") ?? data.written("DiffusionConstant") ?? data).place;
}

function formulaFiller(name: string, { text, place }: Written): (state: PottsState) => void {
  const formula = parseFormula(text, place);
  return ({ fields, lattice: { grid } }) => {
    const { values } = fields.named(name);
    for (const start of grid.rowStarts) {
      const [, y, z] = grid.coordinates(start);
      for (let x = 0; x < grid.size[0]; x++) {
        values[start + x] = formula(x, y, z);
        if (Number.isFinite(values[start + x])) continue;
        throw new InputError(place, `the expression is not finite at (${x}, ${y}, ${z})`, "Change it there.");
      }
    }
  };
}

function fileFiller(name: string, data: Section, fileName: Written): (state: PottsState) => void {
  return ({ fields, lattice: { grid } }) => {
    const file = data.file(fileName);
    const { values } = fields.named(name);
    let isEmpty = true;
    for (const [site, value] of parseConcentrations(readText(file), file, grid.size)) {
      values[grid.index(...site)] = value;
      isEmpty = false;
    }
    if (isEmpty) warn(`${file} lists no site, so ${name} starts at 0.`);
  };
}

function readStart(name: string, data: Section, { initializers }: Rules): void {
  const [formula, fileName] = ["InitialConcentrationExpression", "ConcentrationFileName"].map((key) => data.text(key));
  if (formula?.text) initializers.push(formulaFiller(name, formula));
  else if (fileName?.text) initializers.push(fileFiller(name, data, fileName));
}

export function declareFields(solver: Section, rules: Rules): DeclaredField[] {
  solver.refuse("AutoscaleDiffusion", "ReadFromFile");
  // It only asks for files of the fields, and the dump has those.
  solver.child("Serialize").skip();
  return solver.children("DiffusionField").map((element) => {
    const inner = element.child("DiffusionData").written("FieldName");
    const { text: name, place } = element.written("Name") ?? inner ?? element.lacks("Name");
    if (!name || rules.fieldNames.includes(name)) {
      throw new InputError(place, `the field name ${quote(name)} is empty or taken`, "Give each field its own name.");
    }
    rules.fieldNames.push(name);
    const field = element.named(name);
    const data = field.child("DiffusionData");
    data.refuse("CouplingTerm", "CallUserFuncs");
    readStart(name, data.fixed(), rules);
    return { name, field, data };
  });
}

/** `step` advances all the solver's fields. */
export function addSolver(
  solver: Section,
  rules: Rules,
  fields: readonly DeclaredField[],
  step: (state: PottsState) => void,
): void {
  const isCompensated = solver.fixed().flag("FluctuationCompensator");
  const compensate = isCompensated
    ? addCompensator(
        fields.map(({ name }) => name),
        rules,
      )
    : undefined;
  const run = (state: PottsState): void => {
    compensate?.(state);
    step(state);
  };
  rules.solvers.set(solver.label("Type").text, run);
  rules.steppables.push({ frequency: solver.frequency(), run });
}

export function refuseHexagonal(solver: Section, { hexagonal }: Rules): void {
  if (!hexagonal) return;
  throw new InputError(
    solver.place,
    `${solver.label("Type").text} works only on the square lattice`,
    "Use DiffusionSolverFE.",
  );
}

/** PDESolverCaller: further steps of solvers, in the midst of a step's attempts. */
export function readSolverCaller(section: Section, { solvers, interludes }: Rules): void {
  for (const call of section.children("CallPDE")) {
    const [name, run] = [...solvers][indexOfName(call.label("PDESolverName"), [...solvers.keys()], "solver")];
    const times = call.under(name).requiredNumber("ExtraTimesPerMC", { whole: true, min: 0, max: 10_000 });
    interludes.push({ frequency: 1, times, run });
  }
}
