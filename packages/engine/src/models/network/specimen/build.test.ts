import { mean } from "@simpipe/core";
import { describe, expect, test } from "vitest";
import { scratch } from "../../../../../../test/shell.ts";
import { warnings } from "../../../../../../test/warnings.ts";
import { BOTTOM, FREE, type Network, spanOf, TOP } from "../network.ts";
import { build, curve, type Keywords } from "../testing/setup.ts";

/** 21 by 11 nodes, 10 µm apart. */
const GRID = { MAXBOUND_X: 200, MAXBOUND_Y: 100, mesh_spacing: 10, mesh_disorder: 0, mesh_elements: "quadrangles" };
const GRID_LINKS = 20 * 11 + 21 * 10;

const networkOf = (keywords: Keywords) => build(keywords).network;

function chainsOf({ links, specimen: { start, period } }: Network) {
  return Array.from(links.contour, (contour, link) => {
    const [a, b] = [0, 1].map((end) => [0, 1].map((axis) => Math.round(start[2 * links.ends[2 * link + end] + axis])));
    return { a, b, contour, span: spanOf(links, link, start, period), bonds: links.bonds[link] };
  });
}

function meshFile(nodes: string[], elements: string[]) {
  const section = (name: string, rows: string[]) => [`$${name}`, rows.length, ...rows, `$End${name}`];
  const format = ["$MeshFormat", "2.2 0 8", "$EndMeshFormat"];
  const text = [...format, ...section("Nodes", nodes), ...section("Elements", elements)].join("\n");
  return scratch({ "a.msh": text }).path("a.msh");
}

describe("a mesh", () => {
  const corners = ["9 -5 20 7", "4 5 20 7", "30 5 30.000001 7", "2 -5 30 7"];

  test("that is not flat is refused, and a piece that no plate holds gets a warning", () => {
    const bent = meshFile(corners.with(2, "30 5 30 9"), ["1 3 0 9 4 30 2"]);
    expect(() => networkOf({ mesh: bent })).toThrow("does not lie in a plane");
    const told = warnings();
    const island = ["50 0 24 7", "51 1 24 7", "52 0 25 7"];
    networkOf({ mesh: meshFile([...corners, ...island], ["1 3 0 9 4 30 2", "2 2 0 50 51 52"]), L_MEAN: 100 });
    expect(told).toContainEqual(expect.stringContaining("3 links form pieces that are connected to neither plate"));
  });

  test("gives each shared side once, takes its size from its nodes, and drops unused ones", () => {
    const mesh = meshFile([...corners, "77 0 99 0"], ["1 2 0 9 4 30", "2 2 0 30 2 9", "3 1 0 4 2", "4 15 0 77"]);
    const { specimen, links } = networkOf({ mesh });
    expect([...specimen.ids]).toEqual([2, 4, 9, 30]);
    expect([...specimen.roles]).toEqual([TOP, BOTTOM, BOTTOM, TOP]);
    expect([...links.ends]).toEqual([0, 2, 0, 3, 1, 2, 1, 3, 2, 3]);
    expect(specimen.width).toBe(10);
  });

  test.each([
    [["1 2 0 9 4 30"], {}, /no row of top nodes to clamp: only node 30/],
    [["1 2 0 9 2 30"], {}, /no row of bottom nodes/],
    [["1 2 0 9 4 4"], {}, /no top and bottom nodes/],
    [["1 3 0 9 4 30 2"], { MAXBOUND_Y: 100 }, /no top nodes at MAXBOUND_Y = 100/],
    [["1 9 0 9 4 30 2 2 2"], {}, /only elements of type 9\n.*first-order/],
    [["1 3 0 9 4 30 2", "2 4 0 9 4 30 2"], {}, /of a solid/],
    [["1 3 0 9 4 30 2"], { grip_depth: 5 }, /grips overlap/],
  ])("of %j with %j is refused", (elements, keywords, message) => {
    expect(() => networkOf({ mesh: meshFile(corners, elements), ...keywords })).toThrow(message);
  });

  test("that is generated has the counts of its grid, and straight sides", () => {
    expect(networkOf(GRID).links.contour.length).toBe(GRID_LINKS);
    const { specimen, links } = networkOf({ ...GRID, mesh_elements: "triangles", mesh_disorder: 0.4 });
    expect(links.contour.length).toBe(GRID_LINKS + 200);
    const count = (wanted: number) => specimen.roles.filter((role) => role === wanted).length;
    expect([FREE, BOTTOM, TOP].map(count)).toEqual([21 * 9, 21, 21]);
    expect([specimen.width, specimen.height]).toEqual([200, 100]);
  });
});

