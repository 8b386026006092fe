import { looseTopology } from "@simpipe/core";
import fc from "fast-check";
import { expect, test } from "vitest";
import { sourceOfBytes } from "../testing/memory.ts";
import { endingOf } from "./ending.ts";
import { readDump } from "./read.ts";
import { writeDump } from "./write.ts";

const header = { model: "md", units: {}, topology: looseTopology([{ name: "X", element: "X" }]), settings: {} };

async function written(frames, encoding, sizes?) {
  let text = "";
  const sink = {
    name: "memory",
    write: async (data) => {
      text += Buffer.from(data);
    },
    close: async () => {},
    abort() {},
  };
  const writer = await writeDump(sink, header, encoding, sizes);
  for (const frame of frames) await writer.write(frame);
  return text;
}

async function read(text, options?) {
  const frames = [];
  for await (const frame of (await readDump(await sourceOfBytes(text), options)).frames) frames.push(frame);
  return frames;
}

test("frames of any size come back whole from lines that keep within the limit, also to continue from", () =>
  fc.assert(
    fc.asyncProperty(
      fc.array(fc.nat(400), { minLength: 1, maxLength: 3 }),
      fc.constantFrom("f64", "text"),
      async (counts, encoding) => {
        const frames = counts.map((count, step) => ({
          step,
          time: step,
          box: null,
          stats: {},
          columns: { position: Float64Array.from({ length: 3 * count }, (_, k) => Math.sin(k + step)) },
          state: { lists: [Int32Array.from({ length: 5 * count }, (_, k) => -k)] },
        }));
        const text = await written(frames, encoding, { line: 1500, piece: 900 });
        expect(Math.max(...text.split("\n").map((line) => line.length))).toBeLessThan(1800);
        expect(await read(text)).toEqual(frames);
        // The pieces of a frame that never came are not part of what stays.
        const cut = await endingOf(
          await sourceOfBytes(`${text}{"type":"piece","array":0,"start":0,"values":[1]}\n{"ty`),
        );
        expect([cut.frame, cut.extent.kept]).toEqual([frames.at(-1), Buffer.byteLength(text)]);
      },
    ),
    { numRuns: 30 },
  ));

test("many rows go ahead of their frame, and a reader takes them with it or as they come", async () => {
  const time = Array.from({ length: 300_000 }, (_, k) => k);
  const series = { stats: { time, energy: time.map((each) => -each - 1) } };
  const frame = { step: 1, time: 1, box: null, stats: {}, columns: { position: new Float64Array(3) }, series };
  const text = await written([frame], "f64");
  expect(text.split("\n").length).toBe(6);
  expect(JSON.stringify((await read(text))[0].series) === JSON.stringify(series)).toBe(true);
  let rows = 0;
  const [bare] = await read(text, {
    onRows: ({ stats }) => {
      rows += stats.time.length;
    },
  });
  expect([rows, bare.series]).toEqual([time.length, undefined]);
});
