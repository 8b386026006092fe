// Checks that GROMACS, cpptraj, MDAnalysis, ASE, Jmol, VMD and LAMMPS load what dump2xyz and simpipe convert write, with the
// right elements, coordinates, times, box and bonds. Debian: python3-ase python3-mdanalysis jmol lammps. conda-forge:
// gromacs ambertools vmd. Name programs to ask only those.
// After a build:  npx tsx verify/viewers.ts [PROGRAM…]
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { inScratch } from "../bench/measure.ts";

/** What a viewer read from a file. The optional parts are not in every format. */
interface Reading {
  error?: string;
  elements?: string[];
  /** Of each frame. */
  positions: number[][];
  box?: number[];
  bonds?: number;
  /** In fs. */
  times?: number[];
}

const PYTHON = process.env.PYTHON ?? "/usr/bin/python3";
/** Jmol without a window. */
const JMOL = process.env.JMOL_DATA_JAR ?? "/usr/share/java/JmolData.jar";
/** In Å. PDB rounds coordinates to 0.001 Å and angles to 0.01°, and GROMACS's files round to 0.01 Å. */
const toleranceOf = (file: string): number => (/\.(gro|xtc)$/.test(file) ? 6e-3 : 2e-3);
/** Enough for XTC to compress. */
const IONS = [0, 1, 2, 3, 4, 5, 6];

const BOX = [20, 0, 0, 4, 18, 0, -3, 2, 16];
const ELEMENTS = ["O", "H", "H", "C", "C", ...IONS.map(() => "Na")];
const WATER_SITES = [
  [0, 0, -0.0625],
  [0, 0.8125, 0.5],
  [0, -0.8125, 0.5],
];
const topology = {
  atomTypes: [
    ["O_SPCE", "O"],
    ["H_SPCE", "H"],
    ["CH2", "C"],
    ["Na+", "Na"],
  ].map(([name, element]) => ({ name, element })),
  molecules: [
    {
      name: "SPCE",
      atoms: [{ type: 0 }, { type: 1 }, { type: 1 }],
      bonds: [
        [0, 1],
        [0, 2],
      ],
      rigidBodies: [
        {
          name: "SPCE_RB_0",
          members: [0, 1, 2],
          sites: WATER_SITES,
          orientations: Array(3).fill([1, 0, 0, 0]),
          mass: 18,
          inertia: [2, 0, 0, 0, 1, 0, 0, 0, 1],
        },
      ],
    },
    // Too far apart for a viewer to guess this bond.
    { name: "chain", atoms: [{ type: 2 }, { type: 2 }], bonds: [[0, 1]], rigidBodies: [] },
    { name: "Na+", atoms: [{ type: 3 }], bonds: [], rigidBodies: [] },
  ],
  components: [0, 1, 2].map((molecule) => ({ molecule, count: molecule === 2 ? IONS.length : 1 })),
};
const FRAMES = [0, 1, 2];
const freeAtoms = (k: number): number[] => [
  5,
  5,
  5,
  5,
  5,
  8.5 + k,
  ...IONS.flatMap((n) => [-120.25 + 9 * n, 930.5 - 150 * n, -7]),
];
/** The water is turned by 180° about x. */
const expected = (k: number): number[] => [
  ...WATER_SITES.flatMap(([x, y, z]) => [k + x, 1 - y, 2 - z]),
  ...freeAtoms(k),
];
const dump = [
  { type: "header", format: "simpipe-dump", version: 1, units: { length: "Å", time: "fs" }, topology },
  ...FRAMES.map((k) => {
    const columns = {
      position: [k, 1, 2, ...freeAtoms(k)],
      quaternion: [0, 1, ...Array(10 + 4 * IONS.length).fill(0)],
    };
    return { type: "frame", step: 50 * k, time: 100 * k, box: BOX, columns };
  }),
];

function jmolScript(files: string[]): string {
  const read = (file: string): string => `set autobond off; load "${file}"; frame last;
    print "FOUND ${file} elements " + {thisModel}.element.all.join(" ");
    print "FOUND ${file} positions " + {*}.label("%.4x %.4y %.4z").join(" ");
    print "FOUND ${file} bonds " + {thisModel}.bonds.size;
    print "FOUND ${file} box " + [{1/1 0 0}, {0 1/1 0}, {0 0 1/1}].join(" ");`;
  return files.map(read).join("\n");
}

