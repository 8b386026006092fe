import { readFileSync } from "node:fs";
import { positionsOf, stuntDoublesOf } from "@simpipe/core";
import { test } from "vitest";
import { fuzz } from "../../../../../test/fuzz.ts";
import { readTrajectory } from "../../index.ts";
import { sourceOfBytes } from "../testing/memory.ts";

const fixture = readFileSync(new URL("../../../../../test/fixtures/dump-version-1/md.ndjson", import.meta.url), "utf8");

test("a damaged dump is read, down to its atoms, or refused", () =>
  fuzz(fixture, async (text) => {
    const { header, frames } = await readTrajectory(await sourceOfBytes(text));
    for await (const frame of frames) {
      const all = stuntDoublesOf(header.topology, frame);
      positionsOf(all, frame, [...Array(all.count).keys()]);
    }
  }));
