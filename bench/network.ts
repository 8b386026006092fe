// The polymer network: a whole default run beside LAMMPS's Lennard-Jones melt, and time per step up to a million links.
import { type Files, framesOf, inScratch, lastFrameOf, printTable, race, type TableRow } from "./measure.ts";
import { lj } from "./systems.ts";

await inScratch({ ...lj(500), "default.network": "" }, ({ measure }) => {
  const seconds = race(measure, {
    lammps: "lmp -in in.lammps -log lammps.log",
    network: "simpipe run default.network -o out.ndjson --force --threads 1",
  });
  const [{ step, stats }] = framesOf(measure("head -2 out.ndjson").stdout);
  const last = lastFrameOf(measure("sed -n '1p;$p' out.ndjson").stdout);
  printTable("The default network, to fracture, on one core", [
    {
      links: String(stats.links),
      steps: String(last.step - step),
      "simpipe (s)": seconds.network,
      "LAMMPS's melt (s)": seconds.lammps,
      "× LAMMPS": seconds.network / seconds.lammps,
    },
  ]);
});

/** The default specimen, `scale` times as wide and as high, with the same chains and the same speed of the plate. */
function scaled(scale: number): Files {
  const size = `MAXBOUND_X = ${500 * scale}\nMAXBOUND_Y = ${100 * scale}`;
  return { "in.network": `${size}\nweight_goal = 0\nL_MEAN = 160\nL_STD = 16\nframe_interval = 1000000\n` };
}

const STEPS = 300;
const rows: TableRow[] = [];
for (const scale of [2, 4, 8, 17]) {
  await inScratch(scaled(scale), ({ measure }) => {
    const run = (steps: number, threads: number): string =>
      `simpipe run in.network --threads ${threads} --steps ${steps} -o /dev/null`;
    const seconds = race(measure, { start: run(1, 1), one: run(1 + STEPS, 1), two: run(1 + STEPS, 2) }, 2);
    const { stderr, megabytes } = measure(run(1, 1));
    const links = Number(/linksLeft: (\d+)/.exec(stderr)?.[1]);
    const perStep = (seconds.one - seconds.start) / STEPS;
    rows.push({
      links: String(links),
      "ms a step": 1e3 * perStep,
      "ns a link and step": (1e9 * perStep) / links,
      "2 threads, × 1": (seconds.one - seconds.start) / (seconds.two - seconds.start),
      "start and two frames (s)": seconds.start,
      "peak MB": megabytes,
    });
  });
}
printTable(`The first ${STEPS} steps of larger specimens`, rows);
