import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { onTestFinished } from "vitest";
import { startFile } from "../../testing/simulate.ts";
import type { Files } from "./samples.ts";

/** Starts grompp.mdp. The files ref.gro and index.ndx are given as --reference and --index. */
export function start(files: Files, options: Parameters<typeof startFile>[1] = {}) {
  const folder = mkdtempSync(join(tmpdir(), "simpipe-test-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [name, text] of Object.entries({ "grompp.mdp": "integrator = md-vv", ...files })) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  const pathOf = (name: string): string | undefined => (name in files ? join(folder, name) : undefined);
  return startFile(join(folder, "grompp.mdp"), {
    companions: { reference: pathOf("ref.gro"), index: pathOf("index.ndx") },
    ...options,
  });
}
