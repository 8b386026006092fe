import { expect, it } from "vitest";
import { scratch } from "./shell.ts";

const files = {
  "Beads.frc":
    "begin BaseAtomTypes\nB 50\nend BaseAtomTypes\nbegin LennardJonesAtomTypes\nB 0.1 4\nend LennardJonesAtomTypes\n",
  "pair.omd": `<OpenMD version=2>
<MetaData>
molecule { name = "pair"; atom[0] { type = "B"; position(0, 0, 0); } atom[1] { type = "B"; position(0, 0, 8); } rigidBody[0] { members(0, 1); } }
molecule { name = "ball"; atom[0] { type = "B"; } }
component { type = "pair"; nMol = 1; }
component { type = "ball"; nMol = 1; }
forceField = "Beads"; viscosity = 0.02; targetTemp = 280;
</MetaData>
</OpenMD>
`,
  "carbon.xyz": "1\n\nC 1 2 3\n",
};
/** 6πη in kcal fs/(mol Å³), for 1 poise. */
const STOKES = 6 * Math.PI * 14393.26479;
const entriesOf = (text) => JSON.parse(text)["OpenMD-Hydro"];

it("writes each kind of body in an .omd, at its viscosity, and beads that give the same drag", () => {
  const { run, read } = scratch(files);
  run("hydro -i pair.omd --beads");
  const [pair, ball] = entriesOf(read("pair.hydro"));
  expect(pair).toMatchObject({ name: "pair_RB_0", viscosity: 0.02, temperature: 280, centerOfResistance: [0, 0, 0] });
  expect(ball.resistanceTensor[0][0]).toBeCloseTo(STOKES * 0.02 * 2, 5);
  const [again] = entriesOf(run("hydro -v 0.02 < pair.beads.xyz").stdout);
  expect(again.resistanceTensor[3][3]).toBeCloseTo(pair.resistanceTensor[3][3], 3);
});

it("sizes the atoms of an XYZ file by their element, and says what is wrong", () => {
  const { run, attempt } = scratch(files);
  const [carbon] = entriesOf(run("hydro carbon.xyz --model AtomicBead").stdout);
  expect(carbon).toMatchObject({ name: "carbon", centerOfDiffusion: [1, 2, 3] });
  expect(carbon.resistanceTensor[1][1]).toBeCloseTo(STOKES * 0.01 * 1.7, 5);
  expect(attempt("hydro carbon.xyz --model RoughShel")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('"RoughShell"'),
  });
  expect(attempt("sed s/C/Qq/ carbon.xyz | hydro")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("no radius"),
  });
});
