// Runs one folder's grompp.mdp, topol.top and conf.gro in GROMACS and in simpipe.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Frame, Trajectory } from "../../src/index.ts";

export const KJ_PER_KCAL = 4.184;

export function gmx(folder: string, command: string, input = ""): void {
  const env = { ...process.env, GMX_MAXBACKUP: "-1", GMX_DD_SINGLE_RANK: "0" };
  const { status, stderr, error } = spawnSync("gmx", ["-quiet", ...command.split(" ")], {
    cwd: folder,
    input,
    env,
    maxBuffer: 1e8,
  });
  if (status !== 0)
    throw new Error(`gmx ${command} failed in ${folder}: ${error?.message ?? String(stderr).slice(-900)}`);
}

/** For position restraints, if the folder has one. */
export function referenceIn(folder: string): string | undefined {
  return existsSync(join(folder, "ref.gro")) ? join(folder, "ref.gro") : undefined;
}

/** Each of GROMACS's terms by its name, in its units, and "Time" in ps. */
export function runGromacs(folder: string): Record<string, number[]> {
  gmx(folder, `grompp -r ${referenceIn(folder) ?? "conf.gro"} -maxwarn 20`);
  gmx(folder, "mdrun -nt 1 -pin off");
  gmx(folder, "energy -dp", `${Array.from({ length: 28 }, (_, k) => k + 1).join("\n")}\n\n`);
  const text = readFileSync(join(folder, "energy.xvg"), "utf8");
  const names = ["Time", ...Array.from(text.matchAll(/^@ s\d+ legend "(.*)"/gm), ([, name]) => name)];
  const rows = (text.match(/^[^#@\n].*/gm) ?? []).map((line) => line.trim().split(/\s+/).map(Number));
  return Object.fromEntries(names.map((name, column) => [name, rows.map((row) => row[column])]));
}

export async function framesOf({ frames }: Trajectory): Promise<Frame[]> {
  const all: Frame[] = [];
  for await (const frame of frames) all.push(frame);
  return all;
}

/** An .mdp with some of its options replaced. */
export function withOptions(mdp: string, options: Readonly<Record<string, string | number>>): string {
  const plain = (name: string): string => name.trim().toLowerCase().replace(/[-_]/g, "");
  const replaced = Object.keys(options).map(plain);
  const kept = mdp.split("\n").filter((line) => !replaced.includes(plain(line.split("=")[0])));
  return [...kept, ...Object.entries(options).map(([name, value]) => `${name} = ${value}`), ""].join("\n");
}
