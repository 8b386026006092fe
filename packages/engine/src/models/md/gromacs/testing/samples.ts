// Small inputs in GROMACS's formats.

export type Files = Readonly<Record<string, string>>;

/** Positions and the box in nm. */
export function groOf(positions: readonly (readonly number[])[], box = "3 3 3 0 0 0.5 0 -0.4 0.6"): string {
  const rowOf = (position: readonly number[], k: number): string =>
    `    1MOL      A${String(k + 1).padStart(5)}${position.map((x) => x.toFixed(9).padStart(14)).join("")}`;
  return ["sample", positions.length, ...positions.map(rowOf), box, ""].join("\n");
}

/** An uneven helix, in nm. */
export function helix(count: number): number[][] {
  return Array.from({ length: count }, (_, k) => [
    0.13 * Math.cos(1.3 * k) + 0.011 * Math.sin(7 * k),
    0.13 * Math.sin(1.3 * k) + 0.013 * Math.cos(5 * k),
    0.07 * k + 0.009 * Math.sin(3 * k),
  ]);
}

/** In kJ/mol, at angles in radians. */
export function sampleMap(phi: number, psi: number): number {
  return 3 * Math.cos(phi + 0.4) + 2 * Math.sin(psi) * Math.cos(phi - 1);
}

const MAP = Array.from({ length: 24 * 24 }, (_, k) =>
  sampleMap((Math.floor(k / 24) / 12 - 1) * Math.PI, ((k % 24) / 12 - 1) * Math.PI).toFixed(8),
);

export const FORCE_FIELD = `[ defaults ]
1 2 yes 0.5 0.8
[ atomtypes ]
C 6 12.0 0 A 0.11 0.3
N 7 14.0 0 A 0.13 0.5
V 0 0.0  0 V 0    0
`;

export const MAP_TYPES = `[ cmaptypes ]\nC C C C C 1 24 24\\\n${MAP.map((value, k) => value + (k % 12 === 11 && k < 575 ? "\\\n" : " ")).join("")}\n`;

/** One molecule. Each of `atoms` is a type and a charge. */
export function topOf(atoms: readonly string[], sections: string, types = "", nrexcl = 3): string {
  const rows = atoms.map((atom, k) => `${k + 1} ${atom.replace(" ", " 1 MOL A 1 ")}`);
  const molecule = `[ moleculetype ]\nMOL ${nrexcl}\n[ atoms ]\n${rows.join("\n")}\n${sections}`;
  return `${FORCE_FIELD}${types}\n${molecule}\n[ system ]\nsample\n[ molecules ]\nMOL 1\n`;
}

const EVERY_SECTION = `[ bonds ]
1 2 1 0.16 9000
2 3 2 0.18 200000
3 4 3 0.17 300 9
4 5 4 0.16 4000 -2
5 6 5
5 6 6 0.18 7000
[ constraints ]
6 7 1 0.17
7 8 2 0.18
[ pairs ]
1 4
2 5 1 0.15 0.4
3 6 2 0.7 0.3 -0.4 0.16 0.2
[ angles ]
1 2 3 1 100 300
2 3 4 2 120 250
3 4 5 5 105 280 0.26 2000
4 5 6 6 110 1 2 100 30 40
5 6 7 10 125 50
[ dihedrals ]
1 2 3 4 9 35 4 2
1 2 3 4 9 -70 3 3
2 3 4 5 2 -150 10
3 4 5 6 3 1 2 -3 4 5 -6
4 5 6 7 4 160 5 2
5 6 7 8 5 1 2 3 4
1 3 5 7 10 100 4
[ cmap ]
1 2 3 4 5 1
[ dihedral_restraints ]
2 4 6 8 1 20 15 30
[ position_restraints ]
1 1 500 0 900
2 2 1 0.001 700
3 2 7 -0.05 300
[ virtual_sites1 ]
9 1 1
[ virtual_sites2 ]
10 1 2 1 0.3
11 2 3 2 -0.05
[ virtual_sites3 ]
12 3 4 5 1 0.2 0.3
13 4 3 5 2 0.4 -0.1
14 5 6 7 3 110 0.09
15 6 7 8 4 -0.3 -0.2 3
[ virtual_sites4 ]
16 8 7 6 5 2 0.9 1.1 0.08
[ virtual_sitesn ]
17 1 1 3 8
18 2 2 6 7
19 3 4 1 8 2.5
[ exclusions ]
9 1`;

const REAL = ["C 0.3", "C -0.2", "C 0.1", "C -0.4", "C 0.2", "N 0.3", "N -0.3", "C 0.2"];
const SITES = Array.from({ length: 11 }, (_, k) => `V ${k % 2 ? 0.04 : -0.07}`);

/** Every function and every kind of virtual site, in a molecule that crosses the faces of a skewed box. */
export const EVERY_FUNCTION: Files = {
  "grompp.mdp": "integrator = md-vv\ndt = 0.0005\ncoulombtype = reaction-field\nepsilon-r = 3\nDispCorr = EnerPres\n",
  "topol.top": topOf([...REAL, ...SITES], EVERY_SECTION, `${MAP_TYPES}[ nonbond_params ]\nC N 1 0.14 0.2`, 2),
  "conf.gro": groOf([...helix(8), ...SITES.map((_, k) => [0.01 * k, 0, 0.2])]),
  "ref.gro": groOf(helix(19).map((position) => position.map((x) => x + 0.02))),
};
