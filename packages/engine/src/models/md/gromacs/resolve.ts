// Looks up the parameters of the molecules that a topology uses.
import { InputError, LIMITS, parseInteger, parseNumber, quote, sameName, suggest } from "@simpipe/core";
import type { TopFile, TopMolecule, TopRow, TopSection } from "@simpipe/io";
import { BondedTypes, gridOf, missingParameters, parametersIn } from "./bonded-types.ts";
import { type AtomType, ForceField, numbersIn } from "./force-field.ts";
import { atomsInSection, type FormName, findForm, formOf, refusalOfForm } from "./forms.ts";
import { LEAP_MACRO, LeapOrder } from "./leap-order.ts";
import { siteParameters, type UnsetSite } from "./site-geometry.ts";
import { atomCount, type ResolvedAtom, type ResolvedMolecule, type ResolvedSystem, unsupported } from "./system.ts";

/** What the molecules of one topology share. The lists grow as they are resolved. */
interface Shared {
  readonly forceField: ForceField;
  readonly bondedTypes: BondedTypes;
  readonly leapOrder: LeapOrder;
  readonly types: AtomType[];
  readonly mapRows: TopRow[];
}

function indexIn<Item>(list: Item[], item: Item): number {
  if (!list.includes(item)) list.push(item);
  return list.indexOf(item);
}

function atomOf({ words, place }: TopRow, index: number, { forceField, types }: Shared): ResolvedAtom {
  const [number, typeName, residue, residueName, name, , charge, mass] = words;
  if (parseInteger(number, place, "the atom's number") !== index + 1) {
    throw new InputError(
      place,
      `this is atom ${index + 1} of its molecule, but has the number ${number}`,
      "Number them from 1.",
    );
  }
  if (name === undefined || !/^-?\d{1,9}[a-z]?$/i.test(residue)) {
    const remedy = "Write its number, type, residue number, residue, name, charge group, charge and mass.";
    throw new InputError(place, "this row does not describe an atom", remedy);
  }
  const type = forceField.atomType(typeName, place);
  const atom = {
    type: indexIn(types, type),
    name,
    residue,
    residueName,
    charge: charge === undefined ? type.charge : parseNumber(charge, place, "the charge"),
    mass: mass === undefined ? type.mass : parseNumber(mass, place, "the mass"),
  };
  if (atom.mass < 0) throw new InputError(place, `the mass is ${atom.mass}`, "It cannot be negative.");
  return atom;
}

class MoleculeResolver {
  readonly atoms: readonly ResolvedAtom[];
  readonly interactions: { [Name in FormName]?: number[][] } = {};
  private readonly shared: Shared;
  private readonly unsetSites: UnsetSite[] = [];

  constructor({ name, place, sections }: TopMolecule, shared: Shared) {
    const atomRows = sections.flatMap((section) => (section.name === "atoms" ? section.rows : []));
    if (atomRows.length === 0)
      throw new InputError(place, `the molecule ${quote(name)} has no atoms`, "Add [ atoms ].");
    this.shared = shared;
    this.atoms = atomRows.map((row, index) => atomOf(row, index, shared));
    for (const section of sections) {
      if (section.name !== "atoms") for (const row of section.rows) this.addRow(row, section);
    }
    const typeNames = this.atoms.map(({ type }) => shared.types[type].name);
    const derived = siteParameters(this.unsetSites, this.interactions, typeNames);
    for (const [k, { form, atoms }] of this.unsetSites.entries()) this.add(form, atoms, derived[k]);
  }

  private add(name: FormName, atoms: readonly number[], parameters: readonly number[] = []): void {
    this.interactions[name] ??= [];
    this.interactions[name].push([...atoms, ...parameters]);
  }

  private atomAt({ words, place }: TopRow, column: number): number {
    const number = parseInteger(words[column], place, `the atom in column ${column + 1}`);
    if (number >= 1 && number <= this.atoms.length) return number - 1;
    const remedy = `Its molecule has ${this.atoms.length}. A section belongs to the last [ moleculetype ] above it.`;
    throw new InputError(place, `there is no atom ${number}`, remedy);
  }

