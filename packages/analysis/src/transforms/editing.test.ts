import { compileSelection } from "@simpipe/core";
import { expect, test } from "vitest";
import { frameOf, headerOf, trajectoryOf } from "../../../../test/molecules.ts";
import {
  centring,
  keeping,
  makingWhole,
  reboxing,
  replacingByCentres,
  replicating,
  smoothed,
  unwrapping,
  wrappingGroups,
} from "./index.ts";

const alongX = (...xs) => xs.flatMap((x) => [x, 0, 0]);
const xsOf = ({ columns }) => [...columns.position].filter((_, i) => i % 3 === 0).map((x) => Number(x.toFixed(9)) + 0);
const ions = (count) => headerOf(...new Array(count).fill("Sodium"));

/** Three glycines in one chain, with no bond listed. */
const peptide = {
  ...ions(1),
  topology: {
    atomTypes: ["N", "CA", "C"].map((name) => ({ name, element: name[0], mass: 1 })),
    molecules: [{ name: "GLY", atoms: [{ type: 0 }, { type: 1 }, { type: 2 }], rigidBodies: [], bonds: [] }],
    components: [{ molecule: 0, count: 3 }],
    hierarchy: {
      atomNames: "N CA C N CA C N CA C".split(" "),
      residues: [0, 1, 2].map((n) => ({ name: "GLY", number: n + 1, firstAtom: 3 * n, chain: 0 })),
      chains: [{ name: "A", segment: 0 }],
      segments: [""],
    },
  },
};
/** In a box of 20, a straight chain from 5 to 29 in steps of 3. */
const cut = frameOf(alongX(5, 8, -9, -6, -3, 0, 3, 6, 9));

test("a chain that is longer than the box is mended, and wrapped by molecule or by residue", () => {
  expect(xsOf(makingWhole(peptide).apply(cut))).toEqual([5, 8, 11, 14, 17, 20, 23, 26, 29]);
  expect(xsOf(wrappingGroups("molecules")(peptide).apply(cut))).toEqual([-15, -12, -9, -6, -3, 0, 3, 6, 9]);
  expect(xsOf(wrappingGroups("residues")(peptide).apply(cut))).toEqual([5, 8, 11, -6, -3, 0, 3, 6, 9]);
});

test("centres of residues and of molecules", () => {
  expect(xsOf(replacingByCentres("residues", cut)(peptide).apply(cut))).toEqual([8, 17, 26]);
  const { header, apply } = replacingByCentres("molecules", cut)(peptide);
  expect([xsOf(apply(cut)), header.topology.atomTypes[0].mass]).toEqual([[17], 9]);
});

test("residues keep their names through a selection and a replication", () => {
  const kept = keeping("name CA", { file: "--select" }, cut)(peptide);
  expect(xsOf(makingWhole(kept.header).apply(kept.apply(cut)))).toEqual([8, 17, 26]);
  const { header, apply } = replicating([2, 1, 1])(kept.header);
  const frame = apply(kept.apply(cut));
  expect(xsOf(frame)).toEqual([8, -3, 6, 28, 17, 26]);
  expect([...compileSelection("resid 2 and chain A", header).select(frame)]).toEqual([1, 4]);
});

test("a droplet across a face is centred, and a layer is not moved along its plane", () => {
  const droplet = frameOf(alongX(8, 9, -7, 1));
  expect(xsOf(centring("0 to 3", droplet)(ions(4)).apply(droplet))).toEqual([-2, -1, 3, -9]);
  const layer = frameOf([-7, 0, 3, -2, 0, 3, 3, 0, 3, 8, 0, 3]);
  expect([...centring("all", layer)(ions(4)).apply(layer).columns.position]).toEqual(
    [-7, 0, 0, -2, 0, 0, 3, 0, 0, 8, 0, 0].map((x) => expect.closeTo(x, 9)),
  );
});

test("steps after which positions jump across the box let the jumps be undone", () => {
  function travelled(transform, frames) {
    const { header, apply } = transform(ions(3));
    const undo = header.wrapped ? unwrapping(header).apply : (frame) => frame;
    const [before, after] = frames.map((frame) => xsOf(undo(apply(frame))));
    return after[2] - after[0] - (before[2] - before[0]);
  }
  const evaporating = [9, 12].map((x) => frameOf(alongX(0, 0, x)));
  expect(travelled(centring("all", evaporating[0]), evaporating)).toBeCloseTo(3, 6);
  const boxless = [19, 2].map((x) => frameOf(alongX(1, 1, x), {}, { box: null }));
  const boxing = reboxing({ box: [20, 0, 0, 0, 20, 0, 0, 0, 20] }, boxless[0]);
  expect(travelled(boxing, boxless)).toBeCloseTo(3, 6);
  expect(boxing(ions(3)).apply(boxless[0]).origin).toEqual([0, 0, 0]);
});

test("a box grows about its centre", () => {
  const frame = frameOf([1, 1, 1], {}, { origin: [0, 0, 0] });
  const { box, origin } = reboxing({ lengths: [undefined, undefined, 50] }, frame)(ions(1)).apply(frame);
  expect([box, origin]).toEqual([
    [20, 0, 0, 0, 20, 0, 0, 0, 50],
    [0, 0, -15],
  ]);
});

test("smoothing averages across a face", async () => {
  const means = [];
  const frames = [8, 9, -7, -6].map((x) => frameOf(alongX(x)));
  for await (const frame of smoothed(trajectoryOf(ions(1), ...frames), 3).frames)
    means.push([frame.time, ...xsOf(frame)]);
  expect(means).toEqual([
    [10, 10],
    [20, -8],
  ]);
});
