import { expect, test } from "vitest";
import { loggedProgress } from "./progress.ts";

test("a log gets a line each time the time has doubled, and then every ten minutes", () => {
  const lines = [];
  let seconds = 0;
  const progress = loggedProgress(
    "steps",
    100_000,
    (line) => lines.push([seconds, line]),
    () => seconds,
  );
  for (; seconds <= 2000; seconds++) progress.update(10 * seconds);
  expect(lines.map(([at]) => at)).toEqual([10, 20, 40, 80, 160, 320, 640, 1240, 1840]);
  expect(lines[0][1]).toBe("100 of 100000 steps (0%), 10 a second, 2.8 h left");
});
