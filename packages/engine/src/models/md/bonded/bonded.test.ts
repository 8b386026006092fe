import { KernelPool, SOLO } from "@simpipe/compute";
import {
  fromAxisAngle,
  multiply,
  orthogonalBox,
  quaternionAt,
  Random,
  rotate,
  subtract,
  vectorAt,
} from "@simpipe/core";
import { parseForceField, parseMetaData, systemOf, topologyOf } from "@simpipe/io";
import { expect, onTestFinished, test } from "vitest";
import { warnings } from "../../../../../../test/warnings.ts";
import { tuplesOf } from "../openmd/atom-tuples.ts";
import { constraintsOf, termsOf } from "../openmd/bonded-terms.ts";
import { specialPairsOf } from "../openmd/special-pairs.ts";
import { createBonded } from "./index.ts";
import { termAt } from "./scalar-reference.ts";
import { AXIS } from "./terms.ts";

const CORRECTED = "corrected";
const BOX = [30, 0, 0, 4, 30, 0, -3, 5, 30];
const { cos, sin, exp, PI } = Math;

function systemWith(parts: string, sections = "", atoms = 4, copies = 1) {
  const listed = Array.from({ length: atoms }, (_, k) => `atom[${k}]{ type = "A"; position(${k}, 0, 0); }`).join("");
  const text = `molecule{ name = "M"; ${listed} ${parts} } component{ type = "M"; nMol = ${copies}; }`;
  const frc = `begin BaseAtomTypes\nA 1\nend BaseAtomTypes\nbegin DirectionalAtomTypes\nA 1 1 1\nend DirectionalAtomTypes\n`;
  return systemOf(parseMetaData(text, { file: "in.omd", line: 1 }), parseForceField(frc + sections, "test.frc"));
}

const section = (name: string, ...lines: string[]) => `begin ${name}\n${lines.join("\n")}\nend ${name}\n`;
const bonds = (...pairs: string[]) => pairs.map((pair) => `bond{ members(${[...pair]}); }`).join("");

function rig(system: ReturnType<typeof systemWith>, threads = 1) {
  const pool = new KernelPool(threads);
  onTestFinished(() => pool.close());
  const [copies, size] = [system.metadata.components[0].count, system.metadata.molecules[0].atoms.length];
  const count = copies * size;
  const [position, force, torque, quaternion] = [3, 3, 3, 4].map((width) => pool.heap.f64(width * count));
  const random = new Random(4);
  for (let atom = 0; atom < count; atom++) {
    position.set(
      random.direction().map((x, axis) => 1.5 * x + (atom ? position[3 * atom - 3 + axis] : 0)),
      3 * atom,
    );
    quaternion.set(random.orientation(), 4 * atom);
  }
  const molecules = {
    count: copies,
    template: new Int32Array(copies),
    firstAtom: Int32Array.from({ length: copies + 1 }, (_, m) => m * size),
  };
  const atoms = { count, position, force, torque, quaternion };
  const context = {
    pool,
    world: SOLO,
    precision: "double",
    topology: topologyOf(system),
    periodic: true,
    molecules,
    atoms,
  };
  const term = createBonded(context, [termsOf(system.metadata.molecules[0], system.forceField, CORRECTED)]);
  const evaluate = (box = BOX) => {
    const report = { energies: {}, bondedVirial: new Float64Array(9) };
    force.fill(0);
    torque.fill(0);
    term.compute(box, report);
    const energy = Object.values<number>(report.energies).reduce((a, b) => a + b);
    return { ...report, virial: report.bondedVirial, energy, force: [...force], torque: [...torque] };
  };
  return { position, quaternion, evaluate };
}