function fromJmol(output: string, file: string): Reading {
  const words = (what: string): string[] =>
    new RegExp(`FOUND ${file} ${what} (.*)`).exec(output)?.[1].match(/[\w.+-]+/g) ?? [];
  const all = words("positions").map(Number);
  const positions = FRAMES.map((k) =>
    all.slice((k * all.length) / FRAMES.length, ((k + 1) * all.length) / FRAMES.length),
  );
  const fromPdb = file.endsWith(".pdb") && { bonds: Number(words("bonds")[0]), box: words("box").map(Number) };
  return { elements: words("elements"), positions, ...fromPdb };
}

/** These hold one frame, or so the program takes it. */
function framesIn(program: string, file: string): number[] {
  if (file.endsWith(".data")) return FRAMES.slice(-1);
  return file.endsWith(".gro") && program === "mdanalysis" ? [0] : FRAMES;
}

function judge(program: string, file: string, reading: Reading): void {
  const { error, elements, positions, box, bonds, times } = reading;
  const near = (got: number[], wanted: number[]): boolean =>
    got.length === wanted.length && got.every((x, i) => Math.abs(x - wanted[i]) < toleranceOf(file));
  const checks = Object.entries({
    elements: elements && String(elements) === String(ELEMENTS),
    coordinates: !error && near(positions.flat(), framesIn(program, file).flatMap(expected)),
    box: box && near(box, BOX),
    bonds: bonds === undefined ? undefined : bonds === 3,
    times:
      times &&
      near(
        times,
        FRAMES.map((k) => 100 * k),
      ),
  }).filter(([, holds]) => holds !== undefined);
  const wrong = checks.filter(([, holds]) => !holds);
  const listed = (wrong.length ? wrong : checks).map(([what]) => what).join(", ");
  console.log(`${wrong.length ? "FAIL" : "ok  "} ${program.padEnd(11)}${file.padEnd(18)}${listed}`);
  if (!wrong.length) return;
  console.log(JSON.stringify({ ...reading, positions: positions?.map((frame) => frame.slice(0, 6)) }));
  process.exitCode = 1;
}

const BY_BOTH = ["xyz", "pdb", "dcd"];
const named = (extensions: string): string[] =>
  extensions.split(" ").flatMap((each) => [`convert.${each}`, ...(BY_BOTH.includes(each) ? [`dump2xyz.${each}`] : [])]);
/** The PSF file is loaded beside those that have no names. */
const LOADED: Readonly<Record<string, string[]>> = {
  ase: named("xyz pdb lammpstrj data"),
  mdanalysis: named("xyz pdb dcd gro xtc trr nc data"),
  gromacs: named("gro xtc trr pdb"),
  cpptraj: named("pdb dcd xtc trr nc"),
  vmd: named("xyz pdb dcd gro xtc trr lammpstrj"),
  lammps: named("data"),
  jmol: named("xyz pdb"),
};
const files = {
  "in.ndjson": dump.map((line) => `${JSON.stringify(line)}\n`).join(""),
  "read.spt": jmolScript(LOADED.jmol),
};

await inScratch(files, ({ folder, measure }) => {
  for (const file of new Set(["convert.psf", ...Object.values(LOADED).flat()])) {
    measure(`${file.startsWith("convert") ? "simpipe convert" : "dump2xyz"} in.ndjson -o ${file}`);
  }

  function readings(program: string, list: string[]): Record<string, Reading> {
    const script = join(import.meta.dirname, "viewers", "read.py");
    if (program !== "jmol")
      return JSON.parse(measure(`${PYTHON} -W ignore "${script}" ${program} ${list.join(" ")}`).stdout);
    measure(`java -Duser.home=. -Djava.awt.headless=true -jar ${JMOL} -n -o -x -s read.spt > jmol.log`);
    const output = readFileSync(join(folder, "jmol.log"), "utf8");
    return Object.fromEntries(list.map((file) => [file, fromJmol(output, file)]));
  }

  for (const program of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(LOADED)) {
    const found = readings(program, LOADED[program]);
    for (const file of LOADED[program]) judge(program, file, found[file]);
  }
});
