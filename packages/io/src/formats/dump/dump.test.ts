import { gzipSync } from "node:zlib";
import { looseTopology, setWarningHandler } from "@simpipe/core";
import fc from "fast-check";
import { beforeEach, expect, test } from "vitest";
import { frameLine, headerLine, readTrajectory, sourceOf, withinRange } from "../../index.ts";

const run = { version: "0", precision: "mixed", threads: 1 };
const header = { model: "md", units: {}, topology: looseTopology([{ name: "Ar", element: "Ar" }]), settings: {}, run };
const frame = (step, position, more = {}) => ({
  step,
  time: 2 * step,
  box: null,
  stats: { e: -1.5 },
  columns: { position },
  ...more,
});
const frames = [0, 1, 2].map((step) =>
  frame(step, Float64Array.of(step, 0.1, -0), step === 2 ? { end: "finished" } : {}),
);
const dump = (list, encoding = "f64") => headerLine(header) + list.map((each) => frameLine(each, encoding)).join("");

let warnings = [];
beforeEach(() => {
  warnings = [];
  const handler = setWarningHandler((message) => warnings.push(message));
  return () => setWarningHandler(handler);
});

async function read(content, chunkBytes = 1e9, range = undefined) {
  const bytes = Buffer.from(content);
  async function* chunks() {
    for (let at = 0; at < bytes.length; at += chunkBytes) yield bytes.subarray(at, at + chunkBytes);
  }
  const trajectory = await readTrajectory(await sourceOf(chunks(), "run.ndjson", "run.ndjson"));
  const all = [];
  for await (const each of (range ? withinRange(trajectory, range) : trajectory).frames) all.push(each);
  return all;
}

test("f64 and text keep every bit, and f32 rounds, in whatever pieces the bytes arrive", async () => {
  const values = fc.array(fc.double({ min: -1e30, max: 1e30, noNaN: true }), { minLength: 6, maxLength: 6 });
  const roundTrip = async (numbers, chunkBytes, zipped) => {
    const state = { words: Int32Array.of(1, -2), nested: [{ exact: Float64Array.from(numbers), zero: -0 }] };
    const written = frame(0, Float64Array.from(numbers), { state, end: "finished" });
    for (const encoding of ["f64", "text", "f32"]) {
      const text = dump([written], encoding);
      const position = encoding === "f32" ? Float32Array.from(numbers) : written.columns.position;
      expect(await read(zipped ? gzipSync(text) : text, chunkBytes)).toEqual([{ ...written, columns: { position } }]);
    }
  };
  await fc.assert(fc.asyncProperty(values, fc.integer({ min: 5, max: 300 }), fc.boolean(), roundTrip), { numRuns: 30 });
});

test("a dump that is cut anywhere gives its whole frames, and one warning", async () => {
  const text = dump(frames, "text");
  for (let length = text.indexOf("\n") + 1; length < text.length - 1; length += 3) {
    warnings = [];
    const whole = text.slice(0, length + 1).split("\n").length - 2;
    expect(await read(text.slice(0, length))).toEqual(frames.slice(0, whole));
    expect(warnings).toEqual([expect.stringContaining("ended early")]);
  }
});

test("cut gzip data gives the frames before the cut", async () => {
  const members = [headerLine(header), ...frames.map((each) => frameLine(each, "f64"))].map((line) => gzipSync(line));
  expect(await read(Buffer.concat(members).subarray(0, -30))).toEqual(frames.slice(0, 2));
});

test.each([
  ["a byte-order mark", (text) => `\uFEFF${text}`],
  ["UTF-16", (text) => Buffer.from(`\uFEFF${text}`, "utf16le")],
  ["CRLF and blank lines", (text) => text.replaceAll("\n", "\r\n\r\n")],
  ["no final newline", (text) => text.trimEnd()],
  ["a line of an unknown type", (text) => text.replace("\n", '\n{"type":"remark"}\n')],
])("%s changes nothing", async (_, save) => {
  expect(await read(save(dump(frames)), 7)).toEqual(frames);
  expect(warnings).toEqual([]);
});

test("a killed dump joined to its continuation reads as one, without the repeated frame", async () => {
  const joined = dump(frames).slice(0, -20) + dump(frames.slice(1));
  expect(await read(joined, 1e9, {})).toEqual(frames);
  expect(warnings.join()).toMatch(/ended early.*time 2 is repeated/s);
});

test("frames are picked by time and by step", async () => {
  expect(await read(dump(frames), 1e9, { from: 2 })).toEqual(frames.slice(1));
  expect(await read(dump(frames), 1e9, { step: 2 })).toEqual([frames[0], frames[2]]);
});

test.each([
  [dump(frames).replace('"version":1', '"version":2'), /run\.ndjson:1: .*version 2\n.*newer simpipe/],
  [dump(frames, "text").replace("0.1,", '"x",'), /run\.ndjson:2: .*column "position"/],
  [dump(frames) + dump(frames).replaceAll("Ar", "Xe"), /run\.ndjson:5: a dump of a different system/],
  [frameLine(frames[0], "f64"), /does not start with its header/],
  ["", /the file is empty/],
])("a faulty dump is refused at its line (%#)", async (text, message) => {
  await expect(read(text)).rejects.toThrow(message);
});

test("lines may end in CR or CRLF, wherever the bytes are cut, and keep their numbers", async () => {
  const sameFrames = async (ending, chunkBytes) => {
    const saved = (text) => read(text.replaceAll("\n", ending), chunkBytes);
    expect(await saved(dump(frames))).toEqual(frames);
    await expect(saved(`${dump(frames)}damaged\n`)).rejects.toThrow(/run.ndjson:5:/);
  };
  await fc.assert(fc.asyncProperty(fc.constantFrom("\r", "\r\n"), fc.integer({ min: 1, max: 300 }), sameFrames));
  expect(warnings).toEqual([]);
});

test("a frame whose type is misspelt is not skipped in silence, and a version in quotes is named", async () => {
  expect(await read(dump(frames).replace('"frame"', '"Frame"'))).toEqual(frames.slice(1));
  expect(warnings).toEqual([expect.stringMatching(/run.ndjson:2: this line looks like a frame/)]);
  await expect(read(dump(frames).replace('"version":1', '"version":"1"'))).rejects.toThrow(/Write "version":1/);
});
