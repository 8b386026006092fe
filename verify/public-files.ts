// Reads every file of a known format in some folders, and compares with MDAnalysis: the frames, and of the last its box,
// time and a sample of positions and velocities; of a topology its residues, bonds, names, masses and charges.
// It is meant for chemfiles/tests-data, MDAnalysis's testsuite/MDAnalysisTests/data and MDTraj's tests/data.
// Debian: python3-mdanalysis. After a build:  npx tsx verify/public-files.ts [--cache FILE] FOLDER…
import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { parseArgs } from "node:util";
import {
  type Box,
  dot,
  type Frame,
  holdingBonds,
  InputError,
  kindOf,
  latticeVectors,
  NO_OBJECTS,
  norm,
  objectCount,
  setWarningHandler,
  stuntDoublesOf,
  wrapperOf,
} from "@simpipe/core";
import { openTrajectory, readTrajectory } from "@simpipe/io";
import { readNaming } from "../packages/io/src/formats/naming.ts";
import { EXPLAINED } from "./public-files/explained.ts";

/** What is absent is not compared. Lengths are in Å and times in ps. */
type Reading = Record<string, number | string | null | undefined | readonly (number | string)[]>;

/** MDAnalysis's name for each extension. It has no reader for those without. */
const KINDS: Readonly<Record<string, string>> = {
  ...{ pdb: "PDB", ent: "PDB", gro: "GRO", xtc: "XTC", trr: "TRR", dcd: "DCD", xyz: "XYZ", nc: "NCDF", ncdf: "NCDF" },
  ...{ lammpstrj: "LAMMPSDUMP", data: "DATA", lmp: "DATA", gsd: "GSD", inpcrd: "INPCRD", rst7: "INPCRD" },
  ...{ psf: "PSF", tpr: "TPR", prmtop: "TOP", parm7: "TOP", ncrst: "", cif: "", pdbx: "", poscar: "" },
};
const TOPOLOGIES = ["PSF", "TPR", "TOP"];
const TIMED = ["XTC", "TRR", "NCDF"];
const SAMPLES = 40;

function sample(count: number): number[] {
  return Array.from({ length: SAMPLES }, (_, k) => Math.floor((k * (count - 1)) / (SAMPLES - 1)));
}

function cellOf(box: Box): number[] {
  const [a, b, c] = latticeVectors(box);
  const angles = [
    [b, c],
    [a, c],
    [a, b],
  ].map(([u, v]) => (180 / Math.PI) * Math.acos(dot(u, v) / norm(u) / norm(v)));
  return [norm(a), norm(b), norm(c), ...angles];
}

async function topologyOf(path: string): Promise<Reading> {
  const { topology, columns, count } = await readNaming(path, readTrajectory);
  const all = stuntDoublesOf(topology, NO_OBJECTS);
  const bonds = holdingBonds({ ...all, topology: { ...topology, hierarchy: undefined } }, { ...NO_OBJECTS, columns });
  const atoms = sample(count);
  return {
    atoms: count,
    residues: topology.hierarchy?.residues.length,
    bonds: bonds.length / 2,
    names: atoms.map((atom) => topology.hierarchy?.atomNames[atom] ?? ""),
    masses: atoms.map((atom) => kindOf(all, atom).mass),
    charges: atoms.map((atom) => kindOf(all, atom).charge),
  };
}

/** MDAnalysis leaves image flags unapplied, and moves a LAMMPS dump so that its box starts at 0. */
function nearestTo(positions: number[], theirs: Reading["positions"], { box, origin }: Frame, kind: string): number[] {
  if (!box || !Array.isArray(theirs) || !["LAMMPSDUMP", "DATA", "GSD"].includes(kind)) return positions;
  const candidates = [[0, 0, 0], origin ?? [0, 0, 0]].map((shift) => {
    const gaps = positions.map((x, k) => x - shift[k % 3] - theirs[k]);
    for (let at = 0; at < gaps.length; at += 3) wrapperOf(box)(gaps, at);
    return gaps;
  });
  const [gaps] = candidates.sort((a, b) => Math.hypot(...a) - Math.hypot(...b));
  return gaps.map((gap, k) => theirs[k] + gap);
}

