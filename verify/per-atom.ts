// Each atom's energy and stress, and the heat flux, against LAMMPS's pe/atom, stress/atom and heat/flux.
// Needs lmp on the PATH, and its CuNi.eam.alloy. Usage: npx tsx verify/per-atom.ts [FOLDER OF POTENTIALS]
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { inScratch, printTable, type TableRow } from "../bench/measure.ts";
import { Random } from "../packages/core/src/index.ts";

interface Case {
  readonly name: string;
  /** The types of one molecule's atoms, from 1, and where they lie. Two molecules of one atom make a mixture. */
  readonly molecules: readonly (readonly { type: number; at: readonly number[] }[])[];
  readonly types: readonly { name: string; mass: number; charge: number }[];
  readonly spacing: number;
  readonly frc: string;
  readonly omd: string;
  readonly lammps: string;
  /** LAMMPS's units of energy, pressure and time, in kcal/mol, atm and fs. */
  readonly units: { style: string; energy: number; pressure: number; time: number };
  readonly tolerance: number;
  /** LAMMPS gives both atoms of a metal pair the same share, so its flux is not d/dt Σ r e. */
  readonly hasOtherFlux?: boolean;
}

const SIDE = 6;
const REAL = { style: "real", energy: 1, pressure: 1, time: 1 };
const TABLE = join(process.argv[2] ?? "/usr/share/lammps/potentials", "CuNi.eam.alloy");
const section = (name: string, ...lines: string[]): string => `begin ${name}\n${lines.join("\n")}\nend ${name}\n`;
const ATOMS = [1, 2].map((type) => [{ type, at: [0, 0, 0] }]);

const CASES: readonly Case[] = [
  {
    name: "ions on the mesh",
    molecules: ATOMS,
    types: [
      { name: "A", mass: 23, charge: 1 },
      { name: "B", mass: 35, charge: -1 },
    ],
    spacing: 3.2,
    frc: section("LennardJonesAtomTypes", "A 0.1 2.8", "B 0.1 2.8") + section("ChargeAtomTypes", "A 1", "B -1"),
    omd: "cutoffMethod = pme; cutoffRadius = 9; ewaldTolerance = 1e-8;",
    lammps: "pair_style lj/cut/coul/long 9\npair_modify table 0\npair_coeff * * 0.1 2.8\nkspace_style ewald 1e-9",
    units: REAL,
    tolerance: 1e-5,
  },
  {
    name: "chains with bonds, bends and torsions",
    molecules: [
      [
        [0, 0, 0],
        [1.5, 0, 0],
        [2, 1.4, 0],
        [2.6, 1.8, 1.3],
      ].map((at) => ({ type: 1, at })),
    ],
    types: [{ name: "A", mass: 14, charge: 0 }],
    spacing: 5.6,
    frc:
      section("LennardJonesAtomTypes", "A 0.1 3") +
      section("BondTypes", "A A Harmonic 1.5 100") +
      section("BendTypes", "A A A Harmonic 114 60") +
      section("TorsionTypes", "A A A A Trappe 0 0.7 -0.1 1.5"),
    omd: "cutoffMethod = hard; cutoffRadius = 9; bondedTerms = corrected;",
    lammps: `pair_style lj/cut 9\npair_coeff * * 0.1 3\nbond_style harmonic\nbond_coeff 1 50 1.5
angle_style harmonic\nangle_coeff 1 30 114\ndihedral_style opls\ndihedral_coeff 1 1.4 -0.2 3 0`,
    units: REAL,
    tolerance: 1e-6,
  },
  {
    name: "a setfl alloy",
    molecules: ATOMS,
    types: [
      { name: "Cu", mass: 63.546, charge: 0 },
      { name: "Ni", mass: 58.689, charge: 0 },
    ],
    spacing: 2.4,
    frc: section("EAMAtomTypes", "Cu setfl table", "Ni setfl table"),
    omd: "cutoffRadius = 6.5;",
    lammps: "pair_style eam/alloy\npair_coeff * * table Cu Ni",
    units: { style: "metal", energy: 23.060548, pressure: 1 / 1.01325, time: 1000 },
    tolerance: 1e-3,
    hasOtherFlux: true,
  },
];

