import { readFileSync } from "node:fs";
import { join } from "node:path";
import sharp from "sharp";
import { expect, test } from "vitest";
import { columnsOf, framesOf, root, scratch } from "./shell.ts";

const EXAMPLE = { "actin.ini": readFileSync(join(root, "examples/actin.ini")) };
/** The example on a small, light and lopsided bead, which leaves sooner. It keeps half of its births. */
const SMALL = [
  "RADIUS=0.7",
  "NUCLEATOR_INERTIA=4",
  "P_NUC=3",
  "ASYMMETRIC_NUCLEATION=2",
  "TOTAL_SIMULATION_TIME=100",
  "TOT_FRAMES=20",
];

test("a bead moves off, and the utilities show it ahead of its tail", async () => {
  const { run, read, write, path } = scratch(EXAMPLE);
  const { stderr } = run(`simpipe run actin.ini --set ${SMALL.join(" --set ")} --encoding text -o a.ndjson`);
  expect(stderr).toContain("symmetryBroken: true");
  const frames = framesOf(read("a.ndjson"));
  const { stats, summary } = frames.at(-1);
  expect(frames.flatMap(({ events = [] }) => events)).toMatchObject([
    { kind: "symmetryBreak", time: summary.breakTime },
  ]);
  expect(Math.abs(stats.nodes - 1.5 * 4 * Math.PI * 0.49 * 100)).toBeLessThan(100);

  const profile = columnsOf(run("staticprops a.ndjson --bead_profile --from 100 -l 14 -r 40").stdout);
  const volume = (bin: number) => (4 / 3) * Math.PI * 0.35 ** 3 * ((bin + 1) ** 3 - bin ** 3);
  const total = (densities: number[]) => densities.reduce((sum, density, bin) => sum + density * volume(bin), 0);
  expect(total(profile.density)).toBeCloseTo(stats.nodes, 3);
  expect(total(profile.link_density)).toBeCloseTo(stats.links, 3);
  expect(profile.density[0]).toBe(0);

  // With the camera on the bead, which leaves to the right, most of the light is on the left.
  const centred = read("a.ndjson").replace('"BMP_FIX_BEAD_MOVEMENT":false', '"BMP_FIX_BEAD_MOVEMENT":true');
  write("centred.ndjson", centred);
  run("cat centred.ndjson | dump2png --width 200 --no-scale-bar --no-time-label --speckle 0.1 -o a.png");
  const { data, info } = await sharp(path("a.png")).removeAlpha().raw().toBuffer({ resolveWithObject: true });
  const light = (channel: number, left: boolean) =>
    data.reduce((sum, value, at) => {
      const isLeft = Math.floor(at / 3) % info.width < info.width / 2;
      return at % 3 === channel && isLeft === left ? sum + value : sum;
    }, 0);
  expect(light(1, true)).toBeGreaterThan(2 * light(1, false));
  expect([light(0, true) > 0, light(2, true)]).toEqual([true, 0]);

  run("dump2png a.ndjson --view links --width 300 -o links.png");
  expect((await sharp(path("links.png")).stats()).channels[1].min).toBeLessThan(60);
});

test("a time step that shreds the network ends the run with its cause", () => {
  const { status, stderr } = scratch(EXAMPLE).attempt("simpipe run actin.ini --set DELTA_T=0.4 -o a.ndjson");
  expect(status).toBe(1);
  expect(stderr).toMatch(/became unstable at .* s.*\n.*DELTA_T = 0.4 s is too long/);
});
