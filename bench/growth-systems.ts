// Systems that are large in one way each, for growth.ts. Their runs take one step.
import type { Files } from "./measure.ts";
import { frc } from "./systems.ts";

const range = (count: number): number[] => [...Array(count).keys()];

/** The first `count` points of a simple cubic lattice, and the side of the cube that holds them. */
function cubic(count: number, spacing: number): { points: number[][]; side: number } {
  const n = Math.ceil(Math.cbrt(count));
  const pointOf = (k: number): number[] =>
    [k % n, Math.floor(k / n) % n, Math.floor(k / n ** 2)].map((index) => (index + 0.5) * spacing);
  return { points: range(count).map(pointOf), side: n * spacing };
}

function omd(metadata: string, side: number, objects: string[]): string {
  return `<OpenMD version=2>
<MetaData>
${metadata}
forceField = "Bench"; cutoffRadius = 9; ensemble = NVE; dt = 1; runTime = 1; sampleTime = 1; statusTime = 1;
</MetaData>
<Snapshot>
<FrameData>
Time: 0
Hmat: {{ ${side}, 0, 0 }, { 0, ${side}, 0 }, { 0, 0, ${side} }}
</FrameData>
<StuntDoubles>
${objects.map((line, index) => `${index} ${line}`).join("\n")}
</StuntDoubles>
</Snapshot>
</OpenMD>
`;
}

const atRest = (point: number[]): string => `pv ${point.join(" ")} 0 0 0`;

const COPIES = 4;
const EXPLICIT_PAIRS = 5;

/** σ is in Å and ε in kcal/mol. No two types are alike, and each two in turn are neutral. */
const typesOf = (count: number): { name: string; sigma: number; epsilon: number; charge: number }[] =>
  range(count).map((k) => ({
    name: `T${k}`,
    sigma: 3 + (0.5 * k) / count,
    epsilon: 0.1 + (0.1 * ((7 * k) % count)) / count,
    charge: (k % 2 ? -1 : 1) * (0.05 + (0.2 * Math.floor(k / 2)) / count),
  }));

/** Four atoms of each of `count` types, as in.omd. */
export function manyTypes(count: number): Files {
  const types = typesOf(count);
  const lines = (line: (type: (typeof types)[number]) => string): string => types.map(line).join("\n");
  const { points, side } = cubic(COPIES * count, 4);
  const molecules = lines(({ name }) => `molecule{ name = "M${name}"; atom[0]{ type = "${name}"; } }`);
  const components = lines(({ name }) => `component{ type = "M${name}"; nMol = ${COPIES}; }`);
  return {
    "Bench.frc": frc({
      BaseAtomTypes: lines(({ name }) => `${name} 40`),
      LennardJonesAtomTypes: lines(({ name, sigma, epsilon }) => `${name} ${epsilon} ${sigma}`),
      ChargeAtomTypes: lines(({ name, charge }) => `${name} ${charge}`),
      NonBondedInteractions: range(EXPLICIT_PAIRS)
        .map((k) => `T${2 * k} T${2 * k + 1} LennardJones 3.2 0.3`)
        .join("\n"),
    }),
    "in.omd": omd(`${molecules}\n${components}\nuseLongRangeCorrections = true;`, side, points.map(atRest)),
  };
}

/** The same, as grompp.mdp, under PME. */
export function manyGromacsTypes(count: number): Files {
  const types = typesOf(count);
  const lines = (line: (type: (typeof types)[number]) => string): string => types.map(line).join("\n");
  const { points, side } = cubic(COPIES * count, 0.4);
  const atomLine = (point: number[], k: number): string =>
    `${String(k + 1).padStart(5)}RES      A${String(k + 1).padStart(5)}${point.map((x) => x.toFixed(3).padStart(8)).join("")}`;
  return {
    "grompp.mdp": "nsteps = 1\ncoulombtype = PME\nrvdw = 0.9\nrcoulomb = 0.9\nDispCorr = EnerPres\n",
    "conf.gro": `types\n${points.length}\n${points.map(atomLine).join("\n")}\n${side} ${side} ${side}\n`,
    "topol.top": `[ defaults ]\n1 2\n[ atomtypes ]
${lines(({ name, sigma, epsilon, charge }) => `${name} 40 ${charge} A ${sigma / 10} ${4.184 * epsilon}`)}
[ nonbond_params ]
${range(EXPLICIT_PAIRS)
  .map((k) => `T${2 * k} T${2 * k + 1} 1 0.32 1.2552`)
  .join("\n")}
${lines(({ name }) => `[ moleculetype ]\nM${name} 0\n[ atoms ]\n1 ${name} 1 RES A 1`)}
[ system ]\ntypes\n[ molecules ]
${lines(({ name }) => `M${name} ${COPIES}`)}\n`,
  };
}

const ARGON = frc({ BaseAtomTypes: "A 39.948", LennardJonesAtomTypes: "A 0.238 3.41" });

/** Eight rigid cubes of `size` charged atoms each. */
export function rigidBodies(size: number): Files {
  const { points, side } = cubic(size, 3.8);
  const atom = (point: number[], k: number): string =>
    `atom[${k}]{ type = "A"; position(${point.join(",")}); charge(${k % 2 ? -0.1 : 0.1}); }`;
  const molecule = `molecule{ name = "M";\n${points.map(atom).join("\n")}\nrigidBody[0]{ members(${range(size).join(",")}); } }`;
  const bodies = cubic(8, side + 3);
  const objects = bodies.points.map((centre) => `pvqj ${centre.join(" ")} 0 0 0 1 0 0 0 0 0 0`);
  return { "Bench.frc": ARGON, "in.omd": omd(`${molecule}\ncomponent{ type = "M"; nMol = 8; }`, bodies.side, objects) };
}

/** A cube of `count` atoms without a periodic box, and perhaps one more atom 10,000 Å away along each axis. */
export function particle(count: number, hasFarAtom: boolean): Files {
  const points = [...cubic(count, 3.8).points, ...(hasFarAtom ? [[1e4, 1e4, 1e4]] : [])];
  const metadata = `molecule{ name = "M"; atom[0]{ type = "A"; } } component{ type = "M"; nMol = ${points.length}; }
usePeriodicBoundaryConditions = false;`;
  return { "Bench.frc": ARGON, "in.omd": omd(metadata, 3e4, points.map(atRest)) };
}
