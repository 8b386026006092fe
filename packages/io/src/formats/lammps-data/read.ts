import {
  type AtomType,
  type Box,
  boxVolume,
  type Column,
  guessElement,
  InputError,
  looseTopology,
  parseInteger,
  parseNumber,
  quote,
  type Trajectory,
  type Vec3,
  warn,
} from "@simpipe/core";
import type { ByteSource } from "../../bytes/source.ts";
import type { ReadOptions } from "../format.ts";
import { moleculeIndices } from "../lammps/atoms.ts";
import { dumpUnits, UNIT_STYLES } from "../lammps/units.ts";
import { Scanner } from "../text/scanner.ts";
import { countedRows, type DataFile, headerNumbers, type Row, readDataFile } from "./sections.ts";
import { atomFields } from "./styles.ts";

function numberAt({ fields, place }: Row, index: number, what: string): number {
  return parseNumber(fields[index], place, what);
}

function integerAt({ fields, place }: Row, index: number, what: string): number {
  const value = parseInteger(fields[index], place, what);
  if (value === (value | 0)) return value;
  throw new InputError(place, `${what} is ${value}`, "It must be below 2147483648.");
}

/** LAMMPS's own default for a side runs from −0.5 to 0.5. */
function cellOf(file: DataFile): { box: Box; origin: Vec3 } {
  const [x, y, z] = ["x", "y", "z"].map((axis) => headerNumbers(file, `${axis}lo ${axis}hi`, 2) ?? [-0.5, 0.5]);
  const [xy, xz, yz] = headerNumbers(file, "xy xz yz", 3) ?? [0, 0, 0];
  const general = ["avec", "bvec", "cvec"].flatMap((keyword) => headerNumbers(file, keyword, 3) ?? []);
  const box = general.length === 9 ? general : [x[1] - x[0], 0, 0, xy, y[1] - y[0], 0, xz, yz, z[1] - z[0]];
  const corner = headerNumbers(file, "abc origin", 3) ?? [x[0], y[0], z[0]];
  if (boxVolume(box) > 0 && boxVolume(box) < Infinity) return { box, origin: [corner[0], corner[1], corner[2]] };
  throw new InputError({ file: file.name }, "the box has no volume", "Each upper bound must lie above its lower one.");
}

/** A type is named by its label, by a one-word comment on its mass, or else by its number. */
function typesOf(file: DataFile, atoms: readonly Row[], field: number, isReduced: boolean) {
  const labelRows = file.sections.get("Atom Type Labels")?.rows ?? [];
  const numbers = new Map(labelRows.map((row) => [row.fields[1], integerAt(row, 0, "the type")]));
  const labels = new Map([...numbers].map(([label, number]) => [number, label]));
  const numberOf = (row: Row, at: number): number => numbers.get(row.fields[at]) ?? integerAt(row, at, "the type");
  const masses = new Map(file.sections.get("Masses")?.rows.map((row) => [numberOf(row, 0), row]));
  const ofAtom = atoms.map((row) => numberOf(row, field));
  const used = [...new Set(ofAtom)].sort((a, b) => a - b);
  const atomTypes = used.map((number): AtomType => {
    const row = masses.get(number);
    const mass = row && numberAt(row, 1, "the mass");
    const name = labels.get(number) ?? /^\S+$/.exec(row?.comment ?? "")?.[0] ?? String(number);
    // A mass of exactly 1 is a bead's, and not hydrogen's.
    const element = isReduced || mass === 1 ? "X" : guessElement([name], mass);
    return { name, number, element, ...(mass !== undefined && { mass }) };
  });
  const indices = new Map(used.map((number, index) => [number, index]));
  return { atomTypes, type: Int32Array.from(ofAtom, (number) => indices.get(number) as number) };
}

