// The benchmark systems, each written from one set of coordinates for simpipe and for LAMMPS.
// Units are Å, fs, amu and kcal/mol, which are LAMMPS's `real`.
import type { DumpFrame, Files } from "./measure.ts";

/** An atom, or a rigid body if it has a quaternion and an angular momentum (`spin`). */
interface Body {
  position: number[];
  velocity: number[];
  quaternion?: number[];
  spin?: number[];
}

interface System {
  /** The lengths of the three sides. */
  box: number[];
  objects: Body[];
}

/** What a line of a data file is made of. */
type Field = string | number | number[];

const BOLTZMANN = 8.31451e-7; // amu Å² / (fs² K)
const FCC = [
  [0, 0, 0],
  [0.5, 0.5, 0],
  [0.5, 0, 0.5],
  [0, 0.5, 0.5],
];

const row = (...values: Field[]): string =>
  values
    .flat()
    .map((value) => (typeof value === "number" ? +value.toPrecision(10) : value))
    .join(" ");
const cells = (counts: number[]): number[][] =>
  Array.from({ length: counts[0] * counts[1] * counts[2] }, (_, n) => [
    n % counts[0],
    Math.floor(n / counts[0]) % counts[1],
    Math.floor(n / (counts[0] * counts[1])),
  ]);

function maxwell(mass: number, temperature: number): () => number[] {
  let state = 12345;
  const uniform = () => {
    state = (state * 16807) % 2147483647;
    return state / 2147483647;
  };
  const gaussian = () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
  return () => [0, 1, 2].map(() => gaussian() * Math.sqrt((BOLTZMANN * temperature) / mass));
}

function crystal(counts: number[], edges: number[], mass: number, temperature: number): System {
  const velocity = maxwell(mass, temperature);
  const place = (cell: number[]): Body[] =>
    FCC.map((site) => ({ position: cell.map((n, k) => (n + site[k] + 0.25) * edges[k]), velocity: velocity() }));
  return { box: counts.map((count, k) => count * edges[k]), objects: cells(counts).flatMap(place) };
}

function omd({ box, objects }: System, keywords: string, dt: number, steps: number): string {
  const line = ({ position, velocity, quaternion, spin }: Body, i: number): string =>
    row(i, quaternion ? "pvqj" : "pv", position, velocity, quaternion ?? [], spin ?? []);
  return `<OpenMD version=2>
<MetaData>
${keywords}
component{ type = "M"; nMol = ${objects.length}; }
ensemble = NVE; dt = ${dt}; runTime = ${dt * steps}; sampleTime = ${dt * steps}; statusTime = ${dt * steps};
</MetaData>
<Snapshot>
<FrameData>
Time: 0
Hmat: {{ ${box[0]}, 0, 0 }, { 0, ${box[1]}, 0 }, { 0, 0, ${box[2]} }}
</FrameData>
<StuntDoubles>
${objects.map(line).join("\n")}
</StuntDoubles>
</Snapshot>
</OpenMD>
`;
}

function lammpsData(box: number[], counts: string[], sections: Record<string, Field[][]>): string {
  const bounds = box.map((side, k) => `0 ${side} ${"xyz"[k]}lo ${"xyz"[k]}hi`);
  const section = ([name, lines]: [string, Field[][]]): string =>
    `\n${name}\n\n${lines.map((line, i) => row(i + 1, ...line)).join("\n")}`;
  return `${["benchmark", "", ...counts, ...bounds, ...Object.entries(sections).map(section)].join("\n")}\n`;
}

const atomicData = ({ box, objects }: System, timeUnit = 1): string =>
  lammpsData(box, [`${objects.length} atoms`, "1 atom types"], {
    Atoms: objects.map(({ position }) => [1, position]),
    Velocities: objects.map(({ velocity }) => [velocity.map((v) => v * timeUnit)]),
  });

export const frc = (sections: Record<string, string>): string =>
  Object.entries(sections)
    .map(([name, lines]) => `begin ${name}\n${lines}\nend ${name}\n`)
    .join("");
