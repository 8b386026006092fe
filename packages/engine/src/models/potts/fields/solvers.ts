// The XML of the three forward Euler solvers. They differ in how they cut a step into substeps.
import { InputError, type Place, quote, warn } from "@simpipe/core";
import { parseConcentrations, parseFormula, readText } from "@simpipe/io";
import { axesOf } from "../grid.ts";
import type { Section, Written } from "../input/section.ts";
import type { PottsState, Rules } from "../rules.ts";
import { readBoundaries } from "./boundaries.ts";
import { type Diffusion, stepField } from "./diffusion.ts";
import { readSecretion } from "./secretion.ts";

const MAX_SUBSTEPS = 1_000_000;
/** The largest D of a substep in DiffusionSolverFE, in 2D and in 3D. */
const SAFE_RATE = { flat: 0.23, solid: 0.14 };
const ROUNDING = 1e-9;
const DIFFUSION = ["DiffusionConstant", "GlobalDiffusionConstant"];
const DECAY = ["DecayConstant", "GlobalDecayConstant"];

type Scheme = Pick<Diffusion, "substeps" | "rates" | "decays" | "secretes"> & { readonly spacing: number };
type SchemeReader = (data: Section, rules: Rules) => Scheme;

/** Where the XML has both spellings, the one with Global holds. */
function constant(data: Section, [plain, global]: readonly string[]): number {
  return data.numberFrom([plain, global], data.written(global) ?? data.written(plain), 0, { min: 0 });
}

function placeOfRate(data: Section): Place {
  return (data.written(DIFFUSION[1]) ?? data.written(DIFFUSION[0]) ?? data).place;
}

/** The share of its concentration that a site loses by diffusion and decay: 2dD + κ in d dimensions. */
function largestLoss({ rates, decays }: Pick<Scheme, "rates" | "decays">, dimensions: number): number {
  return Math.max(...rates.map((rate, type) => 2 * dimensions * rate + decays[type]));
}

/** It takes as many substeps as D and κ need. */
const scalingScheme: SchemeReader = (data, rules) => {
  data.ignore("DeltaT", "DeltaX", "ExtraTimesPerMCS", "DoNotDiffuseTo", "DoNotDecayIn");
  const byType = (name: string, common: number): number[] =>
    data.byType(name, "CellType", rules.types).map((entry) => entry.entryNumber(name, common, { min: 0 }));
  const rates = byType("DiffusionCoefficient", constant(data, DIFFUSION));
  const decays = byType("DecayCoefficient", constant(data, DECAY));
  const dimensions = axesOf(rules.size).length;
  const safeRate = dimensions === 3 ? SAFE_RATE.solid : SAFE_RATE.flat;
  const usual = Math.ceil(Math.max(Math.max(...rates) / safeRate, ...decays));
  // CompuCell3D bounds diffusion and decay each alone, but together they may take more than a site has.
  const substeps = Math.max(usual, Math.ceil(largestLoss({ rates, decays }, dimensions) - ROUNDING));
  if (substeps > usual) {
    const change = `a step takes ${substeps} substeps, and not CompuCell3D's ${usual}`;
    data.warn(placeOfRate(data), `with so strong a decay ${change}, which would give negative concentrations`);
  }
  if (substeps > MAX_SUBSTEPS) {
    const problem = `the diffusion or decay constant needs ${substeps} substeps a step to be stable`;
    throw new InputError(placeOfRate(data), problem, `Lower it: the limit is ${MAX_SUBSTEPS}.`);
  }
  const shared = (value: number): number => value / (substeps || 1);
  return { substeps, rates: rates.map(shared), decays: decays.map(shared), secretes: "spread", spacing: 1 };
};