describe("contour lengths", () => {
  test("are normal, and scaled to the weight goal", () => {
    const { contour } = networkOf({}).links;
    const centre = mean(contour);
    expect((centre * contour.length) / 600_000).toBeCloseTo(1, 2);
    expect(Math.sqrt(mean(contour.map((length) => (length / centre - 1) ** 2)))).toBeCloseTo(0.1, 2);
  });

  test("depend on the seed, and not on cracks elsewhere", () => {
    const [whole, notched, other] = [{}, { CRACKED: true }, { seed: 2 }].map(
      (more) => networkOf({ ...GRID, weight_goal: 0, ...more }).links.contour,
    );
    expect(notched.at(-1)).toBe(whole.at(-1));
    expect(other.at(-1)).not.toBe(whole.at(-1));
  });

  test("hide 8 to 10% of the mean behind each of 4 to 6 sacrificial bonds, on periodic links too", () => {
    const chains = chainsOf(networkOf({ ...GRID, weight_goal: 0, L_STD: 0, SACBONDS: true, IMPLEMENT_PBC: true }));
    expect(new Set(chains.map(({ bonds }) => bonds))).toEqual(new Set([4, 5, 6]));
    for (const { contour, bonds } of chains) expect(Math.abs((120 - contour) / bonds / 120 - 0.09)).toBeLessThan(0.01);
  });

  test("are refused when shorter than the span, but drawn again in the distribution's tail", () => {
    expect(() => networkOf({ ...GRID, weight_goal: 4000 })).toThrow(
      /too short for its span.*10 µm apart\n.*weight_goal/,
    );
    const seen = warnings();
    const chains = chainsOf(networkOf({ weight_goal: 0, L_MEAN: 40, L_STD: 12 }));
    expect(seen).toEqual([expect.stringMatching(/drawn again/)]);
    expect(chains.every(({ span, contour }) => span < 0.99 * contour)).toBe(true);
  });
});

describe("cracks", () => {
  const removedBy = (keywords: Keywords) => {
    const left = new Set(chainsOf(networkOf({ ...GRID, ...keywords })).map(({ a, b }) => `${a} ${b}`));
    return chainsOf(networkOf(GRID))
      .map(({ a, b }) => `${a} ${b}`)
      .filter((chain) => !left.has(chain));
  };

  test("remove the links with both ends inside, at any angle and across two cracks", () => {
    expect(removedBy({ crack: "50 50 11 1" })).toEqual(["40,50 50,50", "50,50 60,50"]);
    expect(removedBy({ crack: "50 50 11 1 90" })).toEqual(["50,40 50,50", "50,50 50,60"]);
    expect(removedBy({ crack: "55 55 8 1 45; 60 50 1 1" })).toEqual(["50,50 60,50", "60,50 60,60"]);
  });

  test("leave a link that only crosses them, and say so", () => {
    const seen = warnings();
    expect(removedBy({ crack: "50 55 40 2" })).toEqual([]);
    expect(seen).toEqual([expect.stringMatching(/remove no link/)]);
  });

  test("lengthen the chains that are left", () => {
    const { specimen, links } = networkOf({ ...GRID, CRACKED: true });
    expect(specimen.openLength).toBe(600_000 / links.contour.length);
    expect([specimen.linksMade, links.contour.length < GRID_LINKS]).toEqual([GRID_LINKS, true]);
  });

  test("remove links with the chance that is given", () => {
    const [all, some] = [1, 0.3].map((PROB_REMOVAL) => removedBy({ crack: "100 50 80 45", PROB_REMOVAL }).length);
    expect(Math.abs(some / all - 0.3)).toBeLessThan(3 * Math.sqrt(0.21 / all));
  });

  test("that are random lie inside a flat specimen", () => {
    const removed = removedBy({ random_cracks: 200 }).flatMap((chain) => chain.split(" "));
    expect(removed.length).toBeGreaterThan(100);
    for (const node of removed) expect(Math.abs(Number(node.split(",")[1]) - 50)).toBeLessThan(30 + 9);
  });

  test("that cut right through are refused", () => {
    expect(() => networkOf({ ...GRID, crack: "100 55 500 8" })).toThrow(/no path of links/);
  });
});

