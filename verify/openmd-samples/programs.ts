// The starting energy of an .omd, in kcal/mol, by simpipe and by OpenMD. Both write into the folder that they are given.
import { type SpawnSyncReturns, spawnSync } from "node:child_process";
import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";

const SIMPIPE = resolve(import.meta.dirname, "../../dist/simpipe.js");

function runIn(folder: string, command: string, ...args: string[]): SpawnSyncReturns<string> {
  return spawnSync(command, args, { cwd: folder, stdio: ["ignore", "ignore", "pipe"], encoding: "utf8" });
}

/** Of two settings the later counts. OpenMD reads no further than its own "## Last run" line. */
function withKeywords(input: string, first: string, last: string): string {
  return input
    .replace(/^## Last run.*$/gm, "")
    .replace("<MetaData>", `$&\n${first}`)
    .replace(/^\s*<\/MetaData>/m, `${last}\n$&`);
}

/** Dynamics would first lower the energy of the fluctuating charges. */
export function withChargesAsGiven(input: string): string {
  return input.replace(/flucQ\s*\{/, "$& doInitialOptimization = false;");
}

/** The energy before `steps` steps, or the message with which the run ends. */
export function energyOfSimpipe(folder: string, input: string, steps: number): number | string {
  writeFileSync(join(folder, "ours.omd"), withKeywords(input, "", 'bondedTerms = "openmd";'));
  const run = [SIMPIPE, "run", "ours.omd", "--steps", `${steps}`, "--threads", "1", "-o", "ours.ndjson", "--force"];
  const { status, stderr, signal } = runIn(folder, process.execPath, ...run);
  if (status !== 0) {
    const message = stderr.split("\n").findLast((line) => /^simpipe: (?!warning)/.test(line)) ?? `ended by ${signal}`;
    return message.replace(/^simpipe: (\S+: )?/, "");
  }
  const [, firstFrame] = readFileSync(join(folder, "ours.ndjson"), "utf8").split("\n", 2);
  return JSON.parse(firstFrame).stats.potentialEnergy;
}

/**
 * From dynamics that starts after its runTime, and so takes no step. OpenMD's minimizer reports no energy before its
 * first iteration, but starts from the charges as given. It leaves `theirs.dump`, and is NaN if OpenMD fails.
 */
export function energyOfOpenMd(folder: string, input: string): number {
  const noStep = `dt = 0.001; runTime = 0.001; sampleTime = 1; statusTime = 1; useInitialTime = true;
    statFileFormat = "TIME|POTENTIAL_ENERGY"; statFilePrecision = 12;`;
  const minimizer = /(useMinimizer\s*=\s*)"?true"?/i;
  const moving = minimizer.test(input) ? withChargesAsGiven(input.replace(minimizer, "$1false")) : input;
  const late = moving.replace(/(<FrameData>\s*Time:).*/, "$1 1");
  const stat = join(folder, "theirs.stat");
  rmSync(stat, { force: true });
  writeFileSync(join(folder, "theirs.omd"), withKeywords(late, "ensemble = NVE;", noStep));
  runIn(folder, "openmd", "theirs.omd");
  return existsSync(stat) ? Number(readFileSync(stat, "utf8").match(/^\s+\S+\s+(\S+)/m)?.[1]) : Number.NaN;
}
