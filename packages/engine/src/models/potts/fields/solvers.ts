// The XML of the solvers that step from face to face. They differ in how they cut a step into substeps.
import { InputError } from "@simpipe/core";
import { axesOf } from "../grid.ts";
import type { Section } from "../input/section.ts";
import type { Rules } from "../rules.ts";
import { alternatingDiffuser } from "./alternating.ts";
import { readBoundaries } from "./boundaries.ts";
import {
  addSolver,
  type DeclaredField,
  declareFields,
  placeOfRate,
  readConstant,
  refuseHexagonal,
} from "./declaration.ts";
import { type Diffusion, stepField } from "./diffusion.ts";
import { readReaction, stepReactions } from "./reactions.ts";
import { readSecretion } from "./secretion.ts";

const MAX_SUBSTEPS = 1_000_000;
const ROUNDING = 1e-9;

interface Stencil {
  readonly faces: number;
  /** The largest D of a substep in DiffusionSolverFE. */
  readonly safeRate: number;
  /** A substep multiplies the roughest pattern by 1 − κ − roughness·D, which must not fall below −1. */
  readonly roughness: number;
  /** CompuCell3D's factor on D in FlexibleDiffusionSolverFE. */
  readonly factor: number;
}

type Scheme = Pick<Diffusion, "substeps" | "rates" | "decays" | "secretes"> & { readonly spacing: number };
type SchemeReader = (data: Section, rules: Rules) => Scheme;

function stencilOf({ size, hexagonal }: Rules): Stencil {
  const dimensions = axesOf(size).length;
  if (!hexagonal)
    return { faces: 2 * dimensions, safeRate: dimensions === 3 ? 0.14 : 0.23, roughness: 4 * dimensions, factor: 1 };
  if (dimensions === 3) return { faces: 12, safeRate: 0.08, roughness: 16, factor: 2 ** (-4 / 3) };
  return { faces: 6, safeRate: 0.16, roughness: 9, factor: 1 / Math.sqrt(3) };
}

/** The share of its concentration that a site loses by diffusion and decay. */
function largestLoss({ rates, decays }: Pick<Scheme, "rates" | "decays">, rules: Rules): number {
  return Math.max(...rates.map((rate, type) => stencilOf(rules).faces * rate + decays[type]));
}

/** The substeps that D and κ need, with those of a whole step. */
const unscaledScheme: SchemeReader = (data, rules) => {
  data.ignore("DeltaT", "DeltaX", "ExtraTimesPerMCS", "DoNotDiffuseTo", "DoNotDecayIn");
  const byType = (name: string, common: number): number[] =>
    data.byType(name, "CellType", rules.types).map((entry) => entry.entryNumber(name, common, { min: 0 }));
  const rates = byType("DiffusionCoefficient", readConstant(data, "Diffusion"));
  const decays = byType("DecayCoefficient", readConstant(data, "Decay"));
  const usual = Math.ceil(Math.max(Math.max(...rates) / stencilOf(rules).safeRate, ...decays));
  // CompuCell3D bounds diffusion and decay each alone, but together they may take more than a site has.
  const substeps = Math.max(usual, Math.ceil(largestLoss({ rates, decays }, rules) - ROUNDING));
  if (substeps > usual) {
    const change = `a step takes ${substeps} substeps, and not CompuCell3D's ${usual}`;
    data.warn(placeOfRate(data), `with so strong a decay ${change}, which would give negative concentrations`);
  }
  if (substeps > MAX_SUBSTEPS) {
    const problem = `the diffusion or decay constant needs ${substeps} substeps a step to be stable`;
    throw new InputError(placeOfRate(data), problem, `Lower it: the limit is ${MAX_SUBSTEPS}.`);
  }
  return { substeps, rates, decays, secretes: "spread", spacing: 1 };
};

function dividedInto(scheme: Scheme, substeps: number): Scheme {
  const shared = (value: number): number => value / (substeps || 1);
  return { ...scheme, substeps, rates: scheme.rates.map(shared), decays: scheme.decays.map(shared) };
}

/** It takes the substeps that the XML asks for, each with the whole of DeltaT. */
const flexibleScheme: SchemeReader = (data, rules) => {
  const { types } = rules;
  data.ignore("DiffusionCoefficient", "DecayCoefficient");
  const [time, spacing] = ["DeltaT", "DeltaX"].map((key) => data.number(key, 1, { positive: true }));
  const exceptIn = (key: string, value: number): number[] => {
    const listed = data.children(key).map((entry) => entry.typeIn(key, types));
    return types.map(({ name }, type) => (data.under(name).flagFrom(key, listed.includes(type)) ? 0 : value));
  };
  return {
    substeps: 1 + data.number("ExtraTimesPerMCS", 0, { whole: true, min: 0, max: MAX_SUBSTEPS }),
    rates: exceptIn(
      "DoNotDiffuseTo",
      (stencilOf(rules).factor * readConstant(data, "Diffusion") * time) / spacing ** 2,
    ),
    decays: exceptIn("DoNotDecayIn", readConstant(data, "Decay") * time),
    secretes: "first",
    spacing,
  };
};