async function trajectoryOf(path: string, kind: string, theirs: Reading): Promise<Reading> {
  const { header, frames } = await openTrajectory(path);
  let last = NO_OBJECTS;
  let count = 0;
  for await (last of frames) count++;
  const sampled = (values: ArrayLike<number>, factor: number): number[] =>
    sample(objectCount(last)).flatMap((atom) => [0, 1, 2].map((axis) => factor * values[3 * atom + axis]));
  // MDAnalysis divides the velocities of a LAMMPS data file by 1000, whatever their unit.
  const { position, velocity } = last.columns;
  return {
    frames: count,
    atoms: objectCount(last),
    positions: nearestTo(sampled(position, 1), theirs.positions, last, kind),
    velocities:
      velocity && theirs.velocities && kind !== "DATA"
        ? sampled(velocity, header.units.velocity === "Å/fs" ? 1000 : 1)
        : undefined,
    cell: ["XYZ", "INPCRD"].includes(kind) ? undefined : last.box && cellOf(last.box),
    time: TIMED.includes(kind) && header.units.time === "fs" ? last.time / 1000 : undefined,
  };
}

function differences(ours: Reading, theirs: Reading): string[] {
  const agrees = (a: unknown, b: unknown): boolean =>
    typeof a === "number" && typeof b === "number" ? Math.abs(a - b) <= 1e-3 + 1e-6 * Math.abs(b) : a === b;
  return Object.entries(ours).flatMap(([key, value]) => {
    if (value === undefined) return [];
    const [own, other] = [[value].flat(), [theirs[key]].flat()];
    const at = own.findIndex((each, k) => !agrees(each, other[k]));
    return at < 0 ? [] : [`${key}[${at}] is ${own[at]}, not ${other[at]}`];
  });
}

async function verdictOn(path: string, kind: string, theirs: Reading): Promise<[verdict: string, detail?: string]> {
  try {
    const ours = await (TOPOLOGIES.includes(kind) ? topologyOf(path) : trajectoryOf(path, kind, theirs));
    if (theirs.error !== undefined) return ["read by us alone"];
    const found = differences(ours, theirs);
    return found.length ? ["DIFFERENT", found.join("; ")] : ["the same"];
  } catch (error) {
    if (!(error instanceof InputError)) return ["CRASHED", String(error)];
    return [
      theirs.error === undefined ? "REFUSED" : "refused, and not read by MDAnalysis",
      error.message.split("\n")[0].replace(path, ""),
    ];
  }
}

const { values, positionals } = parseArgs({ allowPositionals: true, options: { cache: { type: "string" } } });
const files = positionals
  .flatMap((folder) => readdirSync(folder, { recursive: true, encoding: "utf8" }).map((name) => join(folder, name)))
  .map((path) => ({ path, kind: KINDS[/\.(\w+)$/.exec(path.replace(/\.(gz|bz2|xz)$/, ""))?.[1] ?? ""] }))
  .filter(({ path, kind }) => kind !== undefined && statSync(path).isFile())
  .sort((a, b) => a.path.localeCompare(b.path));

function askMdanalysis(): string {
  const input = files
    .map(({ path, kind }) => `${JSON.stringify([path, kind || "none", TOPOLOGIES.includes(kind)])}\n`)
    .join("");
  const script = join(import.meta.dirname, "public-files", "read.py");
  return execFileSync(process.env.PYTHON ?? "/usr/bin/python3", ["-W", "ignore", script], {
    input,
    encoding: "utf8",
    maxBuffer: 2 ** 28,
    stdio: "pipe",
  });
}

const answers = values.cache && existsSync(values.cache) ? readFileSync(values.cache, "utf8") : askMdanalysis();
if (values.cache) writeFileSync(values.cache, answers);
const readings = answers.split("\n").filter((line) => line.startsWith("{"));
setWarningHandler(() => {});
const tally = new Map<string, number>();
for (const [k, { path, kind }] of files.entries()) {
  const [found, detail] = await verdictOn(path, kind, JSON.parse(readings[k]));
  const isAmiss = /^[A-Z]+$/.test(found);
  const reason =
    isAmiss && found !== "CRASHED" ? EXPLAINED.find(([name]) => name.test(basename(path)))?.[1] : undefined;
  const verdict = reason ? `${found.toLowerCase()} for a known reason` : found;
  tally.set(verdict, (tally.get(verdict) ?? 0) + 1);
  if (detail) console.log(`${verdict}: ${path}: ${reason ?? detail}`);
  if (isAmiss && !reason) process.exitCode = 1;
}
console.log(
  `\nOf ${files.length} files:\n${[...tally].map(([verdict, count]) => `${String(count).padStart(5)} ${verdict}`).join("\n")}`,
);
