import { cross, dot, norm, subtract } from "@simpipe/core";
import { describe, expect, test } from "vitest";
import { warnings } from "../../../../../../test/warnings.ts";
import { resume } from "../testing/simulate.ts";
import { start } from "./testing/run.ts";
import { EVERY_FUNCTION, FORCE_FIELD, groOf, helix, MAP_TYPES, sampleMap, topOf } from "./testing/samples.ts";

const KJ = 4.184;
const COULOMB = 138.935458;
const DEGREE = Math.PI / 180;
const X = helix(5);
const distance = (a, b) => norm(subtract(X[a], X[b]));
const [r, r13, r14] = [1, 2, 3].map((k) => distance(0, k));
const theta = Math.acos((r ** 2 + distance(1, 2) ** 2 - r13 ** 2) / (2 * r * distance(1, 2)));

/** By projecting the outer bonds on the plane across the middle one. */
function dihedral(first) {
  const [a, b, c, d] = X.slice(first);
  const axis = subtract(c, b).map((x) => x / norm(subtract(c, b)));
  const across = (v) => v.map((x, k) => x - dot(v, axis) * axis[k]);
  const [near, far] = [across(subtract(a, b)), across(subtract(d, c))];
  return Math.atan2(dot(cross(near, far), axis), dot(near, far));
}
const phi = dihedral(0);
const lennardJones = (sigma, epsilon, at) => 4 * epsilon * ((sigma / at) ** 12 - (sigma / at) ** 6);

const FIVE = ["C 0", "C 0", "C 0", "C 0", "C 0"];
const filesOf = (sections, types = "", atoms = FIVE) => ({
  "topol.top": topOf(atoms, sections, types),
  "conf.gro": groOf(X),
});
const statsOf = async (files, set = []) => (await start(files, { set })).frame().stats;