function checkStability(name: string, { rates, decays }: Scheme, data: Section, rules: Rules): void {
  const { roughness } = stencilOf(rules);
  const unstable = rates.findIndex((rate, type) => !(roughness * rate + decays[type] <= 2));
  if (unstable < 0) {
    if (largestLoss({ rates, decays }, rules) <= 1 + ROUNDING) return;
    const problem = `a substep takes more of ${name} from a site than it has, so concentrations may become negative`;
    data.warn(placeOfRate(data), `${problem}. Lower DeltaT, and raise ExtraTimesPerMCS to match`);
    return;
  }
  const [rate, decay] = [rates[unstable], decays[unstable]].map((value) => Number(value.toPrecision(4)));
  throw new InputError(
    placeOfRate(data),
    `the diffusion of ${name} is unstable: a substep has D = ${rate} and decay ${decay}, ` +
      `and ${roughness}·D + decay must not exceed 2`,
    "Lower DeltaT and raise ExtraTimesPerMCS to match, or use DiffusionSolverFE, which does so itself.",
  );
}

function diffusionOf({ name, field, data }: DeclaredField, scheme: Scheme, rules: Rules): Diffusion {
  field.ignore("ManageSecretionInPython");
  const isBoxed = data.fixed().flag("UseBoxWatcher");
  if (isBoxed && !rules.modules.has("BoxWatcher")) {
    throw new InputError(data.place, "UseBoxWatcher has no box", 'Add <Steppable Type="BoxWatcher"/>.');
  }
  return {
    ...scheme,
    field: name,
    isBoxed,
    boundaries: readBoundaries(field.child("BoundaryConditions"), rules, scheme.spacing),
    secretion: readSecretion(field.child("SecretionData"), rules),
  };
}

function readSolver(section: Section, rules: Rules, readScheme: SchemeReader): void {
  const fields = declareFields(section, rules);
  const diffusions = fields.map((field) => {
    field.data.refuse("AdditionalTerm");
    const scheme = readScheme(field.data, rules);
    checkStability(field.name, scheme, field.data, rules);
    return diffusionOf(field, scheme, rules);
  });
  addSolver(section, rules, fields, (state) => {
    for (const diffusion of diffusions) stepField(state, diffusion);
  });
}

export function readScalingSolver(section: Section, rules: Rules): void {
  readSolver(section, rules, (data) => {
    const scheme = unscaledScheme(data, rules);
    return dividedInto(scheme, scheme.substeps);
  });
}

export function readFlexibleSolver(section: Section, rules: Rules): void {
  readSolver(section, rules, flexibleScheme);
}

export function readFastSolver(section: Section, rules: Rules): void {
  refuseHexagonal(section, rules);
  if (rules.size[2] > 1) {
    const problem = "FastDiffusionSolver2DFE works only in the x-y plane";
    throw new InputError(section.place, problem, "Use FlexibleDiffusionSolverFE.");
  }
  for (const field of section.children("DiffusionField")) field.child("DiffusionData").refuse("DoNotDiffuseTo");
  readFlexibleSolver(section, rules);
}

/** It is stable for any D. */
export function readAlternatingSolver(section: Section, rules: Rules): void {
  refuseHexagonal(section, rules);
  const fields = declareFields(section, rules);
  const diffusions = fields.map((field) => {
    field.field.refuse("BoundaryConditions");
    const scheme = flexibleScheme(field.data, rules);
    checkStability(field.name, { ...scheme, rates: scheme.rates.map(() => 0) }, field.data, rules);
    return diffusionOf(field, scheme, rules);
  });
  addSolver(section, rules, fields, (state) => {
    for (const diffusion of diffusions) stepField(state, diffusion, alternatingDiffuser);
  });
}

/** All its fields take the substeps of the one that needs most. */
export function readReactionSolver(section: Section, rules: Rules): void {
  section.ignore("DeltaT", "DeltaX", "ExtraTimesPerMCS");
  const fields = declareFields(section, rules);
  const schemes = fields.map(({ data }) => unscaledScheme(data, rules));
  const substeps = Math.max(1, ...schemes.map((scheme) => scheme.substeps));
  const reactions = fields.map((field, i) => ({
    ...diffusionOf(field, dividedInto(schemes[i], substeps), rules),
    ...readReaction(field.data, fields),
  }));
  addSolver(section, rules, fields, (state) => stepReactions(state, reactions, substeps));
}

/** The OpenCL solver is implicit, and has a DeltaT and a DeltaX, which its plain counterpart lacks. */
export function readImplicitReactionSolver(section: Section, rules: Rules): void {
  const data = section.children("DiffusionField").map((field) => field.child("DiffusionData"));
  for (const part of [section, ...data]) part.refuse("DeltaT", "DeltaX");
  readReactionSolver(section, rules);
}
