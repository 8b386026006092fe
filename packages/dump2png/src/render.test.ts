import { readFileSync } from "node:fs";
import { type Frame, type Header, looseTopology } from "@simpipe/core";
import { loadSharp } from "@simpipe/tables";
import { expect, it } from "vitest";
import { frameOf, headerOf, QUARTER_TURN, trajectoryOf } from "../../../test/molecules.ts";
import { scratch } from "../../../test/shell.ts";
import { type PictureOptions, writePictures } from "./index.ts";

const SIDE = 128;
const BARE = {
  width: SIDE,
  height: SIDE,
  legend: false,
  scaleBar: false,
  timeLabel: false,
  camera: [0, 90] as const,
};

/** For each page of the file: the pixels that are mostly covered. */
async function draw(name: string, options: PictureOptions, header: Header, ...frames: Frame[]) {
  const output = scratch().path(name);
  const viewOptions = { box: false, ...options.viewOptions };
  await writePictures(trajectoryOf(header, ...frames), {
    ...BARE,
    background: "transparent",
    ...options,
    viewOptions,
    output,
  });
  const image = (await loadSharp())(readFileSync(output), { animated: true });
  const [{ delay }, bytes] = await Promise.all([image.metadata(), image.ensureAlpha().raw().toBuffer()]);
  const pages = Array.from({ length: bytes.length / 4 / SIDE ** 2 }, (_, page) => {
    const pixels = Array.from({ length: SIDE ** 2 }, (_, i) => {
      const [red, green, blue, alpha] = bytes.subarray(4 * (page * SIDE ** 2 + i));
      return { x: i % SIDE, y: Math.floor(i / SIDE), red, green, blue, alpha };
    });
    return pixels.filter(({ alpha }) => alpha > 127);
  });
  return { pages, delay };
}

type Pixels = Awaited<ReturnType<typeof draw>>["pages"][number];
const meanOf = (pixels: Pixels, key: keyof Pixels[number]) =>
  pixels.reduce((sum, pixel) => sum + pixel[key], 0) / pixels.length;
const spanOf = (pixels: Pixels, key: "x" | "y") => new Set(pixels.map((pixel) => pixel[key])).size;

it.each(["film.webp", "film.gif"])("%s has every frame, under one camera and one colour scale", async (name) => {
  const frames = [-4, 0, 4].map((x) => frameOf([x, 0, 0]));
  const { pages, delay } = await draw(name, { color: "x", fps: 10, threads: 3 }, headerOf("Sodium"), ...frames);
  expect(delay).toEqual([100, 100, 100]);
  const [left, middle, right] = pages.map((page) => meanOf(page, "x"));
  const diameter = spanOf(pages[0], "x");
  expect((middle - left) / diameter).toBeCloseTo(4 / 2.4, 0);
  expect(right - middle).toBeCloseTo(middle - left, 0);
  expect(pages.map((page) => Math.round((meanOf(page, "red") - meanOf(page, "blue")) / 100) + 0)).toEqual([-1, 0, 1]);
});

it("draws the last frame by default, and an ellipsoid along its turned axis", async () => {
  const frames = [frameOf([0, 0, 0]), frameOf([0, 0, 0], { quaternion: QUARTER_TURN })];
  const shapeOf = async (options: PictureOptions) => {
    const [page] = (await draw("x.png", options, headerOf("Mesogen"), ...frames)).pages;
    return spanOf(page, "y") / spanOf(page, "x");
  };
  expect(await shapeOf({})).toBeCloseTo(3, 0);
  expect(await shapeOf({ frame: 0 })).toBeCloseTo(1, 1);
});

it("points an arrow's head along the dipole", async () => {
  const [page] = (await draw("x.png", {}, headerOf("Polar"), frameOf([0, 0, 0]))).pages;
  const widthAt = (x: number) => page.filter((pixel) => pixel.x === x).length;
  expect(widthAt(SIDE / 2 + 31)).toBeGreaterThan(1.5 * widthAt(SIDE / 2 - 31));
});

it("wraps a molecule whole, and keeps its bond", async () => {
  const pictureAt = async (x: number) =>
    (await draw("x.png", {}, headerOf("Chain"), frameOf([x, 0, 0, x + 3, 0, 0]))).pages[0];
  const [inside, astride] = [await pictureAt(0), await pictureAt(49)];
  expect(astride).toHaveLength(inside.length);
  expect(inside.some(({ x }) => x === SIDE / 2)).toBe(true);
});

it("brings a group that lies across the box's face together", async () => {
  const options = { viewOptions: { center: "all" } };
  const [page] = (await draw("x.png", options, headerOf("Sodium", "Sodium"), frameOf([-8.8, 0, 0, 8.8, 0, 0]))).pages;
  expect(spanOf(page, "x") / spanOf(page, "y")).toBeCloseTo(2, 1);
  expect(spanOf(page, "x")).toBeGreaterThan(0.8 * SIDE);
});

it("finds bonds by distance in a format that lists none", async () => {
  const header = { ...headerOf(), topology: looseTopology([{ name: "C", element: "C" }]) };
  const isJoined = async (gap: number) => {
    const [page] = (await draw("x.png", {}, header, frameOf([0, 0, 0, gap, 0, 0]))).pages;
    return page.some(({ x }) => x === SIDE / 2);
  };
  expect([await isJoined(1.54), await isJoined(3.4)]).toEqual([true, false]);
});

it("shows only the selection, in its element's colour", async () => {
  const [page] = (await draw("x.png", { selection: "not H*" }, headerOf("SPCE"), frameOf([0, 0, 0]))).pages;
  expect(spanOf(page, "x")).toBe(spanOf(page, "y"));
  expect(meanOf(page, "red")).toBeGreaterThan(2.5 * meanOf(page, "green"));
});

it.each([
  ["x.png", { color: "chrage" }, /Did you mean "charge"/],
  ["x.png", { view: "nonesuch" }, /no view "nonesuch"/],
  ["x.png", { viewOptions: { slice: "z" } }, /has no --slice/],
  ["x.png", { frame: 3 }, /from 0 to 0/],
  ["x.png", { frame: "all" }, /cannot hold all frames/],
  ["x.png", { width: 1e6 }, /16000/],
  ["x.bmp", {}, /End it with/],
  ["missing/x.png", {}, /no such file or folder/],
] as const)("refuses %s with %j", async (name, options, message) => {
  await expect(draw(name, options, headerOf("Sodium"), frameOf([0, 0, 0]))).rejects.toThrow(message);
});
