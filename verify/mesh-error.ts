// The error of the forces under particle-mesh Ewald at default settings, ours beside GROMACS's. The reference is the plain
// Ewald sum in double precision. It needs gmx on the PATH, and `npm run build`.
//   npx tsx verify/mesh-error.ts [FOLDER…]   each with one .mdp, topol.top and conf.gro; by default the ethanol example
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { openTrajectory, type SimulateOptions, simulate } from "../src/index.ts";
import { forceError } from "./gromacs/compare.ts";
import { framesOf, runGromacs, withOptions } from "./gromacs/programs.ts";

/** With as few constraints as the topology allows, so that both take the forces at the same positions. */
const ONE_EVALUATION = {
  ...{ nsteps: 0, nstfout: 1, nstxout: 1, coulombtype: "PME", constraints: "none", define: "-DFLEXIBLE" },
  ...{ continuation: "no", tcoupl: "no", pcoupl: "no", fourierspacing: 0.12, "pme-order": 4, "ewald-rtol": 1e-5 },
};

const given = process.argv.slice(2);
for (const source of given.length ? given : [join(import.meta.dirname, "..", "examples", "ethanol")]) {
  const folder = mkdtempSync(join(tmpdir(), "simpipe-mesh-"));
  cpSync(source, folder, { recursive: true, dereference: true });
  const original = readdirSync(folder).find((name) => name.endsWith(".mdp") && name !== "mdout.mdp") as string;
  const mdp = join(folder, "grompp.mdp");
  writeFileSync(mdp, withOptions(readFileSync(join(folder, original), "utf8"), ONE_EVALUATION));
  runGromacs(folder);
  const [theirs] = await framesOf(await openTrajectory(join(folder, "traj.trr")));
  const ours = async (options: SimulateOptions) => (await framesOf(await simulate(mdp, options)))[0];
  const exact = await ours({ precision: "double", set: { coulombtype: "Ewald", "ewald-rtol": 1e-9 } });
  const errors = [await ours({}), theirs].map((frame) => forceError(frame, exact));
  const holds = errors[0] <= errors[1];
  const [own, peer] = errors.map((error) => error.toExponential(1));
  console.log(`${holds ? "ok  " : "FAIL"} ${basename(source)}: simpipe ${own}, GROMACS ${peer}`);
  if (!holds) process.exitCode = 1;
  rmSync(folder, { recursive: true });
}
