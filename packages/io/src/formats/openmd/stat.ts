// OpenMD's .stat: a heading of "Title(unit)" between tabs, and a row for each time. Each row becomes a frame without objects.
import {
  ATM_PER_AMU_PER_A_FS2,
  type Frame,
  InputError,
  looseTopology,
  parseNumber,
  type Trajectory,
} from "@simpipe/core";
import type { ByteSource } from "../../bytes/source.ts";
import type { ReadContext } from "../format.ts";
import { EndOfInput } from "../text/rows.ts";
import { Scanner } from "../text/scanner.ts";
import { framesUntilCut } from "../until-cut.ts";

interface StatColumn {
  readonly name: string;
  readonly unit: string;
  readonly factor: number;
}

const AXES = ["X", "Y", "Z"];
const PAIRS_OF_AXES = AXES.flatMap((row) => AXES.map((column) => row + column));
/** As OpenMD's versions spell it. */
const TENSOR_UNITS = ["amu*fs^-2*Ang^-1", "amu/fs^2/A"];

/** Our names for the titles that do not become them by running their words together. */
const NAMES: ReadonlyMap<string, string> = new Map([
  ["van der waals Potential", "vanderWaalsPotential"],
  ["Pressure Tensor", "pressure"],
  ["Virial Tensor", "virial"],
  ["COM Velocity", "comVelocity"],
  ["Current Density: total, then by AtomType", "currentDensity"],
]);

/** The titles that stand over several columns. */
const COMPONENTS: ReadonlyMap<string, readonly string[]> = new Map([
  ...["Pressure Tensor", "Virial Tensor", "System Quadrupole"].map((title) => [title, PAIRS_OF_AXES] as const),
  ...["System Dipole", "Thermal Helfand Moment", "Heat Flux", "Center of Mass", "COM Velocity", "Angular Momentum"].map(
    (title) => [title, AXES] as const,
  ),
]);
/** These have as many as the system needs. */
const OPEN_ENDED = ["Selection Potentials", "Current Density: total, then by AtomType"];

function nameOf(title: string): string {
  const joined = title.replace(/\W+(\w?)/g, (_, letter: string) => letter.toUpperCase());
  return NAMES.get(title) ?? joined.replace(/^./, (letter) => letter.toLowerCase());
}

/** The tensor is turned into atm, as the pressure is. */
function columnsOf(heading: string, fields: number): StatColumn[] {
  const titles = heading
    .slice(1)
    .trim()
    .split(/\s*\t\s*/)
    .map((text) => {
      const [, title = text, unit = ""] = /^(.*?)\((.*)\)$/.exec(text) ?? [];
      return { title, unit, components: COMPONENTS.get(title) ?? [""] };
    });
  const spare = fields - titles.flatMap(({ components }) => components).length;
  const [openEnded, another] = titles.filter(({ title }) => OPEN_ENDED.includes(title));
  if (openEnded && !another && spare > 0)
    openEnded.components = Array.from({ length: spare + 1 }, (_, k) => `${k + 1}`);
  return titles.flatMap(({ title, unit, components }) => {
    const scale = TENSOR_UNITS.includes(unit)
      ? { unit: "atm", factor: ATM_PER_AMU_PER_A_FS2 }
      : { unit: unit.replace("A^3", "Å³"), factor: 1 };
    return components.map((component) => ({ name: nameOf(title) + component, ...scale }));
  });
}

export async function readStat(source: ByteSource, { takesStatsAlone }: ReadContext): Promise<Trajectory> {
  if (!takesStatsAlone) {
    throw new InputError(
      { file: source.name },
      "OpenMD's .stat holds no atoms",
      "Give the .dump, or use simpipe stats.",
    );
  }
  const scanner = new Scanner(source);
  let heading = "";
  let columns: StatColumn[] = [];
  let index = 0;

  async function frame(): Promise<Frame | undefined> {
    if (!(await scanner.moreText())) return undefined;
    // Runs that were joined each have their heading.
    while (scanner.rest().startsWith("#")) {
      if (/^#\s*Time\(/.test(scanner.rest())) [heading, columns] = [scanner.rest(), []];
      scanner.endLine();
      if (!(await scanner.moreText())) return undefined;
    }
    const { place } = scanner;
    const fields = scanner.rest().trim().split(/\s+/);
    if (scanner.line === scanner.unterminatedLine && index > 0) throw new EndOfInput();
    if (columns.length === 0) columns = columnsOf(heading, fields.length);
    if (fields.length !== columns.length) {
      const problem = `the row has ${fields.length} numbers, but the heading stands for ${columns.length}`;
      throw new InputError(place, problem, "Check that the file is as OpenMD wrote it.");
    }
    const numberOf = (text: string, { name, factor }: StatColumn): number =>
      /^-?nan$/i.test(text) ? Number.NaN : factor * parseNumber(text, place, name);
    const { time, ...stats } = Object.fromEntries(
      columns.map((column, k) => [column.name, numberOf(fields[k], column)]),
    );
    scanner.endLine();
    index++;
    return { step: Number.NaN, time, box: null, stats, columns: {} };
  }

  const { frames } = await framesUntilCut(scanner, frame);
  const units = Object.fromEntries(columns.filter(({ unit }) => unit).map(({ name, unit }) => [name, unit]));
  return { name: source.name, header: { model: "md", units, topology: looseTopology([]), settings: {} }, frames };
}