describe("added links", () => {
  const added = (keywords: Keywords) => chainsOf(networkOf({ ...GRID, weight_goal: 0, ...keywords })).slice(GRID_LINKS);

  test("join side nodes of near heights across a tenth of the width", () => {
    const chains = added({ IMPLEMENT_PBC: true });
    expect(chains.length).toBe(11 + 2 * 10);
    for (const { a, b, span, contour } of chains) {
      expect([a[0], b[0]]).toEqual([200, 0]);
      expect(span).toBeCloseTo(Math.hypot(20, a[1] - b[1]), 10);
      expect(Math.abs(contour - 120)).toBeLessThanOrEqual(12);
    }
  });

  test("run vertically between the lowest-numbered nodes of two discs", () => {
    expect(added({ long_range_y: 2, prestretch: 0.5 })).toMatchObject([
      { a: [50, 20], b: [50, 70], contour: 100 },
      { a: [150, 20], b: [150, 70], contour: 100 },
    ]);
    expect(() => added({ long_range_y: 1, mesh_spacing: 50 })).toThrow(/no node is within 10/);
  });

  test("run at random between nodes from L/4 to L apart", () => {
    const chains = added({ long_range_random: 100 });
    expect(chains.length).toBe(100);
    for (const { span, contour } of chains) expect([span >= 30 && span <= 120, contour]).toEqual([true, 4 * span]);
    expect(() => added({ long_range_random: 1, L_MEAN: 5000 })).toThrow(/too few pairs/);
  });
});

describe("lists of nodes and edges", () => {
  const NODES = "id,x,y\n7,0,0\n3,10,0\n5,0,10 # a corner\n9,10,10\n";
  const listed = (edges: string) => {
    const { path } = scratch({ "nodes.csv": NODES, "edges.txt": edges });
    return { nodes: path("nodes.csv"), edges: path("edges.txt") };
  };

  test("give the chains and their contour lengths, whose sum falls as they break", () => {
    const lists = listed("7 5 20\n3 9 30\n7 9 100\n");
    expect(chainsOf(networkOf(lists)).map(({ a, b, contour }) => [...a, ...b, contour])).toEqual([
      [0, 0, 0, 10, 20],
      [10, 0, 10, 10, 30],
      [0, 0, 10, 10, 100],
    ]);
    const { contourLength } = curve({ ...lists, RATE_DAMAGE: false, TIME_STEP: 0.01 }, 30);
    expect([...new Set(Array.from(contourLength))]).toEqual([150, 130, 100]);
  });

  test.each([
    ["7 5\n3 4\n", /edges.txt:2: there is no node 4/],
    ["7 5\n3 9 20\n", /edges.txt:2: .* does not fit/],
    ["7 5 9\n3 9 30\n", /too short for its span/],
  ])("refuse %j", (edges, message) => {
    expect(() => networkOf(listed(edges))).toThrow(message);
  });
});
