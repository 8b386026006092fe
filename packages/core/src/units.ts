// Molecular dynamics works in Å, fs, amu, kcal/mol, K and elementary charges. The conversion factors are OpenMD's,
// so that its inputs give its numbers; they differ from CODATA's in the sixth digit or later.

/** 1 kcal/mol in amu Å²/fs². A force in kcal/(mol Å) times this, over a mass in amu, is an acceleration in Å/fs². */
export const AMU_A2_PER_FS2_PER_KCAL = 4.184e-4;
export const KJ_PER_KCAL = 4.184;
export const FS_PER_PS = 1000;
/** Boltzmann's constant in kcal/(mol K). */
export const BOLTZMANN_KCAL = 1.9872156e-3;
/** 1 amu/(Å fs²) in atm. */
export const ATM_PER_AMU_PER_A_FS2 = 1.63882576e8;
/** 1 amu/Å³ in g/cm³. */
export const G_PER_CM3_PER_AMU_PER_A3 = 1.66053886;
/** 1 Å²/fs in cm²/s. */
export const CM2_PER_S_PER_A2_PER_FS = 0.1;
/** 1 poise in kcal fs/(mol Å³). */
export const KCAL_FS_PER_A3_PER_POISE = 1.439326479e4;
/** e²/(4π ε₀) in kcal Å/mol. */
export const COULOMB_KCAL_A = 332.0637778;
/** 1 e Å in Debye. */
export const DEBYE_PER_E_A = 4.80320471;
/** 1 eV in kcal/mol. */
export const KCAL_PER_EV = 23.0605423;
export const RADIANS_PER_DEGREE = Math.PI / 180;
/** In radians. Points that are each turned this much further spread evenly around an axis. */
export const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

/** The `units` of a molecular dump's header. */
export const MOLECULAR_UNITS: Readonly<Record<string, string>> = {
  length: "Å",
  time: "fs",
  mass: "amu",
  energy: "kcal/mol",
  charge: "e",
  temperature: "K",
  pressure: "atm",
};

/** A header's units: of each dimension, and of any stat or column by its name. */
export type Units = Readonly<Record<string, string>>;

/** What a frame's `time` is: a time in a known unit, a count of steps or of frames, or a number that nothing explains. */
export function timeKind({ time }: Units): "real" | "count" | "unknown" {
  if (time === undefined) return "unknown";
  return time === "step" || time === "frame" ? "count" : "real";
}

/** The unit that the header states for a column, or that follows from its dimensions. */
export function unitOf(units: Units, column: string): string | undefined {
  if (Object.hasOwn(units, column)) return units[column];
  const { length, time, energy } = units;
  const derived = new Map([
    ["position", length],
    ["velocity", length && time && `${length}/${time}`],
    ["force", length && energy && `${energy}/${length}`],
    ["torque", energy],
  ]);
  return derived.get(column);
}

const BOHR = 0.529177210903;
const KCAL_PER_JOULE = 6.02214076e23 / 4184;
const AMU_PER_GRAM = 6.02214076e23;
const CHARGES_PER_COULOMB = 1 / 1.602176634e-19;

/** Every unit that can be converted, in Å, fs, kcal/mol, amu or e. `atu` is the atomic unit of time. */
const SIZES: ReadonlyMap<string, number> = new Map(
  Object.entries({
    ...{ Å: 1, bohr: BOHR, nm: 10, µm: 1e4, mm: 1e7, cm: 1e8, m: 1e10 },
    ...{ fs: 1, atu: 2.4188843265857e-2, ps: 1e3, ns: 1e6, µs: 1e9, ms: 1e12, s: 1e15 },
    ...{ "kcal/mol": 1, eV: KCAL_PER_EV, hartree: 627.509474, J: KCAL_PER_JOULE, erg: 1e-7 * KCAL_PER_JOULE },
    ...{ fJ: 1e-15 * KCAL_PER_JOULE, zJ: 1e-21 * KCAL_PER_JOULE },
    ...{ amu: 1, ag: 1e-18 * AMU_PER_GRAM, pg: 1e-12 * AMU_PER_GRAM, g: AMU_PER_GRAM, kg: 1e3 * AMU_PER_GRAM },
    ...{ e: 1, pC: 1e-12 * CHARGES_PER_COULOMB, statC: CHARGES_PER_COULOMB / 2.99792458e9, C: CHARGES_PER_COULOMB },
  }),
);

/** One `unit`, or a quotient such as Å/ps, in the units of molecular dynamics. NaN for σ, τ, steps and the unknown. */
export function sizeOfUnit(unit = ""): number {
  const slash = unit.lastIndexOf("/");
  return (
    SIZES.get(unit) ?? (slash < 0 ? Number.NaN : sizeOfUnit(unit.slice(0, slash)) / sizeOfUnit(unit.slice(slash + 1)))
  );
}