describe("the functions of the reference manual", () => {
  test.each([
    ["bonds", "1 2 1 0.1 900", "bond", 450 * (r - 0.1) ** 2],
    ["bonds", "1 2 6 0.1 900*1.000000", "bond", 450 * (r - 0.1) ** 2],
    ["bonds", "1 2 2 0.1 8000", "bond", 2000 * (r * r - 0.01) ** 2],
    ["bonds", "1 2 3 0.1 30 9", "bond", 30 * (1 - Math.exp(-9 * (r - 0.1))) ** 2],
    ["bonds", "1 2 4 0.1 400 -2", "bond", 400 * (r - 0.1) ** 2 * (1 - 2 * (r - 0.1))],
    ["angles", "1 2 3 2 130 25", "bend", 12.5 * (Math.cos(theta) - Math.cos(130 * DEGREE)) ** 2],
    ["angles", "1 2 3 5 90 80 0.2 600", "bend", 40 * (theta - 90 * DEGREE) ** 2 + 300 * (r13 - 0.2) ** 2],
    ["angles", "1 2 3 10 60 50", "bend", (25 * (Math.cos(theta) - 0.5) ** 2) / Math.sin(theta) ** 2],
    ["dihedrals", "1 2 3 4 1 35 4 5", "torsion", 4 * (1 + Math.cos(5 * phi - 35 * DEGREE))],
    ["dihedrals", "1 2 3 4 2 200 10", "inversion", 5 * (phi - 200 * DEGREE) ** 2],
    ["dihedrals", "1 2 3 4 2 -170 10", "inversion", 5 * (phi - 190 * DEGREE) ** 2],
    ["dihedrals", "1 2 3 4 3 1 2 0 4 0 0", "torsion", 1 - 2 * Math.cos(phi) - 4 * Math.cos(phi) ** 3],
    ["dihedrals", "1 2 3 4 5 2 4 0 0", "torsion", 1 + Math.cos(phi) + 2 * (1 - Math.cos(2 * phi))],
    ["pairs", "1 4", "vanderWaals14", 0.5 * lennardJones(0.11, 0.3, r14)],
    ["pairs", "1 4 2 0.5 1 -0.4 0.2 1", "electrostatic14", (-0.2 * COULOMB) / r14],
  ])("%s %s", async (section, row, term, expected) => {
    const stats = await statsOf(filesOf(`[ ${section} ]\n${row}`), ["skipPairLoop=true"]);
    expect((stats[`${term}Potential`] * KJ) / expected).toBeCloseTo(1, 6);
  });

  test("a map follows the function that it samples", async () => {
    const stats = await statsOf(filesOf("[ cmap ]\n1 2 3 4 5 1", MAP_TYPES), ["skipPairLoop=true"]);
    expect(stats.cmapPotential * KJ).toBeCloseTo(sampleMap(phi, dihedral(1)), 3);
  });

  test("the forces and the virial are the derivatives of the energy, for every function and site", async () => {
    const loose = EVERY_FUNCTION["topol.top"].replace(/\[ constraints \][^[]*/, "");
    const files = { ...EVERY_FUNCTION, "topol.top": loose };
    const set = ["nstfout=1", "refcoord-scaling=com", "DispCorr=no", "vdw-modifier=force-switch", "rvdw-switch=0.2"];
    const simulation = await start(files, { set: [...set, "outputParticlePotential=true"] });
    const frame = simulation.frame();
    const energyAt = async (position, box = frame.box) =>
      (await resume(simulation, { ...frame, box, columns: { position } })).frame().stats.potentialEnergy;
    const { position, force } = frame.columns;
    const direction = Array.from(position, (_, i) => Math.sin(17 * i));
    const moved = (h) => position.map((x, i) => x + h * direction[i]);
    const slope = ((await energyAt(moved(1e-5))) - (await energyAt(moved(-1e-5)))) / 2e-5;
    expect(-slope / direction.reduce((total, d, i) => total + d * force[i], 0)).toBeCloseTo(1, 6);
    const stretched = (values, h) => values.map((x, i) => (i % 3 === 2 ? x * (1 + h) : x));
    const atStrain = (h) => energyAt(stretched(position, h), stretched(frame.box, h));
    const inAtm = 68568.4 / frame.stats.volume;
    expect((inAtm * ((await atStrain(-1e-6)) - (await atStrain(1e-6)))) / 2e-6 / frame.stats.pressureZZ).toBeCloseTo(
      1,
      4,
    );
  });
});

describe("parameters by type", () => {
  const torsionOf = async (types, atoms = FIVE) =>
    (await statsOf(filesOf("[ dihedrals ]\n1 2 3 4 9", `[ dihedraltypes ]\n${types}`, atoms), ["skipPairLoop=true"]))
      .torsionPotential * KJ;

  test("the dihedral with the fewest wildcards counts, either way round, with all its rows", async () => {
    const types = "X C C X 9 0 1 0\nC C C N 9 0 2 0\nC C C N 9 0 3 1\nX C C N 9 0 7 0";
    expect(await torsionOf(types, ["N 0", ...FIVE.slice(1)])).toBeCloseTo(4 + 3 * (1 + Math.cos(phi)), 7);
    expect(await torsionOf(types)).toBeCloseTo(2, 9);
    expect(await torsionOf("C C 1 0 5 0")).toBeCloseTo(10, 9);
  });

  test.each([
    ["1 2", "", lennardJones(0.12, Math.sqrt(0.15), r)],
    ["1 3", "", lennardJones(Math.sqrt(0.11 * 0.13), Math.sqrt(0.15), r)],
    ["1 2", "[ nonbond_params ]\nN C 1 0.15 2", lennardJones(0.15, 2, r)],
  ])("Lennard-Jones under the defaults %s %s", async (rule, types, expected) => {
    const top = topOf(["C 0", "N 0"], "", types).replace("1 2 yes", `${rule} yes`);
    const stats = await statsOf({ "topol.top": top, "conf.gro": groOf(X.slice(0, 2)) }, ["vdw-modifier=None"]);
    expect((stats.vanderWaalsPotential * KJ) / expected).toBeCloseTo(1, 6);
  });

  test("the force switch and the mean tail have the manual's closed forms", async () => {
    const files = { "topol.top": topOf(["C 0", "C 0"], ""), "conf.gro": groOf(X.slice(0, 2), "3 3 3") };
    const [c6, c12] = [6, 12].map((n) => 1.2 * 0.11 ** n);
    const [start, end] = [0.12, 0.25];
    const switched = (n) => {
      const a = (-n * ((n + 4) * end - (n + 1) * start)) / (end ** (n + 2) * (end - start) ** 2);
      const b = (n * ((n + 3) * end - (n + 1) * start)) / (end ** (n + 2) * (end - start) ** 3);
      const unshifted = (at) => at ** -n - (a / 3) * (at - start) ** 3 - (b / 4) * (at - start) ** 4;
      return unshifted(r) - unshifted(end);
    };
    const stats = await statsOf(files, ["vdw-modifier=force-switch", `rvdw-switch=${start}`, `rvdw=${end}`]);
    expect((stats.vanderWaalsPotential * KJ) / (c12 * switched(12) - c6 * switched(6))).toBeCloseTo(1, 6);
    // E = −(2π/3) N ρ C6/r_c³
    const { tailPotential } = await statsOf(files, ["vdw-modifier=None", "DispCorr=Ener"]);
    expect((tailPotential * KJ) / ((-2 * Math.PI * 2 * (2 / 27) * c6) / 3)).toBeCloseTo(1, 9);
  });

  test("a virtual site without parameters lies where its bonds and angles rest", async () => {
    const bonds =
      "[ bonds ]\n1 2 1 0.15 1\n1 3 1 0.14 1\n1 4 1 0.1 1\n[ angles ]\n2 1 3 1 90 1\n4 1 2 1 110 1\n4 1 3 1 105 1";
    const top = topOf(["C 0", "C 0", "C 0", "V 0"], `${bonds}\n[ virtual_sites3 ]\n4 1 2 3 -4`);
    const gro = groOf([
      [0, 0, 0],
      [0.15, 0, 0],
      [0, 0.14, 0],
      [0, 0, 0],
    ]);
    const { columns } = (await start({ "topol.top": top, "conf.gro": gro }, { set: ["skipPairLoop=true"] })).frame();
    const [x, y] = [110, 105].map((degrees) => Math.cos(degrees * DEGREE));
    expect(norm(subtract(columns.position.slice(9), [x, y, Math.sqrt(1 - x * x - y * y)]))).toBeLessThan(1e-12);
  });

  test("as in grompp, a dihedral is dropped whose first site is built from its real atoms", async () => {
    const sites = "[ virtual_sites3 ]\n4 1 2 3 4 0.3 0.3 2\n[ virtual_sites2 ]\n5 2 3 1 0.5";
    const torsionOf = async (atoms) => {
      const files = filesOf(`${sites}\n[ dihedrals ]\n${atoms} 1 0 2 0`, "", ["C 0", "C 0", "C 0", "V 0", "V 0"]);
      return (await statsOf(files, ["skipPairLoop=true"])).torsionPotential ?? 0;
    };
    expect(await torsionOf("4 1 2 5")).toBe(0);
    expect((await torsionOf("5 2 1 4")) * KJ).toBeCloseTo(4, 9);
  });

  test.each([
    ["dodecahedron", "double", [2.1, 0, 0, 0, 2.1, 0, 1.05, 1.05, 1.48492]],
    ["dodecahedron", "mixed", [2.1, 0, 0, 0, 2.1, 0, 1.05, 1.05, 1.48492]],
    ["octahedron", "mixed", [2.1, 0, 0, 0.7, 1.9799, 0, -0.7, 0.98995, 1.71464]],
  ])("the cutoff reaches half way to the nearest image in a small %s, in %s precision", async (_, precision, box) => {
    const vectors = [0, 3, 6].map((at) => box.slice(at, at + 3));
    const combined = (weights) =>
      [0, 1, 2].map((k) =>
        dot(
          weights,
          vectors.map((vector) => vector[k]),
        ),
      );
    const cells = (side) =>
      Array.from({ length: side ** 3 }, (_, n) => [1, side, side * side].map((each) => Math.floor(n / each) % side));
    const points = cells(4).map((cell, n) =>
      combined(cell.map((i, k) => (i + 0.2 * Math.sin(7 * n + 3 * k)) / 4)).map((x) => Number(x.toFixed(3))),
    );
    const shifts = cells(5).map((cell) => combined(cell.map((i) => i - 2)));
    const distances = points.flatMap((a, n) =>
      points.slice(0, n).flatMap((b) => shifts.map((shift) => norm(subtract(subtract(a, b), shift)))),
    );
    const expected = distances.filter((at) => at < 1).reduce((total, at) => total + COULOMB / at, 0);
    const files = {
      "topol.top": topOf(["C 1"], "").replace(/MOL 1\n$/, "MOL 64\n"),
      "conf.gro": groOf(points, [0, 4, 8, 1, 2, 3, 5, 6, 7].map((k) => box[k]).join(" ")),
    };
    const { stats } = (await start(files, { precision, set: ["coulomb-modifier=None"] })).frame();
    expect((stats.electrostaticPotential * KJ) / expected).toBeCloseTo(1, 5);
    await expect(statsOf(files, ["rcoulomb=1.06"])).rejects.toThrow(/allows 1.050 nm/);
  });

  test("a spring that is longer than half a dodecahedron's width keeps its length, and beads get no warning", async () => {
    const told = warnings();
    const gro = groOf(
      [
        [0, 0, 0],
        [0, 0, 0.9],
      ],
      "2.1 2.1 1.485 0 0 0 0 1.05 1.05",
    );
    const files = {
      "topol.top": topOf(["C 0", "C 0"], "[ bonds ]\n1 2 6 0.8 200").replaceAll("MOL A", "MOL PO4"),
      "conf.gro": gro.replaceAll("    A", "  PO4"),
    };
    expect((await statsOf(files)).bondPotential * KJ).toBeCloseTo(1, 9);
    expect(told).toEqual([]);
  });

  test("an excluded pair feels the reaction field, and a charge its own", async () => {
    const files = { "topol.top": topOf(["C 0.5", "N -0.2"], "[ bonds ]\n1 2 5"), "conf.gro": groOf(X.slice(0, 2)) };
    const stats = await statsOf(files, ["coulombtype=reaction_field", "epsilon_r=2", "epsilon-rf=50"]);
    const k = 48 / 102;
    expect(stats.vanderWaalsPotential).toBe(0);
    expect(stats.electrostaticPotential * KJ).toBeCloseTo((COULOMB / 2) * (-0.1 * k * r * r - ((1 + k) * 0.09) / 2), 5);
  });
});

describe("files", () => {
  test("macros, conditions and includes are followed, in files as people save them", async () => {
    const bonds =
      '#define LENGTH 0.1 ; nm\n[BONDS]\n#ifdef STIFF\n1\t2 1 LENGTH \\\n STIFF\n#else\n#include "absent.itp"\n#endif';
    const files = {
      "grompp.mdp": "\uFEFFDefine = -DSTIFF=900 ; Å\r\nns_type=grid\r\ntc-grps =\r\n",
      "topol.top": topOf(FIVE, '#include "parts/bonds.itp"')
        .replace(FORCE_FIELD, '#include "parts/all.itp"\n')
        .replaceAll("\n", "\r\n"),
      "parts/all.itp": '*** banner ***\n#include "types.itp',
      "parts/types.itp": FORCE_FIELD,
      "parts/bonds.itp": bonds,
      "conf.gro": groOf(X),
    };
    expect((await statsOf(files, ["skipPairLoop=true"])).bondPotential * KJ).toBeCloseTo(450 * (r - 0.1) ** 2, 7);
  });

  test.each([
    ['#include "absent.itp"', /topol.top:16: cannot find the included file "absent.itp"/],
    ["[ angles ]\n1 2 3 1", /topol.top:17: there are no parameters of function 1 for C C C/],
    ["[ bonds ]\n1 2 2 gb_1", /topol.top:17: column 4 is "gb_1"/],
    ["[ bonds ]\n1 2 6 0.1 500*0.5", /topol.top:17: GROMACS does not multiply/],
    ["[ bonds ]\n1 6", /topol.top:17: there is no atom 6/],
    ["[ bonds ]\n1 2 7 0.3 10", /FENE bonds, which simpipe does not have/],
    ["[ dihedral ]", /Did you mean "dihedrals"/],
    ["#ifdef POSRES", /topol.top:16: this condition never ends/],
    ["6 C 1 MOL A 1", /topol.top:20: these molecules have 6 atoms, but \S+conf.gro has 5/],
    ["[ constraints ]\n1 2 1 0.1\n2 3 1 0.1\n1 3 1 0.5", /step 0: the distance from atom 1 \(A of MOL 1\) to atom 2/],
  ])("a fault is placed: %s", (section, message) => expect(start(filesOf(section))).rejects.toThrow(message));

  test("an excluded pair beyond the cutoff is refused under an Ewald sum", async () => {
    const files = filesOf("[ exclusions ]\n1 5", "", ["C 1", ...FIVE.slice(2), "C -1"]);
    await expect(statsOf(files, ["coulombtype=PME", "rcoulomb=0.25", "rvdw=0.25"])).rejects.toThrow(
      /atoms 1 and 5 .* excluded/,
    );
  });

  test("parameters that replace others get a warning", async () => {
    const told = warnings();
    await statsOf(filesOf("[ bonds ]\n1 2", "[ bondtypes ]\nC C 1 0.1 5\nC C 1 0.2 5"), ["skipPairLoop=true"]);
    expect(told.join()).toMatch(/topol.top:9: these parameters replace those at \S+:8/);
  });
});