/** Image flags, if there are any, are applied. */
function positionsOf(atoms: readonly Row[], fields: readonly string[], box: Box): Float64Array {
  const position = new Float64Array(3 * atoms.length);
  const first = fields.indexOf("x");
  atoms.forEach((row, atom) => {
    const extra = row.fields.length - fields.length;
    if (extra !== 0 && extra !== 3) {
      const problem = `the row has ${row.fields.length} fields, not ${fields.length} or ${fields.length + 3}`;
      throw new InputError(row.place, problem, 'Check the atom style, which is named as in "Atoms # full".');
    }
    const [a, b, c] = [0, 1, 2].map((k) => (extra ? integerAt(row, fields.length + k, "an image flag") : 0));
    for (let axis = 0; axis < 3; axis++) {
      const shift = a * box[axis] + b * box[3 + axis] + c * box[6 + axis];
      position[3 * atom + axis] = numberAt(row, first + axis, "a coordinate") + shift;
    }
  });
  return position;
}

/** Velocities and bonds, which name their atoms by id. */
function columnsById(file: DataFile, atoms: readonly Row[], id: Int32Array): Record<string, Column> {
  const twice = id.findIndex((each, atom) => each === id[atom - 1]);
  if (twice > 0) throw new InputError(atoms[twice].place, `atom ${id[twice]} comes twice`, "Give each its own id.");
  const indices = new Map(Array.from(id, (each, atom) => [each, atom]));
  function atomAt(row: Row, at: number): number {
    const atom = indices.get(integerAt(row, at, "the atom's id"));
    if (atom !== undefined) return atom;
    throw new InputError(row.place, `there is no atom ${quote(row.fields[at])}`, "Use an id from the section Atoms.");
  }
  const links = Int32Array.from(countedRows(file, "Bonds", "bonds").flatMap((row) => [atomAt(row, 2), atomAt(row, 3)]));
  const columns: Record<string, Column> = links.length ? { links } : {};
  if (!file.sections.has("Velocities")) return columns;
  const velocity = new Float64Array(3 * atoms.length);
  for (const row of countedRows(file, "Velocities", "atoms")) {
    const components = [1, 2, 3].map((k) => numberAt(row, k, "a velocity"));
    velocity.set(components, 3 * atomAt(row, 0));
  }
  return { ...columns, velocity };
}

export async function readLammpsData(
  source: ByteSource,
  { timestep, units: givenStyle }: ReadOptions,
): Promise<Trajectory> {
  const scanner = new Scanner(source);
  const file = await readDataFile(scanner);
  const section = file.sections.get("Atoms");
  if (!section) throw new InputError({ file: file.name }, "it has no section Atoms", "Check that the file is whole.");
  if (scanner.cutInsideNumber) warn(`${file.name}: the input seems to have ended early, inside its last number.`);
  const atoms = countedRows(file, "Atoms", "atoms")
    .map((row) => ({ ...row, id: integerAt(row, 0, "the atom's id") }))
    .sort((a, b) => a.id - b.id);
  const fields = atomFields(file, section);
  const styleName = /\bunits\s*=\s*(\w+)/.exec(file.title)?.[1] ?? "";
  const { box, origin } = cellOf(file);
  const position = positionsOf(atoms, fields, box);
  const { atomTypes, type } = typesOf(file, atoms, fields.indexOf("type"), (styleName || givenStyle) === "lj");
  const id = Int32Array.from(atoms, (row) => row.id);
  const columns: Record<string, Column> = { position, id, type, ...columnsById(file, atoms, id) };
  const [molecule, charge] = [fields.indexOf("molecule"), fields.indexOf("charge")];
  if (molecule >= 0) {
    columns.molecule = moleculeIndices(Int32Array.from(atoms, (row) => integerAt(row, molecule, "the molecule")));
  }
  if (charge >= 0) columns.charge = Float64Array.from(atoms, (row) => numberAt(row, charge, "the charge"));
  const step = Number(/\btimestep\s*=\s*(\d{1,15})\b/.exec(file.title)?.[1] ?? 0);
  const units = dumpUnits(UNIT_STYLES.get(styleName), false, timestep !== undefined);
  const wrapped = atoms[0]?.fields.length === fields.length;
  async function* frames() {
    yield { step, time: step * (timestep ?? 1), box, origin, stats: {}, columns };
  }
  const header = { model: "md", units, topology: looseTopology(atomTypes), settings: {}, wrapped };
  return { name: file.name, header, frames: frames() };
}