const LONE_ATOM = 'molecule{ name = "M"; atom[0]{ type = "A"; } } forceField = "Bench";';
const neighbours = (skin: number): string => `neighbor ${skin} bin\nneigh_modify delay 0 every 1 check yes`;

/** The Lennard-Jones melt: reduced density 0.8442 and temperature 1.44, cut at 2.5 σ. 20 cells hold 32,000 atoms. */
export function lj(steps: number, count = 20): Files {
  const edge = 3.41 * Math.cbrt(4 / 0.8442);
  const system = crystal([count, count, count], [edge, edge, edge], 39.948, 172.5);
  return {
    "Bench.frc": frc({ BaseAtomTypes: "A 39.948", LennardJonesAtomTypes: "A 0.238 3.41" }),
    "in.omd": omd(system, `${LONE_ATOM} cutoffMethod = shifted_potential; cutoffRadius = 8.525;`, 10, steps),
    "data.lammps": atomicData(system),
    "in.lammps": `units real\nread_data data.lammps\nmass 1 39.948\npair_style lj/cut/opt 8.525\npair_modify shift yes
pair_coeff 1 1 0.238 3.41\n${neighbours(1.4)}\ntimestep 10\nfix 1 all nve\nrun ${steps}\n`,
  };
}

/** Sutton and Chen's gold as a funcfl table in eV, brought smoothly to zero at 5.55 Å. */
function goldTable(): string {
  const [size, dr, drho, cutoff] = [500, 5.6 / 499, 0.8, 5.55];
  const taper = (r: number): number => (r < cutoff ? (1 - (r / cutoff) ** 12) ** 2 : 0);
  const ratio = (r: number): number => 4.08 / Math.max(r, 1);
  const table = (step: number, f: (x: number) => number): string =>
    Array.from({ length: size }, (_, k) => f(k * step).toExponential(12)).join("\n");
  return `gold\n79 196.97 4.08 FCC\n${size} ${drho} ${size} ${dr} ${cutoff}
${table(drho, (rho) => -34.408 * 0.012793 * Math.sqrt(rho))}
${table(dr, (r) => Math.sqrt((0.012793 * ratio(r) ** 10 * r) / 14.3996) * taper(r))}
${table(dr, (r) => ratio(r) ** 8 * taper(r))}\n`;
}

/** 32,000 atoms of crystalline gold, started at 1,000 K. */
export function eam(steps: number): Files {
  const system = crystal([20, 20, 20], [4.08, 4.08, 4.08], 196.97, 1000);
  return {
    "gold.funcfl": goldTable(),
    "Bench.frc": frc({
      Options: "MetallicEnergyUnitScaling 23.0605423",
      BaseAtomTypes: "A 196.97",
      EAMAtomTypes: "A funcfl gold.funcfl",
    }),
    "in.omd": omd(system, LONE_ATOM, 4, steps),
    "data.lammps": atomicData(system, 1000),
    "in.lammps": `units metal\nread_data data.lammps\npair_style eam/opt\npair_coeff 1 1 gold.funcfl\n${neighbours(0.8)}
timestep 0.004\nfix 1 all nve\nrun ${steps}\n`,
  };
}

/** 8,000 Gay-Berne rods, three times as long as wide, that melt from a stretched lattice. Cut at four widths. */
export function gayBerne(steps: number): Files {
  const [mass, width, length] = [100, 3.5, 10.5];
  const inertia = (mass * (width ** 2 + length ** 2)) / 20;
  const { box, objects } = crystal([10, 20, 10], [6, 6, 17], mass, 1200);
  const rods = objects.map((rod) => ({ ...rod, quaternion: [1, 0, 0, 0], spin: [0, 0, 0] }));
  const system = { box, objects: rods };
  return {
    "Bench.frc": frc({
      Options: "GayBerneMu 2\nGayBerneNu 1",
      BaseAtomTypes: `A ${mass}`,
      DirectionalAtomTypes: `A ${inertia} ${inertia} 0`,
      GayBerneAtomTypes: `A ${width} ${length} 0.8 0.8 0.16 1`,
    }),
    "in.omd": omd(system, `${LONE_ATOM} cutoffMethod = hard; cutoffRadius = 14;`, 5, steps),
    "data.lammps": lammpsData(system.box, [`${rods.length} atoms`, `${rods.length} ellipsoids`, "1 atom types"], {
      Atoms: rods.map(({ position }) => [1, 1, mass / ((Math.PI / 6) * width * width * length), position]),
      Velocities: rods.map(({ velocity, spin }) => [velocity, spin]),
      Ellipsoids: rods.map(({ quaternion }) => [width, width, length, quaternion]),
    }),
    "in.lammps": `units real\natom_style ellipsoid\nread_data data.lammps\npair_style gayberne 1 1 2 14
pair_coeff 1 1 0.8 ${width} 1 1 0.2 1 1 0.2\n${neighbours(1.5)}\ntimestep 5\nfix 1 all nve/asphere\nrun ${steps}\n`,
  };
}