  private addRow(row: TopRow, section: TopSection): void {
    const { words, place } = row;
    if (section.name === "exclusions") {
      const [first, ...others] = words.map((_, column) => this.atomAt(row, column));
      for (const other of others) this.add("exclusion", [first, other]);
    } else if (section.name === "virtual_sitesn") this.addCentre(row);
    else {
      const count = atomsInSection(section.name);
      if (count === undefined) throw refusalOfForm(place, section.name);
      const atoms = Array.from({ length: count }, (_, column) => this.atomAt(row, column));
      if (new Set(atoms).size < count)
        throw new InputError(place, "this row names an atom twice", "Correct its atoms.");
      const number = words.length === count ? 1 : parseInteger(words[count], place, "the function");
      const name = findForm(section.name, number);
      if (!name) throw refusalOfForm(place, section.name, number);
      if (words.length > count + 1 && name !== "cmap")
        this.addGiven(name, atoms, parametersIn(row, count + 1, name), row, number);
      else this.addFromTypes(name, atoms, row, number, section);
    }
  }

  private addPair(atoms: readonly number[], lennardJones: readonly number[], charges?: number): void {
    const [a, b] = atoms.map((atom) => this.atoms[atom].charge);
    this.add("pair", atoms, [...lennardJones, charges ?? this.shared.forceField.fudgeQQ * a * b]);
  }

  private addGiven(
    name: FormName,
    atoms: readonly number[],
    values: readonly number[],
    { place }: TopRow,
    number: number,
  ): void {
    const { forceField } = this.shared;
    const refusal = (problem: string, remedy: string): InputError => new InputError(place, problem, remedy);
    if (name === "pair") this.addPair(atoms, forceField.lennardJones(values[0], values[1]));
    else if (name === "pairWithCharges") {
      this.addPair(atoms, forceField.lennardJones(values[3], values[4]), values[0] * values[1] * values[2]);
    } else if (name === "settle" && atoms[0] + 2 >= this.atoms.length) {
      throw refusal("SETTLE needs two atoms after this one", "Name the oxygen, which comes before its hydrogens.");
    } else if (name === "settle" && !(values[1] > 0 && values[1] < 2 * values[0])) {
      throw refusal("no triangle has these sides", "Give the distance from O to H, and then from H to H.");
    } else if (formOf(name).section === "constraints" && !(values[0] > 0)) {
      throw refusal(`the length is ${values[0]}`, "It must be above 0.");
    } else if (
      (name === "proper" || name === "periodicImproper") &&
      !(Number.isInteger(values[2]) && Math.abs(values[2]) <= 24)
    ) {
      throw refusal(`the multiplicity is ${values[2]}`, "It must be a whole number, up to 24.");
    } else if (name === "flatBottomedRestraint" && ![1, 2, 3, 4, 5, 6, 7, 8].includes(values[0])) {
      throw refusal(`there is no geometry ${values[0]}`, "It must be from 1 to 8.");
    } else if (number < 0) {
      // The mirror image, which has the opposite angle or lies on the other side of the plane.
      const mirrored = name === "site3fad" ? 0 : 2;
      this.add(name, atoms, values.with(mirrored, -values[mirrored]));
    } else this.add(name, atoms, values);
  }

  private addFromTypes(
    name: FormName,
    atoms: readonly number[],
    row: TopRow,
    number: number,
    section: TopSection,
  ): void {
    const { forceField, bondedTypes, leapOrder, types, mapRows } = this.shared;
    const own = atoms.map((atom) => types[this.atoms[atom].type]);
    const names = own.map(({ bondedName }) => bondedName);
    const missing = (): never => {
      throw missingParameters(row.place, section.name, number, names);
    };
    if (name === "pair") this.addPair(atoms, forceField.ofListedPair(own[0], own[1], row.place));
    else if (name === "cmap") {
      const residues = atoms.map((atom) => this.atoms[atom].residueName);
      this.add(name, atoms, [indexIn(mapRows, bondedTypes.mapRow(names, residues) ?? missing())]);
    } else if (formOf(name).parameters === 0) this.add(name, atoms);
    else if (section.name === "dihedrals") {
      const match = bondedTypes.dihedral(name, names) ?? missing();
      const ordered = section.defined.has(LEAP_MACRO) ? leapOrder.of(name, atoms, match) : atoms;
      for (const values of match.terms) this.addGiven(name, ordered, values, row, number);
    } else if (["bonds", "angles", "constraints"].includes(section.name)) {
      this.addGiven(name, atoms, bondedTypes.parameters(name, names) ?? missing(), row, number);
    } else if (/^virtual_sites[34]/.test(section.name)) {
      this.unsetSites.push({ form: name, atoms, isMirrored: number < 0, place: row.place });
    } else
      throw new InputError(row.place, "this row has no parameters", `Its function takes ${formOf(name).parameters}.`);
  }

