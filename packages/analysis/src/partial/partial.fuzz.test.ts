import { readFileSync } from "node:fs";
import { test } from "vitest";
import { fuzz } from "../../../../test/fuzz.ts";
import { sourceOfBytes } from "../../../io/src/formats/testing/memory.ts";
import { completeSet } from "./complete-set.ts";
import { partialsIn } from "./partial.ts";

test("a damaged partial result is read or refused", () =>
  fuzz(readFileSync(new URL("fixtures/version-1.partial", import.meta.url), "utf8"), async (text) =>
    completeSet(await partialsIn(await sourceOfBytes(text)), "staticprops"),
  ));