const SPCE_SITES = [
  [0, 0, -0.06461],
  [0, 0.81649, 0.51275],
  [0, -0.81649, 0.51275],
];
const SPCE = `molecule{ name = "M"; rigidBody[0]{ members(0, 1, 2); }
${SPCE_SITES.map((site, k) => `atom[${k}]{ type = "${k ? "H" : "O"}_SPCE"; position(${site.join(", ")}); }`).join("\n")} }
forceField = "Water"; cutoffMethod = shifted_force; dampingAlpha = 0.18; cutoffRadius = 9;`;

/** An input that equilibrates 512 SPC/E waters at 298 K, for `water` to copy. */
export const WATER_SEED = `<OpenMD version=2>\n<MetaData>\n${SPCE}\ncomponent{ type = "M"; nMol = 512; }
density = 0.998; targetTemp = 298; ensemble = NVT; tauThermostat = 100; dt = 2; runTime = 6000; sampleTime = 6000;
</MetaData>\n</OpenMD>\n`;

function rotated([w, x, y, z]: number[], [a, b, c]: number[]): number[] {
  const [tx, ty, tz] = [2 * (y * c - z * b), 2 * (z * a - x * c), 2 * (x * b - y * a)];
  return [a + w * tx + y * tz - z * ty, b + w * ty + z * tx - x * tz, c + w * tz + x * ty - y * tx];
}

/** Rigid SPC/E water with damped shifted forces at 9 Å, from copies of a text frame of `WATER_SEED`'s run. */
export function water(steps: number, { box: [side], columns }: DumpFrame, count = 2): Files {
  const part = (name: string, width: number, i: number): number[] => columns[name].slice(width * i, width * (i + 1));
  const copy = (cell: number[]): Required<Body>[] =>
    Array.from({ length: columns.position.length / 3 }, (_, i) => ({
      position: part("position", 3, i).map((x, k) => x + side * (cell[k] - Math.floor(x / side))),
      velocity: part("velocity", 3, i),
      quaternion: part("quaternion", 4, i),
      spin: part("angularMomentum", 3, i),
    }));
  const system = { box: [0, 1, 2].map(() => count * side), objects: cells([count, count, count]).flatMap(copy) };
  const atoms = system.objects.flatMap(({ position, velocity, quaternion }, m) =>
    SPCE_SITES.map((site, k) => ({
      line: [m + 1, k ? 2 : 1, k ? 0.4238 : -0.8476, rotated(quaternion, site).map((x, axis) => x + position[axis])],
      velocity,
    })),
  );
  return {
    "in.omd": omd(system, SPCE, 2, steps),
    "data.lammps": lammpsData(system.box, [`${atoms.length} atoms`, "2 atom types"], {
      Atoms: atoms.map(({ line }) => line),
      Velocities: atoms.map(({ velocity }) => [velocity]),
    }),
    "in.lammps": `units real\natom_style full\nread_data data.lammps\nmass 1 15.9994\nmass 2 1.0079
pair_style lj/cut/coul/dsf 0.18 9\npair_coeff * * 0 1\npair_coeff 1 1 0.15535 3.166\n${neighbours(1.5)} exclude molecule/intra all
timestep 2\nfix 1 all rigid/nve/small molecule\nrun ${steps}\n`,
  };
}
