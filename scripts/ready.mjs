// Makes a checkout runnable: installs the dependencies if they are missing or older than the lockfile, and builds.
// This file is JavaScript because it runs before tsx is installed.
import { execFileSync, execSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";

const INSTALLED = "node_modules/.package-lock.json";

/**
 * @param {string} lockfile
 * @returns {Record<string, { version?: string, optional?: boolean }>} The packages, by their paths.
 */
function packagesIn(lockfile) {
  return JSON.parse(readFileSync(lockfile, "utf8")).packages;
}

function isInstalled() {
  if (!existsSync(INSTALLED)) return false;
  const installed = packagesIn(INSTALLED);
  return Object.entries(packagesIn("package-lock.json")).every(
    ([path, { version, optional }]) => !path || (path in installed ? installed[path].version === version : optional),
  );
}

if (!isInstalled()) execSync("npm ci --ignore-scripts --include=dev", { stdio: "inherit" });
execFileSync(process.execPath, ["--import", "tsx", "scripts/build.ts"], { stdio: "inherit" });
