// A small liquid that runs for a second or so, and the means to watch such a run.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { statSync } from "node:fs";
import { setTimeout } from "node:timers/promises";

export const ARGON = `<OpenMD version=2>
<MetaData>
molecule{ name = "Ar"; atom[0]{ type = "Ar"; } }
component{ type = "Ar"; nMol = 108; }
forceField = "LJ"; density = 1.3; cutoffRadius = 8;
ensemble = NVT; targetTemp = 100; tauThermostat = 500;
dt = 10; runTime = 60000; sampleTime = 200; statusTime = 100;
</MetaData>
</OpenMD>
`;

export const sizeOf = (path) => statSync(path, { throwIfNoEntry: false })?.size ?? 0;

export function launch({ folder, env }, [name, ...args], stdio = "ignore") {
  const child = spawn(name, args, { cwd: folder, env, stdio });
  return { child, closed: once(child, "close") };
}

export async function until(holds) {
  while (!holds()) await setTimeout(1);
}

/** Starts a run, and sends it a signal once `file` has grown by some frames. */
export async function stopMidway(shell, line, file, signal = "SIGTERM") {
  const target = sizeOf(shell.path(file)) + 40_000;
  const { child, closed } = launch(shell, line.split(" "));
  await until(() => sizeOf(shell.path(file)) > target || child.exitCode !== null);
  child.kill(signal);
  const [status] = await closed;
  if (status === 0) throw new Error(`${line} ended before it could be stopped`);
}