const [R, THETA, PHI] = [1.7, 1.9, 2.3];
const DEGREE = PI / 180;
/** A tuple with the bond R, the angle THETA at atom 1 and the dihedral PHI, for which 0 is cis. */
const CHAIN = [R * sin(THETA), 0, R * cos(THETA), 0, 0, 0, 0, 0, 1.5, cos(PHI), sin(PHI), 2];
const ENDS = Math.sqrt(R * R + 1.5 ** 2 - 3 * R * cos(THETA));
const mie96 = (r: number) => 6.75 * 0.4 * ((1.6 / r) ** 9 - (1.6 / r) ** 6) + 0.4;
const [dr, dt, c] = [R - 1.5, THETA - 100 * DEGREE, cos(PHI)];
const uff = 1 / (4 * sin(100 * DEGREE) ** 2);

/** Each form with its energy for CHAIN, by the formulas of OpenMD's manual. */
const FORMS: [kind: string, potential: string, energy: number][] = [
  ["bond", "Harmonic(1.5, 80)", 40 * dr ** 2],
  ["bond", "Cubic(1.5, 4, 3, 2, 1)", 4 * dr ** 3 + 3 * dr ** 2 + 2 * dr + 1],
  ["bond", "Quartic(1.5, 5, 4, 3, 2, 1)", 5 * dr ** 4 + 4 * dr ** 3 + 3 * dr ** 2 + 2 * dr + 1],
  ["bond", "Polynomial(1.5, 6, 900, 2, 7)", 900 * dr ** 6 + 7 * dr ** 2],
  ["bond", "Morse(1.5, 80, 2)", 80 * (1 - exp(-2 * dr)) ** 2],
  ["bond", "ShiftedMie(1.6, 0.4, 9, 6)", mie96(R)],
  ["bend", "Harmonic(100, 60)", 30 * dt ** 2],
  ["bend", "UreyBradley(100, 60, 2.4, 20)", 30 * dt ** 2 + 10 * (ENDS - 2.4) ** 2],
  ["bend", "SDK(100, 60, 1.6, 0.4, 9, 6)", 30 * dt ** 2 + mie96(ENDS)],
  ["bend", "Cubic(100, 4, 3, 2, 1)", 4 * dt ** 3 + 3 * dt ** 2 + 2 * dt + 1],
  ["bend", "Quartic(100, 5, 4, 3, 2, 1)", 5 * dt ** 4 + 4 * dt ** 3 + 3 * dt ** 2 + 2 * dt + 1],
  ["bend", "Polynomial(100, 4, 9, 2, 7)", 9 * dt ** 4 + 7 * dt ** 2],
  ["bend", "Cosine(100, 60)", 30 * (cos(THETA) - cos(100 * DEGREE)) ** 2],
  [
    "bend",
    "CosineSeries(100, 60)",
    60 * uff * (2 * cos(100 * DEGREE) ** 2 + 1 - 4 * cos(100 * DEGREE) * cos(THETA) + cos(2 * THETA)),
  ],
  ["bend", "HarmonicSine(60)", 7.5 * sin(2 * THETA) ** 2],
  ["torsion", "Cubic(4, 3, 2, 1)", 4 * c ** 3 + 3 * c ** 2 + 2 * c + 1],
  ["torsion", "Quartic(5, 4, 3, 2, 1)", 5 * c ** 4 + 4 * c ** 3 + 3 * c ** 2 + 2 * c + 1],
  ["torsion", "Polynomial(5, 2, 0, 1)", 2 * c ** 5 + 1],
  [
    "torsion",
    "Charmm(2, 3, 0, 1, 2, 180, 3, 4, 25)",
    6 + 2 * cos(3 * PHI) - cos(2 * PHI) + 3 * cos(4 * PHI + 25 * DEGREE),
  ],
  ["torsion", "Opls(3, 2, 1)", (3 * (1 + c) + 2 * (1 - cos(2 * PHI)) + 1 + cos(3 * PHI)) / 2],
  ["torsion", "Trappe(4, 3, 2, 1)", 4 + 3 * (1 + c) + 2 * (1 - cos(2 * PHI)) + 1 + cos(3 * PHI)],
  ["torsion", "Harmonic(120, 0.01)", 0.005 * (PHI / DEGREE - 120) ** 2],
  // About the bond from the centre to the third satellite, the other two are PHI apart.
  ["inversion", "AmberImproper(3)", 1.5 * (1 - cos(2 * PHI))],
  ["inversion", "ImproperCosine(2, 2, 180, 1, 3, 0)", 3 - 2 * cos(2 * PHI) + cos(3 * PHI)],
  ["inversion", "Harmonic(0.01, 20)", 0.005 * (PHI / DEGREE - 20) ** 2],
];
const MEMBERS = {
  bond: "members(0, 1)",
  bend: "members(0, 1, 2)",
  torsion: "members(0, 1, 2, 3)",
  inversion: "center(1); satellites(0, 3, 2)",
};
const blockOf = (kind: string, potential: string) => `${kind}{ ${MEMBERS[kind]}; ${potential}; }`;
const BLOCKS = [
  ...FORMS.map(([kind, potential]) => blockOf(kind, potential)),
  "bend{ members(1, 0); ghostVectorSource = 1; GhostBend(100, 60); }",
  "torsion{ members(0, 1, 2); ghostVectorSource = 2; GhostTorsion(4, 3, 2, 1); }",
];

