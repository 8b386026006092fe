// AMBER's conventions for trajectories and restart files in NetCDF.
import { type Frame, InputError, quote, type Trajectory, vectorAt } from "@simpipe/core";
import type { ByteSource } from "../../bytes/source.ts";
import { cornerBox, namedTrajectory } from "../bare-frames.ts";
import { ByteReader } from "../binary/reader.ts";
import { intendedDecimal, realsOf } from "../binary/reals.ts";
import type { ReadContext } from "../format.ts";
import { EndOfInput } from "../text/rows.ts";
import { boxOfLengthsAndAngles } from "../unit-cell.ts";
import { framesUntilCut } from "../until-cut.ts";
import { padded, readHeader, TYPE, type Variable } from "./header.ts";

/** The units that each variable may be in, as multiples of ours. The first is the convention's. */
const LENGTHS = { angstrom: 1, nanometer: 10 };
const UNITS = new Map<string, Readonly<Record<string, number>>>([
  ["coordinates", LENGTHS],
  ["cell_lengths", LENGTHS],
  ["cell_origin", LENGTHS],
  ["cell_angles", { degree: 1 }],
  ["time", { picosecond: 1000, femtosecond: 1 }],
  ["velocities", { "angstrom/picosecond": 1e-3, "angstrom/femtosecond": 1 }],
  // The second is LAMMPS's spelling.
  ["forces", { "kilocalorie/mole/angstrom": 1, "(kcal/mol)/angstrom)": 1 }],
]);
const COLUMNS = { coordinates: "position", velocities: "velocity", forces: "force" };
/** NetCDF fills what was never written with 9.97e36. */
const UNWRITTEN = 9e36;

interface Wanted extends Variable {
  readonly factor: number;
}

function factorOf({ name, attributes }: Variable, file: string): number {
  const known = Object.entries(UNITS.get(name) ?? {});
  const unit = String(attributes.get("units") ?? known[0][0]);
  const factor = known.find(([each]) => [each, `${each}s`].includes(unit.toLowerCase()))?.[1];
  const scale = attributes.get("scale_factor");
  if (factor) return factor * (typeof scale === "number" ? intendedDecimal(scale) : 1);
  throw new InputError({ file }, `the unit of ${name} is ${quote(unit)}`, `Store it in ${known[0][0]}.`);
}

function wantedOf(variables: readonly Variable[], reader: ByteReader): Wanted[] {
  const place = { file: reader.name };
  const remedy = "Only NetCDF files that follow AMBER's conventions can be read.";
  const atoms = variables.find(({ name }) => name === "coordinates")?.shape[0];
  if (!atoms) throw new InputError(place, "it has no coordinates", remedy);
  reader.checkAtomCount(atoms);
  const wanted = variables.filter(({ name }) => UNITS.has(name));
  return wanted.map((variable) => {
    const { name, type, shape } = variable;
    const expected = name in COLUMNS ? [`${atoms},3`] : name === "time" ? ["", "1"] : ["3"];
    const fits = (type === TYPE.float || type === TYPE.double) && expected.includes(shape.join());
    if (!fits) throw new InputError(place, `${name} has the wrong type or shape`, remedy);
    return { ...variable, factor: factorOf(variable, reader.name) };
  });
}

type Values = Record<string, Float64Array | undefined>;

async function readValues(reader: ByteReader, variables: readonly Wanted[], shift: number): Promise<Values> {
  const values: Values = {};
  for (const { name, type, begin, bytes, factor } of variables) {
    if (!(begin + shift >= reader.offset)) throw reader.damaged(`the data of ${name} overlap others`);
    await reader.skip(begin + shift - reader.offset);
    const stored = realsOf(reader, await reader.take(bytes), type === TYPE.float ? 4 : 8, 1);
    if (stored[0] > UNWRITTEN) continue;
    if (name === "time") stored[0] = Number((intendedDecimal(stored[0]) * factor).toPrecision(15));
    values[name] = name === "time" || factor === 1 ? stored : stored.map((value) => value * factor);
  }
  return values;
}

function frameOf(values: Values, step: number, time: number): Frame {
  const columns: Record<string, Float64Array> = {};
  for (const [name, column] of Object.entries(COLUMNS)) if (values[name]) columns[column] = values[name];
  const { cell_lengths: lengths, cell_angles: angles } = values;
  const box = lengths && angles ? boxOfLengthsAndAngles([...lengths, ...angles]) : null;
  const origin = box && values.cell_origin && { origin: vectorAt(values.cell_origin, 0) };
  return { step, time, ...cornerBox(box), ...origin, stats: {}, columns };
}

export async function readNetcdf(source: ByteSource, options: ReadContext): Promise<Trajectory> {
  const reader = new ByteReader(source);
  const { records, variables } = await readHeader(reader).catch((error: unknown) => {
    if (!(error instanceof EndOfInput)) throw error;
    throw new InputError({ file: source.name }, "the input ended early, inside its header", "Copy the file again.");
  });
  const wanted = wantedOf(variables, reader);
  const inRecords = variables.filter((variable) => variable.inRecords);
  const recordBytes = inRecords.reduce((total, { bytes }) => total + padded(bytes), 0);
  const isRestart = !inRecords.some(({ name }) => name === "coordinates");
  const varying = wanted.filter((variable) => variable.inRecords);
  const fixed = wanted.filter((variable) => !variable.inRecords);
  let constant: Values | undefined;
  let hasTime: boolean | undefined;
  let index = 0;

  /** A file that is still being written, or was written to a pipe, has more records than its header says. */
  async function hasRecord(): Promise<boolean> {
    if (isRestart) return index === 0;
    if (index < records) return true;
    await reader.skip(inRecords[0].begin + index * recordBytes - reader.offset);
    return !(await reader.atEnd());
  }

  async function next(): Promise<Frame | undefined> {
    constant ??= await readValues(reader, fixed, 0);
    if (!(await hasRecord())) return undefined;
    const values = { ...constant, ...(await readValues(reader, varying, index * recordBytes)) };
    hasTime ??= values.time !== undefined;
    const time = hasTime ? values.time?.[0] : index;
    if (!values.coordinates || time === undefined) throw new EndOfInput();
    return frameOf(values, index++, time);
  }
  const frames = await framesUntilCut(reader, next);
  const units = { time: hasTime ? "fs" : "frame", velocity: "Å/fs", energy: "kcal/mol" };
  return namedTrajectory(source.name, frames, units, options);
}