function filesOf({ molecules, types, spacing, frc, omd, lammps, units }: Case): Record<string, string> {
  const random = new Random(1);
  const length = SIDE * spacing;
  const cells = Array.from({ length: SIDE ** 3 }, (_, n) => [
    n % SIDE,
    Math.floor(n / SIDE) % SIDE,
    Math.floor(n / SIDE ** 2),
  ]);
  const placed = molecules.flatMap((sites, kind) =>
    cells.filter(([x, y, z]) => (x + y + z) % molecules.length === kind).map((cell) => ({ sites, cell })),
  );
  const atoms = placed.flatMap(({ sites, cell }, molecule) =>
    sites.map(({ type, at }) => ({
      type,
      molecule,
      position: cell.map((n, k) => n * spacing + at[k] + 0.4 * random.uniform()),
      velocity: cell.map(() => 0.004 * random.gaussian()),
    })),
  );
  const size = molecules[0].length;
  const tuples = (width: number): string[] =>
    [...atoms.keys()]
      .filter((atom) => (atom % size) + width <= size)
      .map((atom, n) => `${n + 1} 1 ${Array.from({ length: width }, (_, k) => atom + k + 1).join(" ")}`);
  const bonded = size > 1 ? ["Bond", "Angle", "Dihedral"].map((name, k) => ({ name, lines: tuples(k + 2) })) : [];
  const definitions = molecules.map((sites, kind) => {
    const members = sites.map(
      ({ type, at }, k) => `atom[${k}]{ type = "${types[type - 1].name}"; position(${at.join()}); }`,
    );
    const bonds = sites.slice(1).map((_, k) => `bond{ members(${k}, ${k + 1}); }`);
    const component = `component{ type = "m${kind}"; nMol = ${placed.length / molecules.length}; }`;
    return `molecule{ name = "m${kind}"; ${[...members, ...bonds].join(" ")} } ${component}`;
  });
  return {
    table: readFileSync(TABLE, "utf8"),
    "Own.frc": section("BaseAtomTypes", ...types.map(({ name, mass }) => `${name} ${mass}`)) + frc,
    "own.omd": `<OpenMD version=2>\n<MetaData>\n${definitions.join("\n")}\nforceField = "Own"; ${omd}\n</MetaData>
<Snapshot>\n<FrameData>\nTime: 0\nHmat: {{ ${length}, 0, 0 }, { 0, ${length}, 0 }, { 0, 0, ${length} }}\n</FrameData>\n<StuntDoubles>
${atoms.map(({ position, velocity }, i) => `${i} pv ${position.join(" ")} ${velocity.join(" ")}`).join("\n")}
</StuntDoubles>\n</Snapshot>\n</OpenMD>\n`,
    data: [
      `title\n\n${atoms.length} atoms\n${types.length} atom types`,
      ...bonded.map(({ name, lines }) => `${lines.length} ${name.toLowerCase()}s\n1 ${name.toLowerCase()} types`),
      ...["x", "y", "z"].map((axis) => `0 ${length} ${axis}lo ${axis}hi`),
      "\nMasses\n",
      ...types.map(({ mass }, k) => `${k + 1} ${mass}`),
      "\nAtoms\n",
      ...atoms.map(
        ({ type, molecule, position }, i) =>
          `${i + 1} ${molecule + 1} ${type} ${types[type - 1].charge} ${position.join(" ")}`,
      ),
      "\nVelocities\n",
      ...atoms.map(({ velocity }, i) => `${i + 1} ${velocity.map((v) => v * units.time).join(" ")}`),
      ...bonded.flatMap(({ name, lines }) => [`\n${name}s\n`, ...lines]),
      "",
    ].join("\n"),
    in: `units ${units.style}\natom_style full\nread_data data\n${lammps}
compute ke all ke/atom\ncompute pe all pe/atom\ncompute stress all stress/atom NULL
compute virial all ${size > 1 ? "centroid/" : ""}stress/atom NULL virial\ncompute flux all heat/flux ke pe virial
thermo_style custom pe press c_flux[*]\ndump 1 all custom 1 atoms c_pe c_stress[*]\ndump_modify 1 sort id format float %.15g
run 0\nprint "$(c_flux[1]) $(c_flux[2]) $(c_flux[3])" file flux\n`,
  };
}

function relativeGap(ours: readonly number[], theirs: readonly number[]): number {
  return Math.hypot(...ours.map((value, i) => value - theirs[i])) / Math.hypot(...theirs);
}

function compare(each: Case): Promise<TableRow> {
  return inScratch(filesOf(each), ({ measure }) => {
    const { units, tolerance, hasOtherFlux } = each;
    const numbersIn = (line: string): number[] => line.trim().split(" ").map(Number);
    const dump = measure(
      "simpipe rerun own.omd --system own.omd --stats heat-flux --precision double --threads 1 --encoding text",
    );
    const { columns, stats } = JSON.parse(dump.stdout.trim().split("\n").at(-1) as string);
    const rows = measure("lmp -in in > log && tail -n +10 atoms").stdout.trim().split("\n").map(numbersIn);
    const flux = numbersIn(measure("cat flux").stdout).map(
      (value) => (value * units.energy) / units.time / stats.volume,
    );
    const gaps = {
      energy: relativeGap(
        columns.particlePotential,
        rows.map(([energy]) => energy * units.energy),
      ),
      stress: relativeGap(
        columns.particleStress,
        rows.flatMap((row) => row.slice(1).map((value) => value * units.pressure)),
      ),
      flux: relativeGap([stats.heatFluxX, stats.heatFluxY, stats.heatFluxZ], flux),
    };
    if (!(Math.max(gaps.energy, gaps.stress, hasOtherFlux ? 0 : gaps.flux) < tolerance)) process.exitCode = 1;
    return {
      system: each.name,
      ...Object.fromEntries(Object.entries(gaps).map(([name, gap]) => [name, gap.toExponential(1)])),
    };
  });
}

const rows: TableRow[] = [];
for (const each of CASES) rows.push(await compare(each));
printTable("Relative differences from LAMMPS", rows);
