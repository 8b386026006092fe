import { type Random, sum } from "@simpipe/core";
import { describe, expect, it } from "vitest";
import type { Copy, Tissue } from "./api.ts";
import { neighbourhood } from "./grid.ts";
import { BATCH } from "./kernel/layout.as.ts";
import { indexOf, neighbourLists, pointsOf, sitesOf, surfaceOf } from "./testing/literal.ts";
import { begun, cubes, energy, idsOf, periodic, plugin, tag, volume, xmlOf } from "./testing/models.ts";

it("has the published numbers of neighbours in each order", () => {
  const counts = (size: [number, number, number]) =>
    [1, 2, 3, 4, 5, 6].map(
      (order) => neighbourhood({ size: size, periodic: [false, false, false], hexagonal: false }, { order }).length,
    );
  expect(counts([9, 1, 9])).toEqual([4, 8, 12, 20, 24, 28]);
  expect(counts([9, 9, 9])).toEqual([6, 18, 26, 32, 56, 80]);
  expect(
    neighbourhood({ size: [9, 9, 1], periodic: [false, false, false], hexagonal: false }, { distance: 2 }),
  ).toHaveLength(12);
});

/** The kernel's random words, a batch at a time: xoshiro128+ in four lanes. */
function wordsFrom(random: Random) {
  const seeds = Array.from({ length: 16 }, () => random.uint32());
  const lanes = [0, 1, 2, 3].map((lane) => Uint32Array.from([0, 4, 8, 12], (word) => seeds[word + lane]));
  const next = (s: Uint32Array) => {
    const [word, shifted] = [(s[0] + s[3]) >>> 0, s[1] << 9];
    s[2] ^= s[0];
    s[3] ^= s[1];
    s[1] ^= s[2];
    s[0] ^= s[3];
    s[2] ^= shifted;
    s[3] = (s[3] << 11) | (s[3] >>> 21);
    return word;
  };
  return () => Array.from({ length: 3 * BATCH }, (_, i) => next(lanes[i % 4]));
}

/** The reference of the kernel's sweep: every attempt is looked at in its turn, and weighed against the exact probability. */
function literalSweep(tissue: Tissue, random: Random) {
  const [nx, ny, nz] = tissue.size;
  const steps = neighbourhood({ size: tissue.size, periodic: [false, false, false], hexagonal: false }, { order: 2 });
  const nextBatch = wordsFrom(random);
  let words: number[] = [];
  for (let attempt = 0; attempt < nx * ny * nz; attempt++) {
    if (attempt % BATCH === 0) words = nextBatch();
    const [across, along, chance] = [0, 1, 2].map((list) => words[list * BATCH + (attempt % BATCH)] / 2 ** 32);
    const row = Math.floor(across * ny * nz);
    const [x, y, z] = [Math.floor(along * nx), row % ny, Math.floor(row / ny)];
    const [dx, dy, dz] = steps[Math.floor(((along * nx) % 1) * steps.length)];
    const [target, source] = [tissue.siteAt(x, y, z) as number, tissue.siteAt(x + dx, y + dy, z + dz)];
    if (source === undefined || chance + 2 ** -33 >= tissue.weigh(source, target).probability) continue;
    tissue.giveSite(target, tissue.cellAt(source));
  }
}

function sorting(size: number[], potts: string) {
  const contact = energy("A", "B", 5.3) + energy("A", "Medium", 3) + energy("A", "Rock", 1) + tag("NeighborOrder", 2);
  const modules = volume(size.includes(1) ? 9 : 27, 1.1) + plugin("Contact", contact);
  return xmlOf(size, tag("NeighborOrder", 2) + potts, modules + cubes([0, 0, 0], size, 3, "A,A,B,B,Medium,Rock"));
}

const amplitudes = (a: number, b: number) =>
  tag(
    "FluctuationAmplitude",
    `<FluctuationAmplitudeParameters CellType="A" FluctuationAmplitude="${a}"/>` +
      `<FluctuationAmplitudeParameters CellType="B" FluctuationAmplitude="${b}"/>`,
  );

it.each([
  [[15, 11, 1], tag("Temperature", 6)],
  [[15, 11, 1], periodic("xy") + amplitudes(9, 4) + tag("Offset", -2) + tag("KBoltzman", 1.5)],
  [[1, 12, 13], tag("Temperature", 0)],
  [[7, 6, 8], periodic("xz") + tag("Temperature", 20) + tag("AcceptanceFunctionName", "FirstOrderExpansion")],
])("sweeps %j exactly as a program that skips nothing does", (size, potts) => {
  const [fast, literal] = [begun(sorting(size, potts)), begun(sorting(size, potts))];
  const start = idsOf(fast.frame());
  fast.advance(20);
  for (let step = 0; step < 20; step++) literalSweep(literal.tissue, literal.state.random);
  expect(idsOf(fast.frame())).not.toEqual(start);
  expect(fast.frame().columns).toEqual(literal.frame().columns);
});

