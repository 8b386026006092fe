import { type Frame, type Header, rotate } from "@simpipe/core";
import { expect, test } from "vitest";
import { breakCamera } from "./break-camera.ts";
import { Glow } from "./glow.ts";

test("a source gives a Gaussian spot, also from just outside the picture", () => {
  const glow = new Glow(100, 60, 20);
  glow.add(50.3, 30);
  glow.add(-5, 10);
  glow.blur();
  expect(glow.at(50.3, 30)).toBeCloseTo(1, 1);
  expect(glow.at(56.3, 38)).toBeCloseTo(Math.exp(-3 / 4), 1);
  expect(glow.at(5, 10)).toBeCloseTo(Math.exp(-3 / 4), 1);
  expect(glow.at(99, 10)).toBe(0);
});

test("the camera has the break to the right and the widest spread upright; y looks at it head on", () => {
  const frame = { columns: { position: Float64Array.of(0, 0, 0, 3, 3, 0, -3, -3, 0, 0, 0, 9) } } as unknown as Frame;
  const camera = (projection: string) =>
    breakCamera({ settings: {} } as Header, { frame, direction: [0, 0, -1] }, projection);
  expect(rotate(camera("x"), [0, 0, -1])[0]).toBeCloseTo(1, 9);
  expect(Math.abs(rotate(camera("x"), [1, 1, 0])[1])).toBeCloseTo(Math.SQRT2, 4);
  expect(rotate(camera("y"), [0, 0, -1])[2]).toBeCloseTo(1, 9);
});
