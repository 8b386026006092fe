// One of OpenMD's samples each of RNEMD, fluctuating charges and the Langevin hull, beside OpenMD itself, as whole processes
// on one core. Both run the same input, cut short, and write the same files. It needs `openmd` on the PATH.
//   npx tsx bench/openmd.ts OPENMD [PART_OF_A_NAME…]
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { type Files, inScratch, printTable, type TableRow } from "./measure.ts";

const [openmd, ...parts] = process.argv.slice(2);
if (!openmd) throw new Error("Name OpenMD's folder, which has samples/ and forceFields/.");
process.env.FORCE_PARAM_PATH = resolve(openmd, "forceFields");

/** Each `runTime` is in fs, and keeps OpenMD busy for 15 to 35 s. */
const SAMPLES = [
  { sample: "RNEMD/2744", runTime: 1500 },
  { sample: "water/tip4p-fq/water-fq", runTime: 40 },
  { sample: "LangevinHull/Au_300K", runTime: 8000 },
];

function filesOf(sample: string, runTime: number): Files {
  const path = join(openmd, "samples", `${sample}.omd`);
  const included = readdirSync(dirname(path)).filter((name) => /\.(inc|frc)$/.test(name));
  const input = readFileSync(path, "utf8")
    .replace(/^## Last run.*$/gm, "")
    .replace("</MetaData>", `useInitialTime = false; runTime = ${runTime};\n$&`);
  const others = included.map((name) => [name, readFileSync(join(dirname(path), name), "utf8")]);
  return { ...Object.fromEntries(others), "in.omd": input };
}

const rows: TableRow[] = [];
for (const { sample, runTime } of SAMPLES) {
  if (parts.length > 0 && !parts.some((part) => sample.includes(part))) continue;
  await inScratch(filesOf(sample, runTime), ({ measure }) => {
    const theirs = measure("openmd in.omd");
    const ours = measure("simpipe run in.omd --threads 1 -o ours.dump");
    rows.push({
      sample,
      fs: `${runTime}`,
      "OpenMD (s)": theirs.seconds,
      "simpipe (s)": ours.seconds,
      "× OpenMD": theirs.seconds / ours.seconds,
      "× OpenMD, by CPU time": theirs.cpuSeconds / ours.cpuSeconds,
    });
  });
}
printTable("OpenMD's samples", rows);
