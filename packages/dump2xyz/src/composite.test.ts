import { type Frame, type Header, looseTopology, norm, subtract, vectorAt } from "@simpipe/core";
import type { Sites } from "@simpipe/io";
import fc from "fast-check";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { frameOf, headerOf, QUARTER_TURN, trajectoryOf } from "../../../test/molecules.ts";
import { visitSites } from "./composite.ts";
import { type ConversionOptions, keepSites, rearranging, registerVisitor } from "./index.ts";

const rounded = (values: ArrayLike<number> = []) => Array.from(values, (value) => Number(value.toFixed(5)) + 0);

async function convert(header: Header, options: ConversionOptions, ...frames: Frame[]) {
  const all: Sites[] = [];
  await visitSites(trajectoryOf(header, ...frames), options, (sites) => void all.push(sites));
  return all.map((sites) => ({
    ...sites,
    names: Array.from(sites.kind, (k) => sites.kinds[k].name).join(" "),
    elements: Array.from(sites.kind, (k) => sites.kinds[k].element).join(" "),
    xyz: rounded(sites.position),
    bonds: [...(sites.bonds ?? [])],
    column: (name: string) => rounded(sites.columns?.find((column) => column.name === name)?.values),
  }));
}

const MIXTURE = headerOf("SPCE", "Sodium", "Chain", "Sticky");
const mixed = () => frameOf([0, 0, 0, 3, 0, 0, 5, 0, 0, 6.5, 0, 0, 0, 5, 0]);
const namesWith = async (options: ConversionOptions) => (await convert(MIXTURE, options, mixed()))[0].names;

describe("which sites there are", () => {
  it("opens a rigid body into its turned members, after its centre with -r", async () => {
    const frame = frameOf([1, 2, 3], { quaternion: QUARTER_TURN });
    const [sites] = await convert(headerOf("SPCE"), { rigidbody: true }, frame);
    expect(sites.names).toBe("X O_SPCE H_SPCE H_SPCE");
    expect(sites.xyz).toEqual([1, 2, 3, 1, 2.0625, 3, 1, 1.5, 3.8, 1, 1.5, 2.2]);
    expect(sites.bonds).toEqual([1, 2, 1, 3]);
  });

  it("makes H₂O of a single-site water, with water's bond length", async () => {
    const [sites] = await convert(headerOf("Sticky"), {}, frameOf([1, 2, 3], { quaternion: [0.5, 0.5, -0.5, 0.5] }));
    expect([sites.elements, sites.bonds]).toEqual(["H H O", [0, 2, 1, 2]]);
    for (const h of [0, 1])
      expect(norm(subtract(vectorAt(sites.xyz, h), vectorAt(sites.xyz, 2)))).toBeCloseTo(0.9572, 3);
  });

  it("lays beads along an ellipsoid from tip to tip", async () => {
    const [sites] = await convert(headerOf("Mesogen"), { gb: true }, frameOf([0, 0, 0], { quaternion: QUARTER_TURN }));
    expect(sites.xyz).toEqual([0, 3, 0, 0, 0, 0, 0, -3, 0]);
    expect(sites.bonds).toEqual([0, 1, 1, 2]);
  });

  it.each([
    [{}, "O_SPCE H_SPCE H_SPCE Na+ CH2 CH2 H H O"],
    [{ water: true, rigidbody: true }, "Na+ CH2 CH2"],
    [{ watertype: true }, "O H H Na+ CH2 CH2 H H O"],
    [{ basetype: true }, "O H H Na+ C C H H O"],
    [{ openmdLayout: true }, "O H H Na+ CH2 CH2 H H O X"],
    [{ selection: "SPCE_RB_0" }, "O_SPCE H_SPCE H_SPCE"],
    [{ selection: "SPCE_RB_0", rigidbody: true }, "X"],
    [{ selection: "not H*" }, "O_SPCE Na+ CH2 CH2 H H O"],
  ])("with %j", async (options, names) => {
    expect(await namesWith(options)).toBe(names);
  });

  it("prefixes the names of z-constrained molecules by their state", async () => {
    const blocks = ["0", "1"].map((text) => ({ name: "zconstraint", keywords: [{ key: "molIndex", text }] }));
    const header = { ...headerOf("Sodium", "Sodium", "Sodium"), settings: { system: { metadata: { blocks } } } };
    const position = [0, 0, 0, 0, 0, 3, 0, 0, 6];
    const held = frameOf(position, {}, { series: { zconstraint: { time: [5, 10], molecule: [0, 1] } } });
    const frames = await convert(header, { zconstraint: true }, frameOf(position), held);
    expect(frames.map(({ names }) => names)).toEqual(["ZMNa+ ZMNa+ Na+", "ZMNa+ ZFNa+ Na+"]);
  });
});