  /** A site at the centre of its parents: by count, by mass, or by the weight that follows each. */
  private addCentre(row: TopRow): void {
    const site = this.atomAt(row, 0);
    const number = parseInteger(row.words[1], row.place, "the function");
    if (number < 1 || number > 3) throw new InputError(row.place, `the function is ${number}`, "It must be 1, 2 or 3.");
    const weights = new Map<number, number>();
    for (let column = 2; column < row.words.length; column += number === 3 ? 2 : 1) {
      const parent = this.atomAt(row, column);
      const weight =
        number === 3 ? numbersIn(row, column + 1, column + 2)[0] : number === 2 ? this.atoms[parent].mass : 1;
      weights.set(parent, weight + (weights.get(parent) ?? 0));
    }
    const total = [...weights.values()].reduce((sum, weight) => sum + weight, 0);
    if (total === 0)
      throw new InputError(row.place, "the weights of this site add up to 0", "Name atoms that have weight.");
    for (const [parent, weight] of weights) this.add("siteN", [site, parent], [weight / total]);
  }
}

/** The name as it is, or else the only one that differs in letter case. */
function moleculeNamed(byName: ReadonlyMap<string, TopMolecule>, { words: [name], place }: TopRow): TopMolecule {
  const exact = byName.get(name);
  if (exact) return exact;
  const known = [...byName.keys()];
  const similar = known.filter((each) => sameName(each, name));
  if (similar.length === 1) return byName.get(similar[0]) as TopMolecule;
  throw new InputError(
    place,
    `no [ moleculetype ] is called ${quote(name)}`,
    `Include its .itp. ${suggest(name, known)}`,
  );
}

export function resolveSystem(top: TopFile): ResolvedSystem {
  const across = top.intermolecular.flatMap(({ rows }) => rows)[0];
  if (across) throw unsupported(across.place, "[ intermolecular_interactions ]", "bonded terms between molecules");
  const forceField = new ForceField(top);
  const shared: Shared = {
    forceField,
    bondedTypes: new BondedTypes(top),
    leapOrder: new LeapOrder(),
    types: [],
    mapRows: [],
  };
  const byName = new Map(top.moleculeTypes.map((type) => [type.name, type]));
  const listed = top.molecules.map((row) => {
    const count = parseInteger(row.words[1], row.place, "the number of molecules");
    if (count < 0) throw new InputError(row.place, `the number of molecules is ${count}`, "It cannot be negative.");
    return { type: moleculeNamed(byName, row), count };
  });
  const present = listed.filter(({ count }) => count > 0);
  if (present.length === 0)
    throw new InputError({ file: top.file }, "it lists no molecules", "Add them under [ molecules ].");
  const presentTypes = new Set(present.map(({ type }) => type));
  const used = top.moleculeTypes.filter((type) => presentTypes.has(type));
  const molecules = used.map((type): ResolvedMolecule => {
    const { atoms, interactions } = new MoleculeResolver(type, shared);
    return { name: type.name, place: type.place, nrexcl: type.nrexcl, atoms, interactions };
  });
  const { types, mapRows } = shared;
  const system = {
    types: types.map(({ name, atomicNumber, own }) => ({ name, atomicNumber, own })),
    combinationRule: forceField.rule,
    listedPairs: forceField.listedAmong(types),
    maps: mapRows.map(gridOf),
    molecules,
    components: present.map(({ type, count }) => ({ molecule: used.indexOf(type), count })),
  };
  if (atomCount(system) <= LIMITS.objects) return system;
  throw new InputError(
    top.molecules[0].place,
    `the molecules have ${atomCount(system)} atoms`,
    `The limit is ${LIMITS.objects}.`,
  );
}