/** It takes the substeps that the XML asks for, each with the whole of DeltaT. */
const flexibleScheme: SchemeReader = (data, { types }) => {
  data.ignore("DiffusionCoefficient", "DecayCoefficient");
  const [time, spacing] = ["DeltaT", "DeltaX"].map((key) => data.number(key, 1, { positive: true }));
  const exceptIn = (key: string, value: number): number[] => {
    const listed = data.children(key).map((entry) => entry.typeIn(key, types));
    return types.map(({ name }, type) => (data.under(name).flagFrom(key, listed.includes(type)) ? 0 : value));
  };
  return {
    substeps: 1 + data.number("ExtraTimesPerMCS", 0, { whole: true, min: 0, max: MAX_SUBSTEPS }),
    rates: exceptIn("DoNotDiffuseTo", (constant(data, DIFFUSION) * time) / spacing ** 2),
    decays: exceptIn("DoNotDecayIn", constant(data, DECAY) * time),
    secretes: "first",
    spacing,
  };
};

/** In d dimensions a substep multiplies a checkerboard by 1 − κ − 4dD, which must not fall below −1. */
function checkStability(name: string, { rates, decays }: Scheme, data: Section, rules: Rules): void {
  const dimensions = axesOf(rules.size).length;
  const unstable = rates.findIndex((rate, type) => !(4 * dimensions * rate + decays[type] <= 2));
  if (unstable < 0) {
    if (largestLoss({ rates, decays }, dimensions) <= 1 + ROUNDING) return;
    const problem = `a substep takes more of ${name} from a site than it has, so concentrations may become negative`;
    data.warn(placeOfRate(data), `${problem}. Lower DeltaT, and raise ExtraTimesPerMCS to match`);
    return;
  }
  const [rate, decay] = [rates[unstable], decays[unstable]].map((value) => Number(value.toPrecision(4)));
  throw new InputError(
    placeOfRate(data),
    `the diffusion of ${name} is unstable: a substep has D = ${rate} and decay ${decay}, ` +
      `and ${4 * dimensions}·D + decay must not exceed 2`,
    "Lower DeltaT and raise ExtraTimesPerMCS to match, or use DiffusionSolverFE, which does so itself.",
  );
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

function readField(element: Section, rules: Rules, readScheme: SchemeReader): Diffusion {
  const inner = element.child("DiffusionData").written("FieldName");
  const { text: name, place } = element.written("Name") ?? inner ?? element.lacks("Name");
  if (!name || rules.fieldNames.includes(name)) {
    throw new InputError(place, `the field name ${quote(name)} is empty or taken`, "Give each field its own name.");
  }
  rules.fieldNames.push(name);
  const field = element.named(name);
  const data = field.child("DiffusionData");
  data.refuse("CouplingTerm", "AdditionalTerm", "UseBoxWatcher", "CallUserFuncs");
  const scheme = readScheme(data, rules);
  checkStability(name, scheme, data, rules);
  readStart(name, data.fixed(), rules);
  return {
    ...scheme,
    field: name,
    boundaries: readBoundaries(field.child("BoundaryConditions"), rules, scheme.spacing),
    secretion: readSecretion(field.child("SecretionData"), rules),
  };
}

function readSolver(section: Section, rules: Rules, readScheme: SchemeReader): void {
  section.refuse("FluctuationCompensator", "AutoscaleDiffusion", "ReadFromFile");
  const frequency = section.frequency();
  for (const element of section.children("DiffusionField")) {
    const diffusion = readField(element, rules, readScheme);
    rules.steppables.push({ frequency, run: (state) => stepField(state, diffusion) });
  }
}

export function readScalingSolver(section: Section, rules: Rules): void {
  readSolver(section, rules, scalingScheme);
}

export function readFlexibleSolver(section: Section, rules: Rules): void {
  readSolver(section, rules, flexibleScheme);
}

export function readFastSolver(section: Section, rules: Rules): void {
  if (rules.size[2] > 1) {
    const problem = "FastDiffusionSolver2DFE works only in the x-y plane";
    throw new InputError(section.place, problem, "Use FlexibleDiffusionSolverFE.");
  }
  for (const field of section.children("DiffusionField")) field.child("DiffusionData").refuse("DoNotDiffuseTo");
  readFlexibleSolver(section, rules);
}
