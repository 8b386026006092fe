// Sums over the whole selection: its dipole, its current, its displacement and its stress.
import { charge, domainOf, isMolecular, mass, type Snapshot, withoutDoubles } from "@simpipe/analysis";
import {
  ATM_PER_AMU_PER_A_FS2,
  add,
  atomsOf,
  DEBYE_PER_E_A,
  kindOf,
  option,
  RunError,
  scale,
  sizeOfUnit,
  sum,
  UsageError,
  type Vec3,
  vectorAt,
  velocitiesOf,
  warn,
} from "@simpipe/core";
import { type Curves, declareCorrelation, type Selections } from "../correlation.ts";
import { lagTable } from "../lag-table.ts";
import { pathsOf } from "../motion/motion.ts";
import { PATH_OPTIONS } from "../motion/options.ts";
import { summed } from "../observables/compose.ts";
import {
  atomsAround,
  CHARGES_REMEDY,
  molecularDipoles,
  onePerMolecule,
  requireCharges,
  sizeOfDipoleUnit,
} from "../observables/molecules.ts";
import { motionOf, overMolecules, paths } from "../observables/motion.ts";
import { inUnit } from "../openmd-files.ts";
import { atOrigin, change, dotProduct, squaredChange, vectorFrom } from "../products.ts";
import { productUnit, squaredUnit, velocityUnit } from "../units.ts";

const group = "Of the whole selection";
const UNWRAP = { unwrap: PATH_OPTIONS.unwrap };
const COULOMBS_PER_E = 1 / sizeOfUnit("C");
const METRES_PER_A = 1 / sizeOfUnit("m");
const SECONDS_PER_FS = 1 / sizeOfUnit("s");
const COULOMB_METRES_PER_DEBYE = (COULOMBS_PER_E * METRES_PER_A) / DEBYE_PER_E_A;

function volumeOf(snapshot: Snapshot): number {
  if (snapshot.frame.box) return domainOf(snapshot).volume;
  throw new RunError("a density needs a volume, and this trajectory has no box", "Give --box.");
}

/** Σ w v */
function weightedSum(vectors: Float64Array, weights: ArrayLike<number>): Vec3 {
  const total: [number, number, number] = [0, 0, 0];
  for (let k = 0; k < vectors.length; k++) total[k % 3] += weights[Math.floor(k / 3)] * vectors[k];
  return total;
}

function totalDipole(snapshot: Snapshot, selected: Int32Array): Float64Array {
  return summed(molecularDipoles).values(snapshot, onePerMolecule(snapshot.all, selected));
}

/** In `unit`, of which the trajectory's own is `size`; if that is not known, in its own. */
function converted(curves: Curves, size: number, unit: string, own: string | undefined): [Curves, string | undefined] {
  if (Number.isNaN(size)) return [curves, own];
  return [{ ...curves, means: curves.means.map((curve) => curve.map((value) => size * value)) }, unit];
}

export const sdcorr = declareCorrelation({
  name: "sdcorr",
  aliases: ["M"],
  extension: ".sysdipcorr",
  summary: "Autocorrelation of the total dipole",
  group,
  definition:
    "⟨M(0)·M(t)⟩, where M sums the dipoles of the selected molecules, each whole and about its centre of mass. What ions carry along is in --ddisp.",
  example: "water.ndjson --sdcorr",
  options: {},
  settle({ sele1 }, first) {
    const selected = first.select(sele1);
    if (selected.length === 0 || selected.some((index) => molecularDipoles.needs?.has(first, index))) return {};
    throw new RunError("none of the selected molecules has a dipole", CHARGES_REMEDY);
  },
  recipe: () => ({
    subjects: "system",
    observable: { width: 3, isCostly: true, values: totalDipole },
    product: { channels: [dotProduct(vectorFrom(0))] },
  }),
  table(plain) {
    const { charge, length } = plain.units;
    const size = (sizeOfDipoleUnit(plain.units) * DEBYE_PER_E_A) ** 2;
    const [curves, unit] = converted(plain, size, "D²", squaredUnit(productUnit(charge, length)));
    return lagTable("Autocorrelation of the total dipole", curves, [{ name: "sdcorr", label: "⟨M(0)·M(t)⟩", unit }]);
  },
  openmdFiles: {
    "": (table) => inUnit(table, "sdcorr", { from: "D²", to: "C² m²", factor: COULOMB_METRES_PER_DEBYE ** 2 }),
  },
});

function selectedAtoms({ sele1 }: Selections, first: Snapshot, flag: string): Int32Array {
  const atoms = atomsOf(first.all, first.select(sele1));
  requireCharges(first, atoms, flag);
  return atoms;
}

/** With more types than this, as in a protein, only the total is given. */
const MOST_TYPES = 12;

