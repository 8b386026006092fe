import { readdirSync, readFileSync } from "node:fs";
import { loadSharp } from "@simpipe/tables";
import { expect, it } from "vitest";
import { dumpOf, frameOf, headerOf } from "./molecules.ts";
import { scratch } from "./shell.ts";

const DUMP = dumpOf(headerOf("SPCE", "Sodium"), ...[0, 2, 4].map((x) => frameOf([x, 0, 0, 0, 5, 0])));

it("pipes a PNG with its labels, quietly, on a machine without fonts or a home", async () => {
  const { run, path } = scratch({ "in.ndjson": DUMP });
  const bare = "FONTCONFIG_FILE=$PWD/none FONTCONFIG_PATH=$PWD/none HOME=$PWD/none XDG_CACHE_HOME=$PWD/none";
  expect(run(`${bare} dump2png --width 300 --height 300 < in.ndjson > bare.png`).stderr).toBe("");
  run("dump2png in.ndjson --width 300 --height 300 -o usual.png");
  expect(readFileSync(path("bare.png")).equals(readFileSync(path("usual.png")))).toBe(true);
  const corner = { left: 0, top: 280, width: 80, height: 20 };
  const timeLabel = await (await loadSharp())(path("bare.png")).extract(corner).greyscale().raw().toBuffer();
  expect(timeLabel.filter((grey) => grey < 160).length).toBeGreaterThan(20);
});

it("numbers a series, the same from a pipe as from a file, warns once and leaves no temporary file", () => {
  const { run, path, folder } = scratch({ "in.ndjson": `${DUMP}{"type":"frame","st` });
  expect(run("dump2png in.ndjson --width 100 -o file-%02d.png").stderr.match(/ended early/g)).toHaveLength(1);
  run("mkdir tmp; cat in.ndjson | TMPDIR=tmp dump2png --width 100 -o pipe-%d.png");
  expect(
    readdirSync(folder)
      .filter((name) => name.startsWith("file"))
      .sort(),
  ).toEqual(["file-00.png", "file-01.png", "file-02.png"]);
  expect(readFileSync(path("pipe-2.png")).equals(readFileSync(path("file-02.png")))).toBe(true);
  expect(readdirSync(path("tmp"))).toEqual([]);
});

it.each(["--camera up", "--range 3,1", "--background mauve"])("refuses %s as bad usage", (flag) => {
  const { status, stderr } = scratch({ "in.ndjson": DUMP }).attempt(`dump2png in.ndjson ${flag}`);
  expect([status, stderr]).toEqual([2, expect.stringContaining(`${flag.split(" ")[0]} must be`)]);
});

it("takes --box as a switch, or with lengths as the box of a file that has none", () => {
  const { run, path } = scratch({
    "in.xyz": "1\n\nAr 1 1 1\n",
    "boxed.xyz": '1\nLattice="9 0 0 0 9 0 0 0 9"\nAr 1 1 1\n',
  });
  run("dump2png in.xyz --box 9 --width 100 -o given.png; dump2png --box boxed.xyz --width 100 -o own.png");
  run("dump2png boxed.xyz --no-box --width 100 -o bare.png");
  const [given, own, bare] = ["given", "own", "bare"].map((name) => readFileSync(path(`${name}.png`)));
  expect([given.equals(own), given.equals(bare)]).toEqual([true, false]);
});
