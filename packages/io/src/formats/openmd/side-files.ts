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
const PRESSURE_TENSOR = TENSOR.map((axes) => `pressure${axes}`);
const HEAT_FLUX = ["heatFluxX", "heatFluxY", "heatFluxZ"];
/** Words of statFileFormat that stand for other stats, and the keyword that adds each. */
const GROUPS: readonly { word: string; stats: readonly string[]; keyword: string }[] = [
  { word: "PRESSURE_TENSOR", stats: PRESSURE_TENSOR, keyword: "printPressureTensor" },
  { word: "VIRIAL_TENSOR", stats: TENSOR.map((axes) => `virial${axes}`), keyword: "printVirialTensor" },
  { word: "HEATFLUX", stats: HEAT_FLUX, keyword: "printHeatFlux" },
  { word: "POTENTIAL_SELECTION", stats: ["selectionPotential"], keyword: "potentialSelection" },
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

/** OpenMD gives the pressure in atm, but its tensor in amu/(Å fs²) and the heat flux in amu/fs³, and its scripts rely on that. */
function inOpenMdUnits(stats: Series): Series {
  const present = PRESSURE_TENSOR.filter((name) => name in stats);
  const tensor = present.map((name) => [name, stats[name].map((atm) => atm / ATM_PER_AMU_PER_A_FS2)]);
  const flux = HEAT_FLUX.filter((name) => name in stats).map((name) => [
    name,
    stats[name].map((value) => value * AMU_A2_PER_FS2_PER_KCAL),
  ]);
  return { ...stats, ...Object.fromEntries([...tensor, ...flux]) };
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
    if (PRESSURE_TENSOR.includes(name)) return `\t${words}(amu*fs^-2*Ang^-1)`;
    if (HEAT_FLUX.includes(name)) return `\t${words}(amu*fs^-3)`;
    return `\t${words}(${UNITS[name.replace(/[A-Z].*/, "")] ?? units[name] ?? "kcal/mol"})`;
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
