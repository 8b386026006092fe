// `npm start`: simulates the example water, and pipes the trajectory through the four utilities into output/.
import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { createWriteStream, mkdirSync } from "node:fs";

const READERS = [
  ["staticprops", "--gofr", "--sele1", "O*", "--length", "8", "--from", "5000", "-o", "output/gofr.png"],
  ["dynamicprops", "--rcorr", "--sele1", "SPCE_RB_0", "--from", "5000", "-o", "output/msd.png"],
  ["dump2xyz", "-m", "-n", "10", "-o", "output/water.xyz"],
  ["dump2png", "-o", "output/water.png"],
];

/** Prints a command as it would be typed, and gives the arguments with which Node runs it. */
function announce([name, ...args]: string[]): string[] {
  console.error(`$ ${name} ${args.map((word) => (word.includes("*") ? `'${word}'` : word)).join(" ")}`);
  return [`dist/${name}.js`, ...args];
}

async function succeeds(child: ChildProcess): Promise<boolean> {
  await once(child, "close");
  return child.exitCode === 0;
}

mkdirSync("output", { recursive: true });
const engine = spawn(process.execPath, announce(["simpipe", "run", "examples/water.omd"]), {
  stdio: ["ignore", "pipe", "inherit"],
});
const readers = READERS.map((command) =>
  spawn(process.execPath, announce(command), { stdio: ["pipe", "inherit", "inherit"] }),
);
engine.stdout.setMaxListeners(0);
engine.stdout.pipe(createWriteStream("output/water.ndjson"));
// A reader that fails says why itself, and its status is reported below.
for (const reader of readers) engine.stdout.pipe(reader.stdin).on("error", () => {});

const successes = await Promise.all([engine, ...readers].map(succeeds));
if (successes.includes(false)) process.exit(1);
console.error("\nIn output/: water.png, gofr.png, msd.png, water.xyz, and the trajectory, water.ndjson.");
