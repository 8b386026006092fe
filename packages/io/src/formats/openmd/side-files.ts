// The tables that OpenMD writes beside a .dump, from the stats and series that ride in the frames.
import {
  AMU_A2_PER_FS2_PER_KCAL,
  ATM_PER_AMU_PER_A_FS2,
  type Frame,
  type Header,
  listNames,
  tryFlag,
  warn,
} from "@simpipe/core";
import { version } from "@simpipe/host";
import { findKeyword, type MetaData } from "./metadata/types.ts";

type Series = NonNullable<Frame["series"]>[string];

export interface SideTable {
  readonly extension: string;
  readonly title: string;
  rows(frame: Frame): string;
}

const DEFAULT_STATS =
  "TIME|TOTAL_ENERGY|POTENTIAL_ENERGY|KINETIC_ENERGY|TEMPERATURE|PRESSURE|VOLUME|CONSERVED_QUANTITY";
/** By rows. The tensors are symmetric, and the stats hold their upper halves. */
const TENSOR = ["XX", "XY", "XZ", "XY", "YY", "YZ", "XZ", "YZ", "ZZ"];
const AXES = ["X", "Y", "Z"];
const COULOMB_METRE_PER_DEBYE = 1e-21 / 299792458;

/** A word of statFileFormat that stands for other stats. */
interface Group {
  readonly word: string;
  /** The keyword that adds it. */
  readonly keyword: string;
  readonly stats: readonly string[];
  /** OpenMD's scripts rely on its own unit, where that is not ours: its name, and how many of it make one of ours. */
  readonly unit?: { readonly name: string; readonly factor: number };
}

const GROUPS: readonly Group[] = [
  {
    word: "PRESSURE_TENSOR",
    keyword: "printPressureTensor",
    stats: TENSOR.map((axes) => `pressure${axes}`),
    unit: { name: "amu*fs^-2*Ang^-1", factor: 1 / ATM_PER_AMU_PER_A_FS2 },
  },
  { word: "VIRIAL_TENSOR", keyword: "printVirialTensor", stats: TENSOR.map((axes) => `virial${axes}`) },
  {
    word: "SYSTEM_DIPOLE",
    keyword: "accumulateBoxDipole",
    stats: ["dipole", "molecularDipole"].flatMap((name) => AXES.map((axis) => name + axis)),
    unit: { name: "C*m", factor: COULOMB_METRE_PER_DEBYE },
  },
  {
    word: "SYSTEM_QUADRUPOLE",
    keyword: "accumulateBoxQuadrupole",
    stats: TENSOR.map((axes) => `quadrupole${axes}`),
    unit: { name: "C*m^2", factor: 1e-10 * COULOMB_METRE_PER_DEBYE },
  },
  {
    word: "HEATFLUX",
    keyword: "printHeatFlux",
    stats: AXES.map((axis) => `heatFlux${axis}`),
    unit: { name: "amu*fs^-3", factor: AMU_A2_PER_FS2_PER_KCAL },
  },
  { word: "TAGGED_PAIR_DISTANCE", keyword: "printTaggedPairDistance", stats: ["taggedPairDistance"] },
  { word: "POTENTIAL_SELECTION", keyword: "potentialSelection", stats: ["selectionPotential"] },
  { word: "BOX", keyword: "printBox", stats: ["density", "lengthA", "lengthB", "lengthC", "area"] },
  { word: "CURRENT", keyword: "printCurrent", stats: AXES.map((axis) => `current${axis}`) },
];
const UNITS: Readonly<Record<string, string>> = { time: "fs", temperature: "K", pressure: "atm", volume: "A^3" };

const printed = (value: number): string => String(Number(value.toPrecision(10)));
const squeezed = (name: string): string => name.replaceAll("_", "").toLowerCase();

function tabulate(series: Series | undefined, names: readonly string[]): string {
  const cell = (name: string, row: number): string => `\t${printed(series?.[name]?.[row] ?? Number.NaN)}`;
  return (series?.time ?? []).map((_, row) => `${names.map((name) => cell(name, row)).join("")}\n`).join("");
}