it("tries each ordered pair of neighbours equally often", () => {
  const space = { size: [5, 4, 3], wraps: [true, false, false] };
  const tries = new Map<string, number>();
  const change = ({ source, target }: Copy, tissue: Tissue) => {
    const pair = [source, target].map((site) => indexOf(space, tissue.coordinates(site))).join();
    tries.set(pair, (tries.get(pair) ?? 0) + 1);
    return Infinity;
  };
  const xml = xmlOf(space.size, periodic("x") + tag("Flip2DimRatio", 600), cubes([0, 0, 0], space.size, 1));
  begun(xml, { plugin: { energies: [{ name: "Veto", change }] } }).advance(1);
  const pairs = neighbourLists(space, 1).flatMap((list, site) => list.map((other) => `${site},${other.site}`));
  expect([...tries.keys()].sort()).toEqual(pairs.sort());
  // Each count is Poisson with mean 600/6, so χ² has the mean n and the variance 2n.
  const chiSquared = sum([...tries.values()].map((count) => (count - 100) ** 2 / 100));
  expect(Math.abs(chiSquared - pairs.length)).toBeLessThan(4 * Math.sqrt(2 * pairs.length));
});

describe("the probability of a copy", () => {
  // A is at x = 0 and B at x = 1; the medium is at x = 2.
  const probability = (potts: string, change: number, source = 0, target = 1) => {
    const { tissue } = begun(xmlOf([3, 1, 1], potts), {
      plugin: { energies: [{ name: "Flat", change: () => change }] },
    });
    const sites = [0, 1, 2].map((x) => tissue.siteAt(x, 0) as number);
    for (const [x, type] of ["A", "B"].entries()) tissue.createCell(type, [sites[x]]);
    return tissue.weigh(sites[source], sites[target]).probability;
  };

  it("is Boltzmann's factor, with its offset and constant", () => {
    expect(probability(tag("Temperature", 4), 0)).toBe(1);
    expect(probability(tag("Temperature", 4) + tag("Offset", 1) + tag("KBoltzman", 2), 5)).toBeCloseTo(
      Math.exp(-0.5),
      12,
    );
    expect(probability(tag("Temperature", 4) + tag("AcceptanceFunctionName", "FirstOrderExpansion"), 1)).toBe(0.75);
  });

  it("is 1, a half or 0 without temperature", () => {
    expect([-1, 0, 1].map((change) => probability(tag("Offset", 5), change))).toEqual([1, 0.5, 0]);
  });

  it.each([
    ["Min", 2],
    ["Max", 6],
    ["ArithmeticAverage", 4],
  ])("combines two cells' amplitudes by %s, but not a cell's with the medium's", (name, temperature) => {
    const potts = tag("Temperature", 99) + amplitudes(2, 6) + tag("FluctuationAmplitudeFunctionName", name);
    expect(probability(potts, 3)).toBeCloseTo(Math.exp(-3 / temperature), 12);
    expect([probability(potts, 3, 2, 1), probability(potts, 3, 1, 2)]).toEqual([Math.exp(-0.5), Math.exp(-0.5)]);
  });
});

it("anneals after its steps: the energy then never rises", () => {
  const simulation = begun(sorting([18, 18, 1], tag("Temperature", 15) + tag("Steps", 5) + tag("Anneal", 4)), {
    set: ["LambdaVolume=8"],
  });
  expect(simulation.lastStep).toBe(9);
  const stats = Array.from({ length: 9 }, () => {
    simulation.advance(1);
    return simulation.frame().stats;
  });
  expect(stats.map(({ temperature }) => temperature)).toEqual([15, 15, 15, 15, 15, 0, 0, 0, 0]);
  for (let i = 5; i < 9; i++) expect(stats[i].energy).toBeLessThanOrEqual(stats[i - 1].energy);
});

it.each([
  [[20, 17, 1], ""],
  [[20, 17, 1], "xy"],
  [[13, 7, 6], "x"],
])("keeps volumes, surfaces, centres and neighbours right on %j, periodic in [%s]", (size, axes) => {
  const space = { size, wraps: [..."xyz"].map((axis) => axes.includes(axis)) };
  const simulation = begun(sorting(size, tag("Temperature", 5) + periodic(axes)), {
    set: ["B.Medium=4", "A.A=4", "B.B=4"],
  });
  const { tissue } = simulation;
  const rocks = tissue.cells("Rock").map((rock) => rock.sites());
  tissue.cells()[0].neighbours();
  simulation.advance(30);
  const [ids, faces, points] = [idsOf(simulation.frame()), neighbourLists(space, 1), pointsOf(space)];
  for (const cell of tissue.cells()) {
    const sites = sitesOf(ids, cell.id);
    expect(cell.sites().map((site) => indexOf(space, tissue.coordinates(site)))).toEqual(sites);
    expect([cell.volume, cell.surface]).toEqual([sites.length, surfaceOf(ids, cell.id, faces)]);
    for (const [axis, centre] of cell.centre.entries()) {
      const away = sites.map((site) => points[site][axis] - centre);
      const unwrapped = space.wraps[axis] ? away.map((d) => d - size[axis] * Math.round(d / size[axis])) : away;
      expect(sum(unwrapped)).toBeCloseTo(0, 9);
    }
    const around = sites.flatMap((site) => faces[site].map((other) => ids[other.site])).filter((id) => id !== cell.id);
    const tracked = [...cell.neighbours()].flatMap(([other, count]) => Array(count).fill(other?.id ?? 0));
    expect(tracked).toEqual(around.sort((a, b) => a - b));
  }
  expect(tissue.cells("Rock").map((rock) => rock.sites())).toEqual(rocks);
});

it("draws different runs from different seeds", () => {
  const [first, second] = [1, 2].map((seed) => begun(sorting([9, 9, 1], ""), { set: [`seed=${seed}`] }));
  expect(first.frame().columns.type).not.toEqual(second.frame().columns.type);
});
