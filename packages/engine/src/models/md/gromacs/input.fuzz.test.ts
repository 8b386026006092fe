import { orthogonalBox } from "@simpipe/core";
import { parseMdp, parseNdx, parseTop } from "@simpipe/io";
import { test } from "vitest";
import { fuzz } from "../../../../../../test/fuzz.ts";
import { describeSystem } from "./describe.ts";
import { Groups } from "./groups.ts";
import { Mdp } from "./mdp.ts";
import { resolveSystem } from "./resolve.ts";
import { runSettingsOf } from "./settings.ts";
import { EVERY_FUNCTION, MAP_TYPES, topOf } from "./testing/samples.ts";

const systemOf = (text: string) => resolveSystem(parseTop(text, "a.top", { macros: new Map(), folders: [] }));

const TOP = EVERY_FUNCTION["topol.top"]
  .replace(
    MAP_TYPES,
    "#define K 2 3\n[ cmaptypes ]\nC C C C C 1 2 2\\\n1 2 3 4\n#ifndef A\n[ dihedraltypes ]\nX C C X 9 0 K\n#endif\n",
  )
  .replace("9 35 4 2", "9");

const MDP = `integrator = md ; leap-frog
dt = 0.002
nsteps = 10
nstxout = 4
coulombtype = PME
vdw-modifier = force-switch
tcoupl = v-rescale
tc-grps = System
tau-t = 0.1
ref-t = 300
annealing = periodic
annealing-npoints = 2
annealing-time = 0 5
annealing-temp = 300 320
pcoupl = Parrinello-Rahman
ref-p = 1
compressibility = 4e-5
electric-field-x = 1 0 0 0
`;

test("a damaged topology is read or refused", () =>
  fuzz(TOP, (text) =>
    describeSystem(systemOf(text), new Mdp([{ key: "constraints", text: "all-angles", place: { file: "a" } }], "a")),
  ));

test("a damaged .mdp is read or refused", () => {
  const { named } = describeSystem(systemOf(topOf(["C 0"], "")), new Mdp([], "a.mdp"));
  const frame = {
    step: 0,
    time: 0,
    box: orthogonalBox(9, 9, 9),
    stats: {},
    columns: { position: new Float64Array(3) },
  };
  const circumstances = {
    groups: new Groups(named, frame),
    keywords: [],
    volume: 9,
    minimize: false,
    hasOnStepVelocities: false,
    chosenSeed: () => 1,
  };
  return fuzz(MDP, (text) => runSettingsOf(new Mdp(parseMdp(text, "a.mdp"), "a.mdp"), circumstances));
});

test("a damaged index is read or refused", () =>
  fuzz("[ A ]\n1 2\n 3\n[ B_&_C ] ; two\n4 5\n", (text) => parseNdx(text, "a.ndx", 5)));
