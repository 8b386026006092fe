// The functions of a topology's sections, by the numbers that GROMACS's reference manual gives them.
import { InputError, type Place } from "@simpipe/core";

export interface Form {
  /** Absent: no row has this form itself. */
  readonly section?: string;
  readonly functions?: readonly number[];
  readonly atoms: number;
  readonly parameters: number;
  /** How many more a row may have, for the other end of a free-energy path. */
  readonly ofStateB?: number;
  /** It counts towards nrexcl. */
  readonly isChemical?: boolean;
}

function bond(number: number, parameters: number, ofStateB: number, isChemical = true): Form {
  return { section: "bonds", functions: [number], atoms: 2, parameters, ofStateB, isChemical };
}

function form(section: string, functions: readonly number[], atoms: number, parameters: number, ofStateB = 0): Form {
  return { section, functions, atoms, parameters, ofStateB };
}

export const FORMS = {
  bond: bond(1, 2, 2),
  g96Bond: bond(2, 2, 2),
  morseBond: bond(3, 3, 3),
  cubicBond: bond(4, 3, 0),
  connection: bond(5, 0, 0),
  spring: bond(6, 2, 2, false),
  /** Resolved, its parameters are C6, C12 and the product of the charges, all scaled. */
  pair: form("pairs", [1], 2, 2, 2),
  pairWithCharges: form("pairs", [2], 2, 5),
  angle: form("angles", [1], 3, 2, 2),
  g96Angle: form("angles", [2], 3, 2, 2),
  ureyBradley: form("angles", [5], 3, 4, 4),
  quarticAngle: form("angles", [6], 3, 6),
  restrictedAngle: form("angles", [10], 3, 2, 2),
  proper: form("dihedrals", [1, 9], 4, 3, 3),
  improper: form("dihedrals", [2], 4, 2, 2),
  ryckaertBellemans: form("dihedrals", [3], 4, 6, 6),
  periodicImproper: form("dihedrals", [4], 4, 3, 3),
  fourier: form("dihedrals", [5], 4, 4, 4),
  restrictedDihedral: form("dihedrals", [10], 4, 2, 2),
  /** Resolved, its parameter is the index of its map. */
  cmap: form("cmap", [1], 5, 0),
  constraint: { ...form("constraints", [1], 2, 1, 1), isChemical: true },
  looseConstraint: form("constraints", [2], 2, 1, 1),
  settle: form("settles", [1], 1, 2),
  exclusion: { atoms: 2, parameters: 0 },
  positionRestraint: form("position_restraints", [1], 1, 3, 3),
  flatBottomedRestraint: form("position_restraints", [2], 1, 3),
  dihedralRestraint: form("dihedral_restraints", [1], 4, 3, 3),
  site1: form("virtual_sites1", [1], 2, 0),
  site2: form("virtual_sites2", [1], 3, 1),
  site2fd: form("virtual_sites2", [2], 3, 1),
  site3: form("virtual_sites3", [1], 4, 2),
  site3fd: form("virtual_sites3", [2], 4, 2),
  site3fad: form("virtual_sites3", [3, -3], 4, 2),
  site3out: form("virtual_sites3", [4, -4], 4, 3),
  site4fdn: form("virtual_sites4", [2], 5, 3),
  /** A site, one of its parents, and that parent's weight. */
  siteN: { atoms: 2, parameters: 1 },
} as const satisfies Record<string, Form>;

export type FormName = keyof typeof FORMS;

export const FORM_NAMES = Object.keys(FORMS) as FormName[];

export function formOf(name: FormName): Form {
  return FORMS[name];
}

/** By section, or by section and function. */
const LACKING: Readonly<Record<string, string>> = {
  "bonds 7": "FENE bonds",
  "bonds 8": "tabulated bonds",
  "bonds 9": "tabulated bonds",
  "bonds 10": "flat-bottomed distance restraints",
  "angles 3": "bond-bond cross terms",
  "angles 4": "bond-angle cross terms",
  "angles 8": "tabulated angles",
  "angles 9": "linear angles",
  "dihedrals 8": "tabulated dihedrals",
  "dihedrals 11": "combined bending and torsion",
  "virtual_sites4 1": "the old virtual site of four atoms",
  pairs_nb: "pairs of decoupled molecules",
  distance_restraints: "NMR distance restraints",
  orientation_restraints: "orientation restraints",
  angle_restraints: "angle restraints",
  angle_restraints_z: "angle restraints",
  polarization: "polarizable shells",
  water_polarization: "polarizable shells",
  thole_polarization: "polarizable shells",
};

const BY_FUNCTION = new Map(
  FORM_NAMES.flatMap((name) =>
    (formOf(name).functions ?? []).map((number) => [`${formOf(name).section} ${number}`, name]),
  ),
);

export function findForm(section: string, number: number): FormName | undefined {
  return BY_FUNCTION.get(`${section} ${number}`);
}

export function atomsInSection(section: string): number | undefined {
  return FORM_NAMES.map(formOf).find((each) => each.section === section)?.atoms;
}

/** For a section or a function that has no form. */
export function refusalOfForm(place: Place, section: string, number?: number): InputError {
  const given = number === undefined ? `[ ${section} ]` : `function ${number} of [ ${section} ]`;
  const feature = LACKING[`${section} ${number}`] ?? LACKING[section];
  if (feature)
    return new InputError(place, `${given} asks for ${feature}, which simpipe does not have`, "Use GROMACS.");
  const known = FORM_NAMES.map(formOf).flatMap((each) => (each.section === section ? (each.functions ?? []) : []));
  return new InputError(
    place,
    `there is no ${given}`,
    `The functions are ${known.join(", ")}. Check the row's columns.`,
  );
}