function statsOf({ series, stats, time }: Frame): Series {
  if (series?.stats?.time?.length) return series.stats;
  return Object.fromEntries(Object.entries({ time, ...stats }).map(([name, value]) => [name, [value]]));
}

function openMdUnitOf(stat: string): Group["unit"] {
  return GROUPS.find(({ stats }) => stats.includes(stat))?.unit;
}

function inOpenMdUnits(stats: Series): Series {
  return Object.fromEntries(
    Object.entries(stats).map(([name, values]) => {
      const factor = openMdUnitOf(name)?.factor ?? 1;
      return [name, values.map((value) => factor * value)];
    }),
  );
}

/** TOTAL_ENERGY is the stat totalEnergy. */
function statColumns({ keywords }: MetaData, available: readonly string[]): string[] {
  const format = findKeyword(keywords, "statFileFormat");
  const wanted: string[] = (format?.text ?? DEFAULT_STATS).match(/\w+/g) ?? [];
  for (const group of GROUPS) {
    const given = findKeyword(keywords, group.keyword);
    const isOn = given !== undefined && tryFlag(given.text) !== false;
    if (isOn && !wanted.some((word) => squeezed(word) === squeezed(group.word))) wanted.push(group.word);
  }
  const matching = (word: string): string[] =>
    (GROUPS.find((group) => squeezed(group.word) === squeezed(word))?.stats ?? [word]).flatMap((part) =>
      available.filter((name) => squeezed(name) === squeezed(part)),
    );
  const lacking = wanted.filter((word) => matching(word).length === 0);
  if (format && lacking.length) warn(`the .stat file lacks ${listNames(lacking)}, which the run does not report.`);
  return wanted.flatMap(matching);
}

function statTable({ units }: Header, metadata: MetaData, first: Frame): SideTable {
  const names = statColumns(metadata, Object.keys(statsOf(first)));
  const heading = (name: string): string => {
    const words = name.replace(/(?<=[a-z])(?=[A-Z])/g, " ").replace(/^./, (letter) => letter.toUpperCase());
    const unit = openMdUnitOf(name)?.name ?? UNITS[name.replace(/[A-Z].*/, "")] ?? units[name] ?? "kcal/mol";
    return `\t${words}(${unit})`;
  };
  const title = `## Written by simpipe ${version()}\n#${names.map(heading).join("")}\n`;
  return { extension: ".stat", title, rows: (frame) => tabulate(inOpenMdUnits(statsOf(frame)), names) };
}

/** For each time: the time, the number of molecules that are held, and a row for each. */
function zForceRows({ series }: Frame): string {
  const { time = [], molecule, force, z, target } = series?.zconstraint ?? {};
  const byTime = new Map<number, string[]>(time.map((each) => [each, []]));
  time.forEach((each, i) => {
    byTime.get(each)?.push(`${[molecule, force, z, target].map((column) => printed(column[i])).join("\t")}\n`);
  });
  return [...byTime].map(([each, rows]) => `${printed(each)}\n${rows.length}\n${rows.join("")}`).join("");
}

function seriesTable(name: string, series: Series): SideTable {
  if (name === "zconstraint") {
    const title = "// time (fs)\n// molecules held\n// molecule\tforce (kcal/mol/A)\tz (A)\ttarget z (A)\n";
    return { extension: ".fz", title, rows: zForceRows };
  }
  const names = [...new Set(["time", ...Object.keys(series)])];
  const title = `#\t${names.join("\t").replace(/[\r\n]/g, " ")}\n`;
  return { extension: `.${name}.dat`, title, rows: (frame) => tabulate(frame.series?.[name], names) };
}

/** The tables for which this frame has rows, each under a key that stays the same, and made when it is called for. */
export function sideTablesOf(header: Header, metadata: MetaData, frame: Frame): [string, () => SideTable][] {
  const others = Object.entries(frame.series ?? {}).filter(([name]) => name !== "stats" && /^\w+$/.test(name));
  const tables = others.map(([name, series]): [string, () => SideTable] => [name, () => seriesTable(name, series)]);
  return Object.keys(frame.stats).length ? [["stats", () => statTable(header, metadata, frame)], ...tables] : tables;
}