describe("where they are", () => {
  it("wraps a rigid body whole, by lattice vectors of a skewed box", async () => {
    const box = [10, 0, 0, 4, 10, 0, 0, 0, 10];
    const cells = fc.integer({ min: -9, max: 9 });
    const property = fc.asyncProperty(cells, cells, async (a, b) => {
      const frame = frameOf([1 + 10 * a + 4 * b, 4.9 + 10 * b, 0], {}, { box });
      const [sites] = await convert(headerOf("SPCE"), { periodicBox: true }, frame);
      expect(sites.xyz).toEqual([1, 4.9, -0.0625, 1, 5.7, 0.5, 1, 4.1, 0.5]);
    });
    await fc.assert(property, { numRuns: 20 });
  });

  it("moves into an object's frame: its dipole along z, the reference's nearest image in the y-z plane", async () => {
    const frame = frameOf([9, 9, 0, 11, -8, 0], { velocity: [1, 0, 0, 0, 0, 0] });
    const options = { originsele: "Dip", refsele: "Na+", velocities: true };
    const [sites] = await convert(headerOf("Polar", "Sodium"), options, frame);
    expect(sites.xyz).toEqual([0, 0, 0, 0, 3, 2]);
    expect(sites.column("velocity")).toEqual([0, 0, 1, 0, 0, 0]);
  });

  it.each([
    [{ originsele: "Na+" }, /go together/],
    [{ originsele: "CH2", refsele: "Na+" }, /selects 2 objects/],
    [{ originsele: "Na+", refsele: "SSD" }, /no orientation/],
    [{ originsele: "SSD", refsele: "SSD" }, /fixes no direction/],
    [{ repeatX: 1e4, repeatY: 1e4 }, /limit/],
    [{ forces: true }, /outputForceVector/],
    [{ column: ["postion"] }, /Did you mean "position"/],
  ])("refuses %j", async (options, message) => {
    await expect(namesWith(options)).rejects.toThrow(message);
  });

  it("repeats sites, bonds and molecules, and enlarges the box", async () => {
    const [sites] = await convert(headerOf("Chain"), { repeatY: 1 }, frameOf([0, 0, 0, 1.5, 0, 0]));
    expect(sites.xyz).toEqual([0, 0, 0, 0, 20, 0, 1.5, 0, 0, 1.5, 20, 0]);
    expect([sites.bonds, rounded(sites.molecule)]).toEqual([
      [0, 2, 1, 3],
      [0, 1, 0, 1],
    ]);
    expect([sites.box, sites.origin]).toEqual([
      [20, 0, 0, 0, 40, 0, 0, 0, 20],
      [-10, -10, -10],
    ]);
  });

  it("pads so that each id keeps its row while objects come and go", async () => {
    const header = { ...headerOf(), topology: looseTopology([{ name: "Ar", element: "Ar" }]) };
    const frames = [
      frameOf([1, 1, 1], { id: [7] }),
      frameOf([2, 2, 2, 3, 3, 3], { id: [4, 7] }),
      frameOf([5, 5, 5], { id: [4] }),
    ];
    const padded = await convert(header, { pad: true }, ...frames);
    expect(padded.map(({ xyz }) => [xyz[0], xyz[3]])).toEqual([
      [1, -10],
      [3, 2],
      [-10, 5],
    ]);
    expect(padded.flatMap(({ column }) => column("present"))).toEqual([1, 0, 1, 1, 0, 1]);
  });
});

describe("further columns", () => {
  it("keeps the sums of charge and force, and numbers rigid bodies after all atoms", async () => {
    const frame = frameOf([0, 0, 0, 3, 0, 0], { force: [1, 2, 3, 4, 5, 6] });
    const options = { rigidbody: true, charges: true, forces: true, globalID: true };
    const [{ column }] = await convert(headerOf("SPCE", "Sodium"), options, frame);
    expect(column("charge")).toEqual([0, -0.8, 0.4, 0.4, 1]);
    expect(column("force")).toEqual([1, 2, 3, ...Array(9).fill(0), 4, 5, 6]);
    expect(column("id")).toEqual([4, 0, 1, 2, 3]);
  });

  it("adds each atom's own fluctuating charge", async () => {
    const charges = { fluctuatingCharge: [0.1, -0.1], fluctuatingChargeOfMembers: [-0.2, 0.1, 0.2, 0, 0, 0] };
    const options = { charges: true, column: ["fluctuatingCharge"] };
    const [{ column }] = await convert(headerOf("SPCE", "Sodium"), options, frameOf([0, 0, 0, 3, 0, 0], charges));
    expect(column("charge")).toEqual([-1, 0.5, 0.6, 0.9]);
    expect(column("fluctuatingCharge")).toEqual([-0.2, 0.1, 0.2, -0.1]);
  });

  it("gives a single-site water's atoms v + ω × r, and its centre the dipole", async () => {
    const frame = frameOf([0, 0, 0], { velocity: [0, 1, 0], angularMomentum: [0, 0, 2] });
    const [{ column }] = await convert(headerOf("Sticky"), { velocities: true, vectors: true }, frame);
    expect(column("velocity")).toEqual([1.5139, 1, 0, -1.5139, 1, 0, 0, 1, 0, 0, 1, 0]);
    expect(column("vector")).toEqual([...Array(11).fill(0), 2.35]);
  });
});

it("runs a registered visitor in its turn, and its topological work only once", async () => {
  const dropHydrogen = vi.fn((layout) => keepSites(layout, (site) => layout.kinds[layout.kind[site]].element !== "H"));
  onTestFinished(registerVisitor({ name: "heavy atoms", priority: 650, start: () => rearranging(dropHydrogen) }));
  const frames = await convert(MIXTURE, { selection: "not Na+" }, mixed(), mixed(), mixed());
  expect(frames.map(({ elements }) => elements)).toEqual(Array(3).fill("O C C O"));
  expect(dropHydrogen).toHaveBeenCalledTimes(1);
});
