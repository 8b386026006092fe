import { readFileSync } from "node:fs";
import { installedPath } from "@simpipe/host";
import { parseCometParameters } from "@simpipe/io";
import { test } from "vitest";
import { fuzz } from "../../../../../test/fuzz.ts";
import { resolveParameters } from "./parameters.ts";

test("a damaged parameter file is read or refused", async () => {
  const sample = readFileSync(installedPath("examples", "capsule.ini"), "utf8");
  await fuzz(sample, (text) => resolveParameters("a.ini", parseCometParameters(text, "a.ini")));
});