/** Σ q v / V of all the atoms, and then of each type. */
function currents(snapshot: Snapshot, selected: Int32Array, types: readonly string[]): Float64Array {
  const { all, frame } = snapshot;
  const atoms = atomsOf(all, selected);
  const volume = volumeOf(snapshot);
  const densities = charge.measure(snapshot, atoms).map((q) => q / volume);
  const velocity = velocitiesOf(all, frame, atoms);
  const ofTypes = types.map((type) => densities.map((q, n) => (kindOf(all, atoms[n]).name === type ? q : 0)));
  return Float64Array.from([densities, ...ofTypes].flatMap((weights) => weightedSum(velocity, weights)));
}

export const current = declareCorrelation({
  name: "current",
  extension: ".currentDensityCorr",
  summary: "Autocorrelation of the current density",
  group,
  definition:
    "⟨J(0)·J(t)⟩ with J = Σ q v / V, of all selected atoms and of each type by itself, if there are at most 12.",
  example: "salt-water.ndjson --current --sele1 'Na+ or Cl-'",
  options: {},
  settle(selections, first) {
    const atoms = selectedAtoms(selections, first, "--current");
    const types = [...new Set(Array.from(atoms, (index) => kindOf(first.all, index).name))];
    return { types: types.length > MOST_TYPES ? [] : types };
  },
  recipe: ({ types }) => ({
    subjects: "system",
    observable: {
      width: 3 * (types.length + 1),
      isCostly: true,
      values: (snapshot, indices) => currents(snapshot, indices, types),
    },
    product: { channels: ["", ...types].map((_, k) => dotProduct(vectorFrom(3 * k))) },
  }),
  table(plain, { types }) {
    const { charge, length } = plain.units;
    const velocity = velocityUnit(plain.units);
    const own = (sizeOfUnit(charge) * sizeOfUnit(velocity)) / sizeOfUnit(length) ** 3;
    const size = ((own * COULOMBS_PER_E) / (METRES_PER_A ** 2 * SECONDS_PER_FS)) ** 2;
    const [curves, unit] = converted(plain, size, "A²/m⁴", undefined);
    const headings = ["current", ...types.map((type) => `current_${type}`)].map((name) => ({ name, unit }));
    const table = lagTable("Autocorrelation of the current density", curves, headings);
    return { ...table, figure: { ordinate: "⟨J(0)·J(t)⟩" } };
  },
});

/** Σ Q R over the molecules, the whole dipole, and their difference; then the volume. */
function dipoleParts(snapshot: Snapshot, selected: Int32Array): Float64Array {
  const molecules = onePerMolecule(snapshot.all, selected);
  const lists = Array.from(molecules, (index) => atomsAround(snapshot.all, index));
  const charges = charge.measure(snapshot, Int32Array.from(lists.flat()));
  let next = 0;
  const net = lists.map((atoms) => sum(atoms.map(() => charges[next++])));
  const carried = weightedSum(overMolecules(paths, snapshot, molecules), net);
  const turning = vectorAt(totalDipole(snapshot, molecules), 0);
  return Float64Array.from([...carried, ...add(carried, turning), ...turning, volumeOf(snapshot)]);
}

export const ddisp = declareCorrelation({
  name: "ddisp",
  summary: "Mean square displacement of the total dipole, whose slope gives the conductivity",
  group,
  definition:
    "⟨|M(t) − M(0)|²⟩ / ⟨V⟩² over the selected molecules: of their net charges at their centres of mass (translation), of all their charges (total), and of the difference (rotation).",
  example: "salt-water.ndjson --ddisp",
  options: UNWRAP,
  settle: (selections, first) => ({ atoms: selectedAtoms(selections, first, "--ddisp").length }),
  recipe: () => ({
    subjects: "system",
    observable: { width: 10, reads: "paths", isCostly: true, values: dipoleParts },
    product: { channels: [...[0, 3, 6].map((first) => squaredChange(vectorFrom(first))), atOrigin(9)], relative: 9 },
    reduce: (means, { atZero: [, , , volume] }) => means.slice(0, 3).map((mean) => mean / volume ** 2),
  }),
  table(plain) {
    const own = sizeOfUnit(plain.units.charge) / sizeOfUnit(plain.units.length) ** 2;
    const [curves, unit] = converted(plain, ((own * COULOMBS_PER_E) / METRES_PER_A ** 2) ** 2, "C²/m⁴", undefined);
    const headings = ["translation", "total", "rotation"].map((name) => ({ name, unit }));
    return lagTable("Displacement of the total dipole", curves, headings);
  },
});

