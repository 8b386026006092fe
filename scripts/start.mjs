// `npm start`: simulates the example water, and pipes the trajectory through the four utilities into output/.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createWriteStream, mkdirSync } from "node:fs";

const READERS = [
  ["staticprops", "--gofr", "--sele1", "O*", "--length", "8", "--from", "5000", "-o", "output/gofr.png"],
  ["dynamicprops", "--rcorr", "--sele1", "SPCE_RB_0", "--from", "5000", "-o", "output/msd.png"],
  ["dump2xyz", "-m", "-n", "10", "-o", "output/water.xyz"],
  ["dump2png", "-o", "output/water.png"],
];

function start([name, ...args], stdio) {
  console.error(`$ ${name} ${args.map((word) => (word.includes("*") ? `'${word}'` : word)).join(" ")}`);
  return spawn(process.execPath, [`dist/${name}.js`, ...args], { stdio: [...stdio, "inherit"] });
}

mkdirSync("output", { recursive: true });
const engine = start(["simpipe", "run", "examples/water.omd"], ["ignore", "pipe"]);
const readers = READERS.map((command) => start(command, ["pipe", "inherit"]));
engine.stdout.setMaxListeners(0);
engine.stdout.pipe(createWriteStream("output/water.ndjson"));
// A reader that fails says why itself, and its status is reported below.
for (const reader of readers) engine.stdout.pipe(reader.stdin).on("error", () => {});

const statuses = await Promise.all([engine, ...readers].map(async (child) => (await once(child, "close"))[0]));
if (statuses.some((status) => status !== 0)) process.exit(1);
console.error("\nIn output/: water.png, gofr.png, msd.png, water.xyz, and the trajectory, water.ndjson.");
