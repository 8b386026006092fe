import { blockError, mean } from "@simpipe/core";
import { expect, test } from "vitest";
import { RunningMean } from "./running-mean.ts";

test.each([7, 40_960, 33_333])("%d values give the mean and the error of all of them", (length) => {
  const values = Array.from({ length }, (_, n) => n / length + Math.sin(n));
  const running = new RunningMean();
  for (const value of values) running.add(value);
  const notes = running.notes("x");
  expect(notes["mean x"]).toBeCloseTo(mean(values), 12);
  expect(notes["error of mean x"]).toBeCloseTo(blockError(values), 3);
});
