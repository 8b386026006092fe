import { test } from "vitest";
import { fuzz } from "../../../../test/fuzz.ts";
import { axesOf } from "./grid.ts";

test("damaged values are read or refused", async () => {
  await fuzz('k=1, 0.1:0.5:0.1, (1,0,0), "a,b"', (text) => axesOf([text]));
  await fuzz("1, 4:6", (text) => axesOf([], text));
});