test.each(FORMS)("the %s %s has its formula's energy", (kind, potential, energy) => {
  const { position, evaluate } = rig(systemWith(blockOf(kind, potential)));
  position.set(CHAIN);
  expect(evaluate().energies[`${kind}Potential`]).toBeCloseTo(energy, 10);
});

test.each(BLOCKS)(
  "%s agrees with its reference, and its forces, torques and virial with finite differences",
  (block) => {
    const system = systemWith(block);
    const { position, quaternion, evaluate } = rig(system);
    const { energy, force, torque, virial } = evaluate();
    const scalarForce = new Array(12).fill(0);
    let scalarEnergy = 0;
    for (const { potential, vectors } of termsOf(system.metadata.molecules[0], system.forceField, CORRECTED)) {
      const vectorOf = ([head, tail]: readonly number[]) =>
        tail === AXIS
          ? rotate(quaternionAt(quaternion, head), [0, 0, 1])
          : subtract(vectorAt(position, head), vectorAt(position, tail));
      const value = termAt(potential, vectors.map(vectorOf));
      scalarEnergy += value.energy;
      vectors.forEach(([head, tail], k) => {
        for (let axis = 0; axis < 3 && tail !== AXIS; axis++) {
          scalarForce[3 * head + axis] -= value.gradients[k][axis];
          scalarForce[3 * tail + axis] += value.gradients[k][axis];
        }
      });
    }
    expect([energy, ...force]).toEqual([scalarEnergy, ...scalarForce].map((value) => expect.closeTo(value, 9)));

    const [positions, quaternions] = [position.slice(), quaternion.slice()];
    const downhill = (change: (by: number) => void) => {
      const [behind, ahead] = [-1e-5, 1e-5].map((by) => {
        change(by);
        const changed = evaluate().energy;
        position.set(positions);
        quaternion.set(quaternions);
        return changed;
      });
      return expect.closeTo((behind - ahead) / 2e-5, 5);
    };
    const turn = (k: number, by: number) => {
      const [atom, axis] = [Math.floor(k / 3), [0, 1, 2].map((each) => Number(each === k % 3))];
      quaternion.set(multiply(fromAxisAngle(axis, by), quaternionAt(quaternions, atom)), 4 * atom);
    };
    const strain = (k: number, by: number) => {
      for (let at = 0; at < 12; at += 3) position[at + (k % 3)] += by * positions[at + Math.floor(k / 3)];
    };
    expect(force).toEqual(force.map((_, k) => downhill((by) => position.set([positions[k] + by], k))));
    expect(torque).toEqual(torque.map((_, k) => downhill((by) => turn(k, by))));
    expect([...virial]).toEqual([...virial].map((_, k) => downhill((by) => strain(k, by))));
  },
);

