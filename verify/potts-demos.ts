// Tries every demo project of CompuCell3D unchanged. Each must run, or be refused by name; none may crash or raise.
// Usage: npx tsx verify/potts-demos.ts CC3D_SOURCE [plain] [python] [--steps=100] [--only=REGEX] [--warnings] [--jobs=1]
// `plain` and `python` pick the demos without or with Python that does work. By default both are tried.
import { execFile } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, relative, resolve } from "node:path";
import { parseArgs } from "node:util";
import { firstPythonWork } from "../packages/io/src/formats/compucell3d/python.ts";
import { scanParameters } from "../packages/io/src/formats/compucell3d/template.ts";

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    steps: { type: "string", default: "100" },
    only: { type: "string", default: "" },
    jobs: { type: "string", default: "1" },
    warnings: { type: "boolean" },
  },
});
const [source, ...words] = positionals;
if (!source) throw new Error("Give the folder of CompuCell3D's source.");
const root = resolve(source, "CompuCell3D");
const simpipe = join(import.meta.dirname, "../dist/simpipe.js");

const FOLDERS = ["core/Demos", "DeveloperZone/Demos"];
/** How many of each kind must run. */
const GOALS = { plain: 70, python: 75 };
const TIME_LIMIT_MS = 30 * 60 * 1000;

type Kind = keyof typeof GOALS;
/** A demo has "raised" if its own Python ended in an exception. */
type Outcome = "ran" | "refused" | "raised" | "CRASHED";

function kindOf(project: string): Kind {
  const script = /<PythonScript[^>]*>([^<]+)</.exec(readFileSync(project, "utf8"))?.[1].trim();
  try {
    return script && firstPythonWork(join(dirname(project), script.replaceAll("\\", "/"))) ? "python" : "plain";
  } catch {
    // Its script is missing.
    return "plain";
  }
}

/** It runs in a folder of its own, for what a project writes. */
async function attempt(project: string): Promise<[Outcome, message: string]> {
  const cwd = mkdtempSync(join(tmpdir(), "simpipe-demo-"));
  const args = [
    simpipe,
    "run",
    project,
    "--quiet",
    `--steps=${flags.steps}`,
    "--set=FrameInterval=1000000",
    "-o",
    "run.ndjson",
  ];
  // A parameter scan runs at its first point.
  for (const { name, values } of scanParameters(dirname(project))) if (values) args.push(`--set=${name}=${values[0]}`);
  const { status, stderr } = await new Promise<{ status: number | null; stderr: string }>((done) => {
    const options = { cwd, timeout: TIME_LIMIT_MS, maxBuffer: 2 ** 28 };
    const child = execFile(process.execPath, args, options, (_error, _stdout, stderr) =>
      done({ status: child.exitCode, stderr }),
    );
  });
  rmSync(cwd, { recursive: true });
  const lines = stderr.split("\n").map((line) => line.replace(/\/\S*\//g, ""));
  if (status === 0)
    return ["ran", flags.warnings ? lines.filter((line) => /^simpipe.*warning/i.test(line)).join(" ") : ""];
  const message = lines.findLast((line) => /^\S/.test(line)) ?? "";
  const hasCrashed = status === null || /^\s+at |internal error/im.test(stderr);
  return [hasCrashed ? "CRASHED" : /^Traceback|^SyntaxError/m.test(stderr) ? "raised" : "refused", message];
}

const projects = FOLDERS.flatMap((folder) =>
  readdirSync(join(root, folder), { recursive: true, encoding: "utf8" }).map((name) => join(root, folder, name)),
).filter((path) => path.endsWith(".cc3d") && new RegExp(flags.only).test(path));

for (const [kind, goal] of Object.entries(GOALS)) {
  if (words.length && !words.includes(kind)) continue;
  const counts: Record<Outcome, number> = { ran: 0, refused: 0, raised: 0, CRASHED: 0 };
  const queue = projects
    .filter((each) => kindOf(each) === kind)
    .sort()
    .values();
  const work = async (): Promise<void> => {
    for (const project of queue) {
      const [outcome, message] = await attempt(project);
      counts[outcome]++;
      console.log(`${outcome.padEnd(8)}${relative(root, project)}${message && `\n        ${message}`}`);
    }
  };
  await Promise.all(Array.from({ length: Number(flags.jobs) }, work));
  console.log(
    `${kind}: ${counts.ran} ran (goal ${goal}), ${counts.refused} were refused, ${counts.raised} raised, ${counts.CRASHED} crashed.`,
  );
  if (counts.CRASHED + counts.raised > 0 || (!flags.only && counts.ran < goal)) process.exitCode = 1;
}
