import { readFileSync } from "node:fs";
import sharp from "sharp";
import { describe, expect, test } from "vitest";
import { columnsOf, framesOf, root, scratch } from "./shell.ts";

const SMALL = `MAXBOUND_X = 50
MAXBOUND_Y = 30
mesh_spacing = 5
weight_goal = 30000
SACBONDS = true
IMPLEMENT_PBC = true
dely_allowed = 4
ae = 1.22
TIME_STEP = 0.01
frame_interval = 20
vel_y = 20
max_iter = 20
C = 0.05
`;

function summaryOf(example: string, settings: string) {
  const { stdout } = scratch().run(`simpipe run '${root}/examples/${example}' --set frame_interval=9999 ${settings}`);
  return framesOf(stdout).at(-1).summary;
}

describe("a run that is continued", () => {
  test.each(["--threads 2", "--set relaxation=quasi-dynamic"])(
    "with %s equals an unbroken one bit for bit",
    (flags) => {
      const { run, read } = scratch({ "a.network": SMALL });
      const whole = framesOf(run(`simpipe run a.network ${flags}`).stdout);
      run(`simpipe run a.network ${flags} --steps 80 -o a.ndjson && simpipe run a.ndjson -o a.ndjson`);
      const parts = framesOf(read("a.ndjson"));
      expect(parts[4].stats.links).toBeLessThan(parts[0].stats.links);
      expect(parts.slice(5)).toEqual(whole.slice(5));
      expect(parts.at(-1).summary.stopRule).toBe("few links are left");
    },
  );

  test("may change the plate's velocity, but not the specimen", () => {
    const { run, attempt } = scratch({ "a.network": SMALL });
    run("simpipe run a.network --steps 10 -o a.ndjson");
    const last = framesOf(run("simpipe run a.ndjson --set vel_y=-50 --set TIME_STEP=0.02 --steps 5").stdout).at(-1);
    expect([last.time, last.stats.strain]).toEqual([0.2, (2 - 5) / 30]);
    expect(attempt("simpipe run a.ndjson --set L_STD=1").stderr).toMatch(/L_STD is part of the specimen/);
  });

  test("starts from a dump of layout 1", () => {
    const dump = `${root}/test/fixtures/dump-version-1/network.ndjson`;
    const last = framesOf(scratch().run(`simpipe run '${dump}' --steps 235`).stdout).at(-1);
    // Two chains at a stretch of 3/4: f = (k_BT/b) (3/4 + 4 − 1/4).
    expect(last.stats.plateForceY).toBeCloseTo(-2 * 0.0414194556 * 4.5, 10);
  });
});

describe("the examples", () => {
  test("a notch lowers the peak force", () => {
    const [notched, whole] = ["", "--set crack=none"].map((more) =>
      summaryOf("notch.network", `--set TIME_STEP=0.02 --set mesh_spacing=10 --set L_MEAN=28 ${more}`),
    );
    expect(notched.peakForce).toBeLessThan(0.85 * whole.peakForce);
  });

  test("sacrificial bonds raise the toughness", () => {
    const [bonded, plain] = [true, false].map((bonds) =>
      summaryOf("sacrificial.network", `--set MAXBOUND_X=40 --set TIME_STEP=0.01 --set SACBONDS=${bonds}`),
    );
    expect(bonded.toughness).toBeGreaterThan(1.2 * plain.toughness);
  });

  test("the commented settings are the defaults", () => {
    const { run } = scratch({ "a.network": readFileSync(`${root}/examples/network.network`), "b.network": "" });
    const [commented, empty] = ["a", "b"].map((name) => framesOf(run(`simpipe run ${name}.network --steps 2`).stdout));
    expect(commented).toEqual(empty);
  });
});

describe("the utilities", () => {
  // One square cell that is sheared by 45°: two level chains of stretch 0.4, and two slanted ones of 0.4 √2.
  const SHEARED = `MAXBOUND_X = 50\nMAXBOUND_Y = 50\nmesh_spacing = 50\nmesh_elements = quadrangles
    weight_goal = 0\nL_MEAN = 125\nL_STD = 0\nvel_x = 100\nvel_y = 0\nSIM_TIME = 0.5\nframe_interval = 500`;

  test("staticprops gives the distributions of stretch and orientation", () => {
    const { run } = scratch({ "a.network": SHEARED });
    run("simpipe run a.network -o a.ndjson");
    const density = (flags: string) => columnsOf(run(`staticprops a.ndjson --from 0.5 ${flags}`).stdout).density;
    expect(density("--link_stretch --nbins 4")).toEqual([0, 2, 2, 0]);
    expect(density("--link_stretch --nbins 4 --sele1 top")).toEqual([0, 4, 0, 0]);
    const { notes, rows } = JSON.parse(
      run("staticprops a.ndjson --from 0.5 --link_orientation --nbins 5 -o a.json && cat a.json").stdout,
    );
    expect(rows.map((row) => Number((72 * row.density).toFixed(9)))).toEqual([1, 1, 0, 0, 0]);
    expect(notes["order along y"]).toBeCloseTo(-0.5, 12);
  });

  test("dump2png colours each link by its value", async () => {
    const { run, path } = scratch({ "a.network": SHEARED });
    run("simpipe run a.network | dump2png --colormap grey --range 0.4,0.7 --size 4 --no-legend -o a.png");
    const { data, info } = await sharp(path("a.png")).raw().toBuffer({ resolveWithObject: true });
    const middleRow = Array.from(
      { length: info.width },
      (_, x) => data[info.channels * ((info.height >> 1) * info.width + x)],
    );
    expect(Math.abs(Math.min(...middleRow) - (255 * (0.4 * Math.SQRT2 - 0.4)) / 0.3)).toBeLessThan(2);
  });
});
