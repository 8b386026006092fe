// ReactionDiffusionSolverFVM: dcᵢ/dt = Σ (the flux through each face) + M·cᵢ + R + secretion, by forward Euler.
// M and R are expressions in the fields. As in CompuCell3D, a concentration that would fall below 0 becomes 0.
import { InputError, type Place } from "@simpipe/core";
import { type Expression, parseExpression } from "@simpipe/io";
import type { Section } from "../input/section.ts";
import { readPairNumbers } from "../modules/contact.ts";
import type { PottsState, Rules } from "../rules.ts";
import { type Boundaries, latticeBoundaries, readBoundaries } from "./boundaries.ts";
import {
  addSolver,
  type DeclaredField,
  declareFields,
  placeOfRate,
  readConstant,
  refuseHexagonal,
} from "./declaration.ts";
import { readSecretion, type Secretion } from "./secretion.ts";

const MAX_SUBSTEPS = 1_000_000;
/** CompuCell3D's margin on the largest stable substep. */
const SAFETY = 1.001;

/** The flux from an owner of type a to one of type b is P·(bias[a][b]·cₐ − bias[b][a]·c_b). */
interface Membranes {
  readonly permeabilities: readonly (readonly number[])[];
  readonly biases: readonly (readonly number[])[];
}

interface Species {
  readonly name: string;
  readonly place: Place;
  /** Where D stands among a cell's values. */
  readonly diffusivity: number;
  readonly membranes: Membranes | undefined;
  readonly boundaries: Boundaries;
  readonly secretion: Secretion | undefined;
  readonly multiplier: Expression | undefined;
  readonly independent: Expression | undefined;
}

interface Solver {
  readonly species: readonly Species[];
  readonly duration: number;
  readonly spacing: readonly number[];
  readonly choosesSubsteps: boolean;
}

/** Writes dc/dt, and returns the largest sum of the sizes of a site's coefficients, which bounds a stable substep. */
function findRates({ lattice, fields }: PottsState, solver: Solver, species: Species, out: Float64Array): number {
  const { grid, owners, cells, rules } = lattice;
  const { membranes, boundaries, secretion, multiplier, independent } = species;
  const { values } = fields.named(species.name);
  const inputs = solver.species.map(({ name }) => fields.named(name).values);
  const here = new Float64Array(inputs.length);
  const diffusivityAt = (site: number): number =>
    cells.values[owners[site] * rules.cellValues.length + species.diffusivity];
  let stiffest = 0;
  grid.forEachSite((site) => {
    const type = cells.types[owners[site]];
    const own = diffusivityAt(site);
    for (let i = 0; i < inputs.length; i++) here[i] = inputs[i][site];
    // dc/dt = diagonal·c + rest
    let diagonal = multiplier?.(here) ?? 0;
    let rest = independent?.(here) ?? 0;
    let coupling = 0;
    for (const axis of grid.axes) {
      const length = solver.spacing[axis];
      const boundary = boundaries[axis];
      for (let side = 0; side < 2; side++) {
        const step = 2 * side - 1;
        const isBeyond = grid.coordinate(site, axis) === side * (grid.size[axis] - 1);
        if (isBeyond && boundary !== "periodic") {
          // A fixed value lies on the face, half a site away. ConstantDerivative gives the flux outward over D, at both ends.
          const { kept, added } = boundary[side];
          if (kept === 0) diagonal -= (2 * own) / length ** 2;
          rest += kept === 0 ? (2 * own * added) / length ** 2 : (-own * step * added) / length;
          continue;
        }
        const other = site + step * grid.stride[axis] * (isBeyond ? 1 - grid.size[axis] : 1);
        const theirs = diffusivityAt(other);
        let outward = own * theirs === 0 ? 0 : (2 * own * theirs) / (own + theirs) / length ** 2;
        let inward = outward;
        if (membranes && owners[other] !== owners[site]) {
          const otherType = cells.types[owners[other]];
          const rate = membranes.permeabilities[type][otherType] / length;
          outward = rate * membranes.biases[type][otherType];
          inward = rate * membranes.biases[otherType][type];
        }
        diagonal -= outward;
        rest += inward * values[other];
        coupling += Math.abs(inward);
      }
    }
    const source = secretion?.byType[type];
    if (source) rest += source.rate - Math.min(source.maxUptake, source.relativeUptake * values[site]);
    out[site] = diagonal * values[site] + rest;
    stiffest = Math.max(stiffest, Math.abs(diagonal) + (solver.choosesSubsteps ? SAFETY : 1) * coupling);
  });
  return stiffest;
}

function fixConcentrations(
  { lattice: { grid, owners, cells }, fields }: PottsState,
  { name, secretion }: Species,
): void {
  if (!secretion) return;
  const { values } = fields.named(name);
  grid.forEachSite((site) => {
    const { fixed } = secretion.byType[cells.types[owners[site]]];
    if (!Number.isNaN(fixed)) values[site] = fixed;
  });
}

