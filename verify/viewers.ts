// Checks that ASE, MDAnalysis and Jmol load what dump2xyz and simpipe convert write, with the right elements,
// coordinates, box and bonds. Debian: python3-ase python3-mdanalysis jmol.
// After a build:  npx tsx verify/viewers.ts
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { inScratch } from "../bench/measure.ts";

/** What a viewer read from a file. The optional parts are not in every format. */
interface Reading {
  elements: string[];
  /** Of each frame. */
  positions: number[][];
  box?: number[];
  bonds?: number;
  /** Between frames, in fs. */
  interval?: number;
}

const PYTHON = process.env.PYTHON ?? "/usr/bin/python3";
/** Jmol without a window. */
const JMOL = process.env.JMOL_DATA_JAR ?? "/usr/share/java/JmolData.jar";
/** In Å. PDB rounds coordinates to 0.001 Å and angles to 0.01°. */
const TOLERANCE = 2e-3;

const BOX = [20, 0, 0, 4, 18, 0, -3, 2, 16];
const ELEMENTS = ["O", "H", "H", "C", "C", "Na"];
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
  components: [0, 1, 2].map((molecule) => ({ molecule, count: 1 })),
};
const FRAMES = [0, 1, 2];
const freeAtoms = (k: number): number[] => [5, 5, 5, 5, 5, 8.5 + k, -120.25, 930.5, -7];
/** The water is turned by 180° about x. */
const expected = (k: number): number[] => [
  ...WATER_SITES.flatMap(([x, y, z]) => [k + x, 1 - y, 2 - z]),
  ...freeAtoms(k),
];
const dump = [
  { type: "header", format: "simpipe-dump", version: 1, units: { length: "Å", time: "fs" }, topology },
  ...FRAMES.map((k) => {
    const columns = { position: [k, 1, 2, ...freeAtoms(k)], quaternion: [0, 1, ...Array(14).fill(0)] };
    return { type: "frame", step: 50 * k, time: 100 * k, box: BOX, columns };
  }),
];

const READERS = `
import json, sys
def with_ase(path):
    import ase.io
    frames = ase.io.read(path, ":")
    return dict(elements=frames[-1].get_chemical_symbols(), positions=[f.positions.ravel().tolist() for f in frames], box=frames[-1].cell.array.ravel().tolist())
def with_mdanalysis(path):
    import MDAnalysis
    u = MDAnalysis.Universe(path.replace(".dcd", ".pdb"), path)
    found = dict(elements=list(u.atoms.elements), positions=[t.positions.ravel().tolist() for t in u.trajectory])
    if not path.endswith(".xyz"):
        found.update(box=u.trajectory[-1].triclinic_dimensions.ravel().tolist(), bonds=len(u.bonds))
    if path.endswith(".dcd"):
        found.update(interval=1000 * u.trajectory.dt)
    return found
print(json.dumps({path: globals()["with_" + sys.argv[1]](path) for path in sys.argv[2:]}))
`;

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

function judge(viewer: string, file: string, { elements, positions, box, bonds, interval }: Reading): void {
  const near = (got: number[], wanted: number[]): boolean =>
    got.length === wanted.length && got.every((x, i) => Math.abs(x - wanted[i]) < TOLERANCE);
  const checks = Object.entries({
    elements: String(elements) === String(ELEMENTS),
    coordinates: near(positions.flat(), FRAMES.flatMap(expected)),
    box: box && near(box, BOX),
    bonds: bonds === undefined ? undefined : bonds === 3,
    interval: interval === undefined ? undefined : near([interval], [100]),
  }).filter(([, holds]) => holds !== undefined);
  const wrong = checks.filter(([, holds]) => !holds);
  const listed = (wrong.length ? wrong : checks).map(([what]) => what).join(", ");
  console.log(`${wrong.length ? "FAIL" : "ok  "} ${viewer.padEnd(11)}${file.padEnd(14)}${listed}`);
  if (!wrong.length) return;
  console.log(JSON.stringify({ elements, positions, box, bonds, interval }));
  process.exitCode = 1;
}

const named = (...extensions: string[]): string[] =>
  ["dump2xyz", "convert"].flatMap((tool) => extensions.map((each) => `${tool}.${each}`));
const files = {
  "in.ndjson": dump.map((line) => `${JSON.stringify(line)}\n`).join(""),
  "read.py": READERS,
  "read.spt": jmolScript(named("xyz", "pdb")),
};

await inScratch(files, ({ folder, measure }) => {
  for (const extension of ["xyz", "pdb", "dcd"]) {
    measure(`dump2xyz in.ndjson -o dump2xyz.${extension} && simpipe convert in.ndjson -o convert.${extension}`);
  }
  for (const [viewer, list] of Object.entries({ ase: named("xyz", "pdb"), mdanalysis: named("xyz", "pdb", "dcd") })) {
    const found: Record<string, Reading> = JSON.parse(
      measure(`${PYTHON} -W ignore read.py ${viewer} ${list.join(" ")}`).stdout,
    );
    for (const file of list) judge(viewer, file, found[file]);
  }
  measure(`java -Duser.home=. -Djava.awt.headless=true -jar ${JMOL} -n -o -x -s read.spt > jmol.log`);
  const output = readFileSync(join(folder, "jmol.log"), "utf8");
  for (const file of named("xyz", "pdb")) judge("jmol", file, fromJmol(output, file));
});