const CHAIN_TYPES =
  section("BondTypes", "A A Harmonic 1.4 80") +
  section("BendTypes", "X A X Harmonic 110 60") +
  section("TorsionTypes", "X A A X Opls 3 2 1");

test("bonds reach across a skewed box, and follow it when it changes", () => {
  const { position, evaluate } = rig(systemWith(bonds("01", "12", "23"), CHAIN_TYPES));
  const { energy } = evaluate(orthogonalBox(50, 50, 50));
  for (let axis = 0; axis < 3; axis++) position[6 + axis] += 2 * BOX[3 + axis] - BOX[6 + axis];
  expect(evaluate().energy).toBeCloseTo(energy, 10);
});

test("three threads give the forces of one, bit for bit", () => {
  const system = systemWith(bonds("01", "12", "23"), CHAIN_TYPES, 4, 200);
  const [one, three] = [1, 3].map((threads) => rig(system, threads).evaluate());
  expect(three.force).toEqual(one.force);
  expect(three.energy).toBeCloseTo(one.energy, 8);
});

test("with 0_is_trans a torsion's angle is counted from trans", () => {
  const sections =
    section("Options", "TorsionAngleConvention 0_is_trans") + section("TorsionTypes", "X X X X Charmm 2 3 0 1 2 30");
  const { position, evaluate } = rig(systemWith("torsion{ members(0, 1, 2, 3); }", sections));
  position.set(CHAIN);
  expect(evaluate().energy).toBeCloseTo(3 + 2 * cos(3 * (PI - PHI)) + cos(2 * (PI - PHI) + 30 * DEGREE), 10);
});

test("isopentane's bonds imply 4 bends, 2 torsions and an inversion", () => {
  const { bend, torsion, inversion } = tuplesOf(systemWith(bonds("01", "12", "13", "34"), "", 5).metadata.molecules[0]);
  expect([bend, torsion, inversion].map((tuples) => tuples.filter(({ repeated }) => !repeated).length)).toEqual([
    4, 2, 1,
  ]);
});

test("a bend that is found from both its ends counts once, with a warning that OpenMD differs, unless a way is chosen", () => {
  const { metadata, forceField } = systemWith(bonds("01", "02"), CHAIN_TYPES, 3);
  const told = warnings();
  const bends = (bondedTerms?: "openmd" | "corrected") =>
    termsOf(metadata.molecules[0], forceField, bondedTerms).filter(({ kind }) => kind === "bend").length;
  expect([bends("corrected"), bends("openmd"), told.length, bends(), told.length]).toEqual([1, 2, 0, 1, 1]);
});

test("a bend that the force field lacks is refused with its types", () => {
  const system = systemWith(bonds("01", "12"), section("BondTypes", "A A Fixed 1.1"));
  expect(() => rig(system)).toThrow(/in.omd:1: test.frc has no bend for A A A, atoms 0, 1, 2 of M/);
  expect(constraintsOf(system.metadata.molecules[0], system.forceField)).toMatchObject([
    { members: [0, 1], distance: 1.1 },
    { members: [1, 2] },
  ]);
});

test("pairs within three bonds are excluded, unless the force field scales them, and those of a rigid body go unlisted", () => {
  const parts = `${bonds("01", "12", "23", "34")} rigidBody[0]{ members(3, 4, 5); }`;
  const { metadata, forceField } = systemWith(parts, section("Options", "vdW-14-scale 0.5"), 6);
  const pairs = specialPairsOf(metadata.molecules[0], forceField.options);
  const described = pairs.map(({ a, b, scaling }) => `${a}${b}${scaling === undefined ? "" : `:${scaling + 1}`}`);
  expect(described).toEqual(["01", "02", "03:3", "12", "13", "14:3", "23", "24"]);
});