export const onsager = declareCorrelation({
  name: "onsager",
  summary: "Displacements of two species together, whose slopes give Onsager's coefficients",
  group,
  definition: "⟨ΔR₁·ΔR₁⟩, ⟨ΔR₁·ΔR₂⟩ and ⟨ΔR₂·ΔR₂⟩, where R₁ sums the positions of --sele1, and R₂ those of --sele2.",
  example: "salt-water.ndjson --onsager --sele1 Na+ --sele2 Cl-",
  options: PATH_OPTIONS,
  readsSele2: true,
  settle({ sele1, sele2 = sele1 }, first) {
    const empty = [sele1, sele2].findIndex((text) => first.select(text).length === 0);
    if (empty < 0) return {};
    throw new RunError(`--sele${empty + 1} is empty`, "Change it. simpipe info lists what can be selected.");
  },
  recipe(settings) {
    const { sele1, sele2 = sele1, centers } = settings;
    const total = summed(motionOf(paths, settings).observable);
    function values(snapshot: Snapshot): Float64Array {
      const [first, second] = [sele1, sele2].map((text) => {
        const selected = snapshot.select(text);
        return vectorAt(total.values(snapshot, centers ? onePerMolecule(snapshot.all, selected) : selected), 0);
      });
      return Float64Array.from([...first, ...second, ...add(first, second)]);
    }
    return {
      subjects: "system",
      observable: { width: 9, reads: "paths", values },
      product: { channels: [0, 3, 6].map((first) => squaredChange(vectorFrom(first))), relative: 9 },
      reduce: ([first, second, both]) => [first, (both - first - second) / 2, second],
    };
  },
  table(curves) {
    const headings = ["L11", "L12", "L22"].map((name) => ({ name, unit: squaredUnit(curves.units.length) }));
    return { ...lagTable("Collective displacements", curves, headings), figure: { ordinate: "⟨ΔRᵢ·ΔRⱼ⟩" } };
  },
});

const NINE = [0, 1, 2, 3, 4, 5, 6, 7, 8];
const DIAGONAL = [0, 4, 8];

/** Σ m r ⊗ v / V, by rows. */
function helfandMoment(snapshot: Snapshot, selected: Int32Array): number[] {
  const indices = withoutDoubles(snapshot.all, selected);
  const masses = mass.measure(snapshot, indices);
  if (masses.some(Number.isNaN)) throw new RunError("--stresscorr needs masses", "Give --topology with them.");
  const position = pathsOf(snapshot, indices);
  const velocity = velocitiesOf(snapshot.all, snapshot.frame, indices);
  return [0, 1, 2].flatMap((axis) => {
    const moments = masses.map((m, n) => m * position[3 * n + axis]);
    return scale(weightedSum(velocity, moments), 1 / volumeOf(snapshot));
  });
}

export const stresscorr = declareCorrelation({
  name: "stresscorr",
  extension: ".action",
  summary: "Mean square change of Helfand's moment of the stress",
  group,
  definition:
    "⟨(G(t) − G(0) − P t I)²⟩ for each element of G = Σ m r ⊗ v / V. P is --pressure, or the mean of the frames' own. G's rate of change is the pressure tensor only without periodic boundaries; with them, take the viscosity from the run's stats.",
  example: "argon.ndjson --stresscorr",
  options: { pressure: option.number("The mean pressure, where the frames have none", { unit: "atm" }), ...UNWRAP },
  settle({ pressure }, { header, frame }) {
    const isInAtm = isMolecular(header.units);
    if (pressure !== undefined && !isInAtm) {
      throw new UsageError("--pressure needs a trajectory in Å, fs and amu", "Leave it out.");
    }
    const hasPressure = pressure !== undefined || (isInAtm && frame.stats.pressure !== undefined);
    if (!hasPressure) warn("the frames have no pressure, so xx, yy and zz are NaN. Give --pressure.");
    return { hasPressure };
  },
  recipe: ({ pressure, hasPressure }) => ({
    subjects: "system",
    observable: {
      width: 10,
      reads: "paths",
      values(snapshot, indices) {
        const atm = hasPressure ? (pressure ?? snapshot.frame.stats.pressure) : 0;
        return Float64Array.from([...helfandMoment(snapshot, indices), atm / ATM_PER_AMU_PER_A_FS2]);
      },
    },
    product: { channels: [...NINE.map((k) => squaredChange([k])), ...DIAGONAL.map(change), atOrigin(9)], relative: 9 },
    reduce(means, { time, atZero }) {
      const pushed = hasPressure ? (atZero.at(-1) as number) * time : Number.NaN;
      const changes = means.slice(NINE.length);
      return NINE.map(
        (k) => means[k] + (DIAGONAL.includes(k) ? pushed * (pushed - 2 * changes[DIAGONAL.indexOf(k)]) : 0),
      );
    },
  }),
  table(curves) {
    const { mass, length, time } = curves.units;
    const unit = mass && length && time && `${mass}²/(${length} ${time})²`;
    const headings = NINE.map((k) => ({ name: "xyz"[Math.floor(k / 3)] + "xyz"[k % 3], unit }));
    return { ...lagTable("Helfand's moment of the stress", curves, headings), plotted: ["xy", "xz", "yz"] };
  },
});
