import { expect, it } from "vitest";
import { cube, frameOf, largestGap, run } from "../testing/systems.ts";

/** One link along x, one along y, and one that crosses the box's face at 45°. */
const network = frameOf([1, 0, 0, 2, 0, 0, 2, 1, 0, 9, -2, 0], cube(10), {
  links: [0, 1, 2, 1, 3, 0],
  linkStretch: [0.1, 0.6, 1],
  linkImage: [0, 0, 1],
});

it("gives the density of stretches, with a taut link in the last bin", async () => {
  const { stretch, density } = await run("link_stretch", { nbins: 2 }, [network]);
  expect(largestGap([...stretch, ...density], [0.25, 0.75, 2 / 3, 4 / 3])).toBeLessThan(1e-12);
});

it("takes a link's angle whichever way it runs, and to its node's image", async () => {
  const { density } = await run("link_orientation", { nbins: 5 }, [network]);
  const third = 1 / (3 * 36);
  expect(largestGap(density, [third, third, third, 0, 0])).toBeLessThan(1e-12);
});

it("counts only the links with both ends in the selection", async () => {
  expect((await run("link_stretch", { nbins: 2, sele1: "0 to 2" }, [network])).density).toEqual([2, 0]);
});
