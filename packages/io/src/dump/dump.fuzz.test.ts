import { readFileSync } from "node:fs";
import { positionsOf, stuntDoublesOf } from "@simpipe/core";
import { test } from "vitest";
import { fuzz } from "../../../../test/fuzz.ts";
import { readTrajectory, sourceOf } from "../index.ts";

const fixture = readFileSync(new URL("../../../../test/fixtures/dump-version-1/md.ndjson", import.meta.url), "utf8");

test("a damaged dump is read, down to its atoms, or refused", () =>
  fuzz(fixture, async (text) => {
    async function* chunks() {
      yield Buffer.from(text);
    }
    const { header, frames } = await readTrajectory(await sourceOf(chunks(), "fuzz.ndjson"));
    for await (const frame of frames) {
      const all = stuntDoublesOf(header.topology, frame);
      positionsOf(all, frame, [...Array(all.count).keys()]);
    }
  }));
