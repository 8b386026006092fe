import {
  describePlace,
  fromEulerAngles,
  InputError,
  knownName,
  parseNumber,
  quote,
  RADIANS_PER_DEGREE,
  rotate,
  suggest,
  UNIT_VECTORS,
  type Vec3,
  vectorAt,
  warn,
} from "@simpipe/core";
import { readEam } from "./eam.ts";
import { readFluctuatingCharge } from "./fluctuating-charges.ts";
import { namedNumbers, type Row, type Scalings } from "./sections.ts";
import type { AtomProperties, ForceFieldAtomType } from "./types.ts";

type Properties = Partial<AtomProperties>;
type PropertyReader = (row: Row, scalings: Scalings) => Properties;

/** Finding a torsion takes the fourth power of this. Published force fields use three or four. */
const MOST_BASE_TYPES = 16;
const STICKY = "w0 v0:energy v0p:energy rl:length ru:length rlp:length rup:length";
const GAY_BERNE = "d:length l:length epsX:energy epsS:energy epsE:energy dw";

function vectorIn(row: Row, first: number, layout: string, scalings: Scalings): Vec3 {
  return vectorAt(Object.values(namedNumbers(row, first, layout, scalings)), 0);
}

/** The Euler angles turn the multipole's principal axes eₖ into the body frame: μ = μ e₃ and Q = Σ Qₖ eₖ ⊗ eₖ. */
function readMultipole(row: Row, scalings: Scalings): Properties {
  const kind = knownName(row.words[1] ?? "", ["d", "q", "dq", "s", "sq"], "kind of multipole", row.place);
  if (kind.startsWith("s")) return lacking("a split dipole")(row, scalings);
  const [phi, theta, psi] = vectorIn(row, 2, "phi theta psi", scalings).map((angle) => angle * RADIANS_PER_DEGREE);
  const frame = fromEulerAngles(phi, theta, psi);
  const dipole = kind === "q" ? undefined : rotate(frame, [0, 0, namedNumbers(row, 5, "dipole", scalings).dipole]);
  if (kind === "d") return { dipole, quadrupole: undefined };
  const moments = vectorIn(row, dipole ? 6 : 5, "Qxx Qyy Qzz", scalings);
  const axes = UNIT_VECTORS.map((axis) => rotate(frame, axis));
  const element = (i: number, j: number): number => axes.reduce((sum, e, k) => sum + moments[k] * e[i] * e[j], 0);
  return { dipole, quadrupole: [0, 1, 2].flatMap((i) => [0, 1, 2].map((j) => element(i, j))) };
}

/** CHARMM's tables give ε a minus sign, with which the mixing rules have no value. */
function readLennardJones(row: Row, scalings: Scalings): Properties {
  const lennardJones = namedNumbers<"epsilon" | "sigma">(row, 1, "epsilon:energy sigma:length", scalings);
  if (lennardJones.epsilon >= 0 && lennardJones.sigma >= 0) return { lennardJones };
  throw new InputError(row.place, `${row.words[0]} has a negative epsilon or sigma`, "Write both without a sign.");
}

function lacking(feature: string): PropertyReader {
  return ({ place }) => ({ unsupported: { feature, place } });
}

/** What a line of each section says about the atom type that starts it. */
export const PROPERTY_SECTIONS: Readonly<Record<string, PropertyReader>> = {
  DirectionalAtomTypes: (row, scalings) => ({ inertia: vectorIn(row, 1, "Ixx Iyy Izz", scalings) }),
  LennardJonesAtomTypes: readLennardJones,
  ChargeAtomTypes: (row, scalings) => namedNumbers<"charge">(row, 1, "charge:charge", scalings),
  MultipoleAtomTypes: readMultipole,
  GayBerneAtomTypes: (row, scalings) => ({ gayBerne: namedNumbers(row, 1, GAY_BERNE, scalings) }),
  EAMAtomTypes: (row, scalings) => ({ eam: readEam(row, scalings) }),
  SCAtomTypes: (row, scalings) => ({
    suttonChen: namedNumbers(row, 1, "epsilon:metallic c m n alpha:length", scalings),
  }),
  StickyAtomTypes: (row, scalings) => ({ sticky: namedNumbers(row, 1, STICKY, scalings), stickyPower: undefined }),
  StickyPowerAtomTypes: (row, scalings) => ({ stickyPower: namedNumbers(row, 1, STICKY, scalings), sticky: undefined }),
  FluctuatingChargeAtomTypes: (row, scalings) => ({ fluctuatingCharge: readFluctuatingCharge(row, scalings) }),
  PolarizableAtomTypes: lacking("a polarizability"),
  ShapeAtomTypes: lacking("a spherical-harmonic shape"),
  // OpenMD reads UFF's generating parameters, but no force follows from them.
  UFFAtomTypes: () => ({}),
};

function massIn({ words, place }: Row, at: number): number {
  const mass = parseNumber(words[at], place, `the mass of ${words[0]}`);
  if (mass >= 0) return mass;
  throw new InputError(place, `the mass of ${words[0]} is ${mass}`, "It must be at least 0 (in amu).");
}

interface Declaration {
  readonly base?: string;
  readonly place: Row["place"];
  readonly own: Properties;
}

export function readAtomTypes(section: (name: string) => Row[], scalings: Scalings): ForceFieldAtomType[] {
  const declared = new Map<string, Declaration>();
  const find = (name: string, { place }: Row): Declaration => {
    const declaration = declared.get(name);
    if (declaration) return declaration;
    const remedy = `Declare it first, in BaseAtomTypes or AtomTypes. ${suggest(name, declared.keys())}`;
    throw new InputError(place, `unknown atom type ${quote(name)}`, remedy);
  };
  for (const row of section("BaseAtomTypes")) {
    declared.set(row.words[0], { place: row.place, own: { mass: massIn(row, 1) } });
  }
  for (const row of section("AtomTypes")) {
    const [name, base = "", mass] = row.words;
    find(base, row);
    if (!declared.has(name)) declared.set(name, { base, place: row.place, own: {} });
    if (mass !== undefined) Object.assign(find(name, row).own, { mass: massIn(row, 2) });
  }
  for (const [name, read] of Object.entries(PROPERTY_SECTIONS)) {
    for (const row of section(name)) {
      const [type] = row.words;
      if (declared.has(type)) Object.assign(find(type, row).own, read(row, scalings));
      else
        warn(`${describePlace(row.place)}: the atom type ${quote(type)} is not declared, so this line has no effect.`);
    }
  }
  // A base type was declared before those that derive from it, and so is resolved first.
  const resolved = new Map<string, ForceFieldAtomType>();
  for (const [name, { base, place, own }] of declared) {
    const parent = base === undefined ? undefined : resolved.get(base);
    const baseTypes = parent ? [parent.name, ...parent.baseTypes] : [];
    if (baseTypes.length > MOST_BASE_TYPES) {
      throw new InputError(place, `${quote(name)} has over ${MOST_BASE_TYPES} base types`, "Shorten the chain.");
    }
    const neutral = own.fluctuatingCharge && { charge: 0 };
    resolved.set(name, { mass: 0, ...neutral, ...parent, ...own, name, baseTypes, place });
  }
  return [...resolved.values()];
}