function step(state: PottsState, solver: Solver): void {
  const { species, duration, choosesSubsteps } = solver;
  const rates = species.map(({ name }) => state.fields.scratch(`rate of ${name}`));
  for (let left = duration; left > 0; ) {
    for (const each of species) fixConcentrations(state, each);
    const bounds = species.map((each, i) => findRates(state, solver, each, rates[i]));
    const unstable =
      species[bounds.findIndex((bound) => !(bound * duration <= (choosesSubsteps ? MAX_SUBSTEPS : 2 + 1e-9)))];
    if (unstable) {
      const remedy = choosesSubsteps ? "Lower DeltaT or the rates." : "Add <AutoTimeSubStep/>, or lower DeltaT.";
      throw new InputError(unstable.place, `${unstable.name} is unstable at step ${state.step}`, remedy);
    }
    const time = choosesSubsteps ? Math.min(left, 1 / Math.max(0, ...bounds)) : left;
    for (const [i, { name, place }] of species.entries()) {
      const field = state.fields.named(name);
      const { values } = field;
      state.lattice.grid.forEachSite((site) => {
        values[site] = Math.max(0, values[site] + time * rates[i][site]);
      });
      if (!Number.isFinite(field.total()))
        throw new InputError(place, `${name} is no longer finite at step ${state.step}`, "Slow the reactions.");
    }
    left -= time;
  }
}

function readMembranes(data: Section, rules: Rules): Membranes | undefined {
  if (!data.flag("SimplePermInt")) {
    data.ignore("PermIntCoefficient", "PermIntBias");
    return undefined;
  }
  const { types } = rules;
  const biases = types.map(() => types.map(() => 1));
  for (const entry of data.children("PermIntBias")) {
    const [a, b] = ["Type1", "Type2"].map((key) => entry.typeIn(key, types));
    biases[a][b] = entry.under(types[a].name).under(types[b].name).requiredNumber("PermIntBias");
  }
  return { permeabilities: readPairNumbers(data.under("PermIntCoefficient"), "PermIntCoefficient", rules), biases };
}

/** Each cell may have a D of its own. Returns where it stands among a cell's values. */
function readDiffusivity({ name, data }: DeclaredField, { types, cellValues }: Rules): number {
  const common = readConstant(data, "Diffusion");
  const isByType = data.flag("DiffusivityByType");
  if (!isByType) data.ignore("DiffusionCoefficient");
  const byType = isByType
    ? data
        .byType("DiffusionCoefficient", "CellType", types)
        .map((entry) => entry.entryNumber("DiffusionCoefficient", common, { min: 0 }))
    : types.map(() => common);
  return cellValues.push({ name: `${name}.DiffusionCoefficient`, byType }) - 1;
}

function readSpecies(declared: DeclaredField, symbols: readonly string[], rules: Rules): Species {
  const { name, field, data } = declared;
  field.ignore("ManageSecretionInPython");
  data.refuse("DiffusivityFieldInMedium", "DiffusivityFieldEverywhere");
  const sumOf = (key: string): Expression | undefined => {
    const terms = field
      .child("ReactionData")
      .children(key)
      .map((entry) => parseExpression(entry.label(key).text, entry.place, symbols));
    return terms.length ? (values) => terms.reduce((sum, term) => sum + term(values), 0) : undefined;
  };
  const conditions = field.child("BoundaryConditions");
  const listed = conditions.children("Plane").map((plane) => plane.label("Axis").text.toLowerCase());
  // Here an axis that is left out follows the cells' boundaries.
  const usual = latticeBoundaries(rules);
  const boundaries = readBoundaries(conditions, rules, 1).map((given, axis) =>
    listed.includes("xyz"[axis]) ? given : usual[axis],
  );
  field.child("SecretionData").refuse("SecretionOnContact");
  return {
    name,
    place: placeOfRate(data),
    diffusivity: readDiffusivity(declared, rules),
    membranes: readMembranes(data, rules),
    boundaries,
    secretion: readSecretion(field.child("SecretionData"), rules),
    multiplier: sumOf("ExpressionMult"),
    independent: sumOf("ExpressionIndep"),
  };
}

export function readFiniteVolumeSolver(section: Section, rules: Rules): void {
  refuseHexagonal(section, rules);
  section.ignore("SimpleMassConservation");
  // It only names the unit of all the rates.
  section.child("DeltaT").written("unit");
  const fields = declareFields(section, rules);
  const symbols = fields.map(
    ({ name, field }) => field.child("ReactionData").written("ExpressionSymbol")?.text || `${name}ExpSym`,
  );
  const width = section.number("DeltaX", 1, { positive: true });
  const solver: Solver = {
    species: fields.map((field) => readSpecies(field, symbols, rules)),
    duration: section.number("DeltaT", 1, { positive: true }),
    spacing: [width, ...["DeltaY", "DeltaZ"].map((key) => section.number(key, width, { positive: true }))],
    choosesSubsteps: section.flag("AutoTimeSubStep"),
  };
  addSolver(section, rules, fields, (state) => step(state, solver));
}
