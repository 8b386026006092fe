import {
  type AtomType,
  boxVolume,
  type Column,
  type Frame,
  type Header,
  type Hierarchy,
  integrableObjectCount,
  LIMITS,
  type MoleculeTemplate,
  type Residue,
  type Series,
  sum,
  type Topology,
  topologyAt,
} from "@simpipe/core";
import { MalformedData, parseColumn, unpackData } from "./packing.ts";

type Json = Record<string, unknown>;

/** Values for each object, in the columns whose width the format fixes. */
const WIDTHS = { velocity: 3, quaternion: 4, angularMomentum: 3, force: 3, torque: 3, id: 1, type: 1, molecule: 1 };

function check(holds: unknown, problem: string): asserts holds {
  if (!holds) throw new MalformedData(problem);
}

export function isObject(value: unknown): value is Json {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

const isIndex = (value: unknown, count: number): boolean =>
  Number.isInteger(value) && (value as number) >= 0 && (value as number) < count;
export const isNumbers = (value: unknown, length: number): boolean =>
  Array.isArray(value) && value.length === length && value.every(Number.isFinite);
const isListOf = <T>(value: readonly T[], holds: (item: T) => boolean): boolean =>
  Array.isArray(value) && value.every((item) => item !== null && item !== undefined && holds(item));

function isTemplate({ name, atoms, rigidBodies, bonds }: MoleculeTemplate, types: number): boolean {
  const isAtom = (atom: number): boolean => isIndex(atom, atoms.length);
  return (
    typeof name === "string" &&
    isListOf(atoms, (atom) => isIndex(atom.type, types)) &&
    isListOf(bonds, (bond) => isListOf(bond, isAtom) && bond.length === 2) &&
    isListOf(
      rigidBodies,
      ({ name, members, sites, orientations, inertia }) =>
        typeof name === "string" &&
        isListOf(members, isAtom) &&
        isNumbers(inertia, 9) &&
        members.every((_, k) => isNumbers(sites?.[k], 3) && isNumbers(orientations?.[k], 4)),
    )
  );
}

function checkTypes(atomTypes: readonly AtomType[]): void {
  const isType = ({ name, element }: AtomType): boolean => typeof name === "string" && typeof element === "string";
  check(isListOf(atomTypes, isType), "an atom type lacks its name or element");
}

function isHierarchy({ atomNames, residues, chains, segments }: Hierarchy, atoms: number): boolean {
  const isText = (text: unknown): boolean => typeof text === "string";
  const isResidue = ({ name, number, firstAtom, chain }: Residue): boolean =>
    isText(name) && Number.isInteger(number) && isIndex(firstAtom, atoms) && isIndex(chain, chains.length);
  return (
    isListOf(atomNames, isText) &&
    atomNames.length === atoms &&
    isListOf(segments, isText) &&
    isListOf(chains, ({ name, segment }) => isText(name) && isIndex(segment, segments.length)) &&
    isListOf(residues, isResidue) &&
    (atoms === 0 || residues[0]?.firstAtom === 0)
  );
}

/** A dump written by hand or by a script may leave the topology empty: its objects are then of one nameless type. */
function toTopology(value: unknown): Topology {
  check(isObject(value), "its topology is not an object");
  const { atomTypes = [{ name: "X", element: "X" }], molecules = [], components = [] } = value as Partial<Topology>;
  checkTypes(atomTypes);
  check(
    isListOf(molecules, (template) => isTemplate(template, atomTypes.length)),
    "a molecule template is malformed",
  );
  check(
    isListOf(components, (part) => isIndex(part.molecule, molecules.length) && isIndex(part.count, LIMITS.objects + 1)),
    "a component is malformed",
  );
  const { hierarchy } = value as Partial<Topology>;
  if (!hierarchy) return { atomTypes, molecules, components };
  const atoms = sum(components.map(({ molecule, count }) => count * molecules[molecule].atoms.length));
  check(isHierarchy(hierarchy, atoms), "its hierarchy does not fit its atoms");
  return { atomTypes, molecules, components, hierarchy };
}

export function toHeader({ type: _type, format: _format, version: _version, ...line }: Json): Header {
  const { model = "md", units = {}, topology = {}, settings = {}, periodic } = line;
  check(
    typeof model === "string" && isObject(units) && isObject(settings),
    "its model, units or settings are malformed",
  );
  check(periodic === undefined || (Array.isArray(periodic) && periodic.length === 3), "periodic is not three flags");
  return { ...line, model, units, topology: toTopology(topology), settings: unpackData(settings) } as Header;
}

function toColumns(value: unknown): Record<string, Column> {
  check(isObject(value), "it has no columns");
  const parse = ([name, column]: [string, unknown]): [string, Column] => {
    try {
      return [name, parseColumn(column)];
    } catch (error) {
      throw error instanceof MalformedData ? new MalformedData(`column "${name}": ${error.message}`) : error;
    }
  };
  return Object.fromEntries(Object.entries(value).map(parse));
}

function allBelow(column: Column | undefined, count: number): boolean {
  for (let i = 0; column && i < column.length; i++) if (!isIndex(column[i], count)) return false;
  return true;
}

function checkColumns(columns: Record<string, Column>, topology: Topology): void {
  const { position } = columns;
  check(position && position.length % 3 === 0, 'it has no "position" column of three values an object');
  for (let i = 0; i < position.length; i++) {
    if (!Number.isFinite(position[i])) throw new MalformedData(`object ${Math.floor(i / 3)} has no finite position`);
  }
  const count = position.length / 3;
  const expected = topology.components.length ? integrableObjectCount(topology) : count;
  check(count === expected, `it has ${count} objects, but the topology has ${expected}`);
  for (const [name, width] of Object.entries(WIDTHS)) {
    check(!columns[name] || columns[name].length === width * count, `column "${name}" does not fit ${count} objects`);
  }
  check(allBelow(columns.type, topology.atomTypes.length), 'column "type" names a type that the topology lacks');
  check(allBelow(columns.links, count), 'column "links" names an object that the frame lacks');
}

export function toSeries(value: unknown): Series {
  const isTable = (table: unknown): boolean => isObject(table) && Object.values(table).every(Array.isArray);
  check(isObject(value) && Object.values(value).every(isTable), "its series are not tables of columns");
  return value as Series;
}

export function toFrame({ type: _type, ...line }: Json, header: Header): Frame {
  const { step, time, box = null, stats = {}, state } = line;
  check(Number.isFinite(step) && Number.isFinite(time), "its step or time is not a number");
  check(box === null || (isNumbers(box, 9) && boxVolume(box as number[]) > 0), "its box is not three lattice vectors");
  check(isObject(stats), "its stats are not an object");
  if (line.series) toSeries(line.series);
  const columns = toColumns(line.columns);
  const late = line as Pick<Frame, "atomTypes">;
  if (late.atomTypes !== undefined) {
    checkTypes(late.atomTypes);
    check(late.atomTypes.length >= header.topology.atomTypes.length, "it has fewer atom types than the header");
  }
  checkColumns(columns, topologyAt(header.topology, late));
  return { ...line, box, stats, columns, ...(state === undefined ? {} : { state: unpackData(state) }) } as Frame;
}
