import { readFileSync } from "node:fs";
import { test } from "vitest";
import { fuzz } from "../../../../../test/fuzz.ts";
import { parseGmsh } from "./read.ts";

test.each(["2.2", "4.1"])("a damaged mesh in format %s is read or refused", (version) =>
  fuzz(readFileSync(`${import.meta.dirname}/fixtures/two-cells-${version}.msh`, "utf8"), (text) =>
    parseGmsh(text, "a.msh"),
  ),
);
