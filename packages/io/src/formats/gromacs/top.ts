// GROMACS's topology, as the rows of its sections. They stay words, since most of a force field is never needed.
import { InputError, type Place, parseInteger, quote, suggest } from "@simpipe/core";
import { plainName } from "./mdp.ts";
import { type Preprocessing, preprocess } from "./preprocess.ts";

const FORCE_FIELD_SECTIONS = [
  ...["defaults", "atomtypes", "bondtypes", "constrainttypes", "pairtypes", "angletypes", "dihedraltypes"],
  ...["nonbond_params", "cmaptypes", "implicit_genborn_params", "implicit_surface_params"],
];
const MOLECULE_SECTIONS = [
  ...["atoms", "bonds", "pairs", "pairs_nb", "angles", "dihedrals", "cmap", "exclusions", "constraints", "settles"],
  ...["virtual_sites1", "virtual_sites2", "virtual_sites3", "virtual_sites4", "virtual_sitesn"],
  ...["position_restraints", "distance_restraints", "dihedral_restraints", "orientation_restraints"],
  ...["angle_restraints", "angle_restraints_z", "polarization", "water_polarization", "thole_polarization"],
];
const SECTIONS = [
  ...FORCE_FIELD_SECTIONS,
  ...MOLECULE_SECTIONS,
  ...["moleculetype", "system", "molecules", "intermolecular_interactions"],
];

export class TopRow {
  readonly place: Place;
  private readonly text: string;
  private split?: readonly string[];

  constructor(text: string, place: Place) {
    this.text = text;
    this.place = place;
  }

  get words(): readonly string[] {
    this.split ??= this.text.split(/\s+/);
    return this.split;
  }

  /** Without the cost of the others. */
  get firstWord(): string {
    const end = this.text.search(/\s/);
    return end < 0 ? this.text : this.text.slice(0, end);
  }
}

/** A section as it stands in the file. A molecule may have several of one name. */
export interface TopSection {
  readonly name: string;
  readonly rows: TopRow[];
  /** Whether each of the macros that were asked for is defined at its heading. */
  readonly defined: ReadonlySet<string>;
}

export interface TopMolecule {
  readonly name: string;
  readonly place: Place;
  /** Atoms that are this many bonds apart, or fewer, are excluded from each other. */
  readonly nrexcl: number;
  readonly sections: TopSection[];
}

export interface TopFile {
  readonly file: string;
  /** The rows of the force field, by their section's name. */
  readonly forceField: ReadonlyMap<string, readonly TopRow[]>;
  readonly moleculeTypes: readonly TopMolecule[];
  /** The rows of [ molecules ]. */
  readonly molecules: readonly TopRow[];
  /** The sections after [ intermolecular_interactions ]. */
  readonly intermolecular: readonly TopSection[];
}

function sectionName(line: string, place: Place): string {
  const given = /^\[([^\]]*)\]/.exec(line)?.[1].trim();
  if (given === undefined) throw new InputError(place, "this heading is not closed", "End it with ].");
  // Virtual sites were once called dummies.
  const plain = plainName(given).replace(/^dummies/, "virtualsites");
  const name = SECTIONS.find((each) => plainName(each) === plain);
  if (name !== undefined) return name;
  throw new InputError(place, `unknown section ${quote(given)}`, suggest(given, SECTIONS));
}

/** `watched` names the macros whose presence each section is to note. */
export function parseTop(text: string, file: string, state: Preprocessing, watched: readonly string[] = []): TopFile {
  const forceField = new Map(FORCE_FIELD_SECTIONS.map((name): [string, TopRow[]] => [name, []]));
  const moleculeTypes: TopMolecule[] = [];
  const molecules: TopRow[] = [];
  const intermolecular: TopSection[] = [];
  /** Of the molecule that is being defined. */
  let sections: TopSection[] | undefined;
  let current: string | undefined;
  let rows: TopRow[] = [];

  function openSection(name: string, place: Place): void {
    current = name;
    rows = name === "molecules" ? molecules : (forceField.get(name) ?? []);
    if (name === "moleculetype" || name === "system" || name === "molecules") sections = undefined;
    if (name === "intermolecular_interactions") sections = intermolecular;
    if (!MOLECULE_SECTIONS.includes(name)) return;
    if (!sections)
      throw new InputError(place, `[ ${name} ] is in no molecule`, "Put it after a [ moleculetype ] and its name.");
    sections.push({ name, rows, defined: new Set(watched.filter((macro) => state.macros.has(macro))) });
  }

  function openMolecule({ words: [name, nrexcl], place }: TopRow): void {
    if (sections)
      throw new InputError(place, "[ moleculetype ] has a second row", "Add the heading [ atoms ] above it.");
    const earlier = moleculeTypes.find((each) => each.name === name)?.place;
    if (earlier) {
      throw new InputError(
        place,
        `the molecule ${quote(name)} is defined twice`,
        `The first is at ${earlier.file}:${earlier.line}.`,
      );
    }
    sections = [];
    moleculeTypes.push({ name, place, nrexcl: parseInteger(nrexcl, place, "nrexcl"), sections });
  }

  preprocess(text, file, state, (line, place) => {
    if (line.startsWith("[")) openSection(sectionName(line, place), place);
    // Force fields open with a banner of stars.
    else if (line.startsWith("*")) return;
    else if (current === "moleculetype") openMolecule(new TopRow(line, place));
    else rows.push(new TopRow(line, place));
  });
  return { file, forceField, moleculeTypes, molecules, intermolecular };
}
