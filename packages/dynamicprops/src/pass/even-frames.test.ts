import { expect, test } from "vitest";
import { correlateFrames, frameAt } from "../testing/direct.ts";

/** An object that moves at speed 1. "!" marks the end of a run. */
async function lagsOf(times: string, step?: number) {
  const frames = times.split(" ").map((word) => {
    const time = Number.parseFloat(word);
    return frameAt(time, { position: [time, 0, 0] }, word.endsWith("!") ? { end: "interrupted" } : {});
  });
  const { columns, warnings } = await correlateFrames(
    "rcorr",
    frames,
    { step },
    { run: { version: "1", precision: "mixed", threads: 1 } },
  );
  expect(columns.msd).toEqual(columns.time.map((lag) => lag ** 2));
  return [columns.time.join(" "), warnings.filter((warning) => !warning.includes("diffusive")).join()];
}

test.each([
  ["0 10 20 30!", "0 10 20 30", /^$/],
  ["0 7!", "0 7", /^$/],
  ["0 10 20 23!", "0 10 20", /time 23, off the regular interval/],
  ["0 10 13!", "0 10", /time 13/],
  ["0 10 20 23", "0 10 20", /time 23/],
  ["0 3! 3 10 20 30", "0 10 20 30", /time 3, off/],
  ["0 10! 20! 30 40", "0 10 20 30 40", /^$/],
  ["23 30 40!", "0 10", /time 23/],
  ["23 30 40 50", "0 10 20", /time 23/],
  ["0 10 20 20 30", "0 10 20 30", /time 20 is repeated/],
])("frames at %s give the lags %s", async (times, lags, warning) => {
  expect(await lagsOf(times)).toEqual([lags, expect.stringMatching(warning)]);
});

test("a frame that is left out does not shift --step", async () => {
  expect((await lagsOf("0 10 20 23! 23 30 40 50 60", 2))[0]).toBe("0 20 40 60");
});

test.each([
  ["0 10 20 40 50", /unevenly spaced: the frame at time 40 \(step 40\) comes 20 after the one before, not 10/],
  ["0 10 30 40", /the frame at time 30/],
  ["0 10 20 25 30", /the frame at time 25/],
  ["0 10 20 0 10", /time does not advance: the frame at time 0/],
  ["20 10 0", /time does not advance/],
  ["5", /two frames or more/],
])("frames at %s are refused", (times, message) => expect(lagsOf(times)).rejects.toThrow(message));
