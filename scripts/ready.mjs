// Makes a checkout runnable: installs the dependencies if they are missing or older than the lockfile, and builds.
import { execSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";

const INSTALLED = "node_modules/.package-lock.json";
const packagesIn = (lockfile) => JSON.parse(readFileSync(lockfile, "utf8")).packages;

function isInstalled() {
  if (!existsSync(INSTALLED)) return false;
  const installed = packagesIn(INSTALLED);
  return Object.entries(packagesIn("package-lock.json")).every(
    ([path, { version, optional }]) => !path || (path in installed ? installed[path].version === version : optional),
  );
}

if (!isInstalled()) execSync("npm ci --ignore-scripts --include=dev", { stdio: "inherit" });
await import("./build.mjs");
