import { tryNumber } from "@simpipe/core";
import fc from "fast-check";
import { expect, test } from "vitest";
import { sourceOfBytes } from "../testing/memory.ts";
import { endsInsideNumber } from "./cut-number.ts";
import { numberField, printRows } from "./print.ts";
import { Rows } from "./rows.ts";
import { Scanner } from "./scanner.ts";

async function scan(text: string) {
  const scanner = new Scanner(await sourceOfBytes(`${text}\n`));
  await scanner.more();
  return scanner.number("x");
}

const finite = fc.double({ noNaN: true, noDefaultInfinity: true });
const moderate = fc.integer({ min: -1e9, max: 1e9 }).map((n) => n / 7919);

test("a number is scanned to the same bits as the language reads it", async () => {
  const printed = fc
    .tuple(fc.oneof(finite, moderate), fc.nat(17))
    .chain(([x, digits]) => fc.constantFrom(String(x), x.toFixed(digits), (x / 10).toExponential(digits)));
  const agrees = async (text: string) => {
    expect(await scan(text)).toBe(Number(text));
  };
  await fc.assert(fc.asyncProperty(printed, agrees), { numRuns: 500 });
});

test("whatever is no number is refused, and never read as 0", async () => {
  const agrees = async (text: string) => {
    expect(await scan(text).catch(() => undefined)).toBe(tryNumber(text));
  };
  for (const text of ["-", ".", "+.e1", "1e", "1e+", "1.2.3", "nan", "1e999", "0x10", "1.0D-3", "5.", "1e0005"])
    await agrees(text);
  await fc.assert(fc.asyncProperty(fc.string({ unit: fc.constantFrom(..."0019.-+eD,"), minLength: 1 }), agrees));
  await expect(scan("1,5")).rejects.toThrow(/in:1: x is "1,5", with a decimal comma/);
});

async function readRows(lines: string[], width: number, chunkBytes?: number) {
  const rows = new Rows(Array.from({ length: width }, () => ({ name: "x", isWord: false })));
  await rows.read(new Scanner(await sourceOfBytes(`${lines.join("\n")}\n`, chunkBytes)), lines.length);
  return [...rows.values];
}

test("the kernel takes plain rows itself, and stops at the first other", async () => {
  const plain = ["1 -2.5 3.", " .5\t-0 123456789012345\r", "1.5e-07 -2E+20 0.0000000000001"];
  const scanner = new Scanner(await sourceOfBytes(`${plain.join("\n")}\n1 2 +3\n4 5 6\n`));
  await scanner.more();
  const out = new Float64Array(15);
  expect([scanner.plainRows(out, 3), scanner.line, scanner.rest()]).toEqual([3, 4, "1 2 +3"]);
  expect([...out.subarray(0, 9)]).toEqual([1, -2.5, 3, 0.5, -0, 123456789012345, 1.5e-7, -2e20, 1e-13]);
});

test("a row gives the same bits as the language reads, or is refused, whichever way it is read", async () => {
  const digits = fc.string({ unit: fc.constantFrom(..."0123456789"), maxLength: 9 });
  const parts = [fc.constantFrom("", "-"), digits, fc.constantFrom("", "."), digits];
  const nearlyPlain = fc.tuple(...parts, fc.constantFrom("", "", "e-07", "E+15", "e-22", "e+30", "e-123", "e+1", "e"));
  const noise = fc.string({ unit: fc.constantFrom(..."0019.-+eE,/:"), minLength: 1 });
  const field = fc
    .oneof(
      nearlyPlain.map((each) => each.join("")),
      noise,
    )
    .filter(Boolean);
  const agrees = async (text: string) => {
    const number = tryNumber(text);
    expect(await readRows([`7 ${text} 8`], 3).catch(() => undefined)).toEqual(
      number === undefined ? number : [7, number, 8],
    );
  };
  await fc.assert(fc.asyncProperty(field, agrees), { numRuns: 3000 });
});

test("rows that are not plain may stand anywhere among thousands, and an error names its line", async () => {
  const lines = Array.from({ length: 9000 }, (_, i) => `${i} ${i % 701 ? i / 8 : "1.0D-3"}`);
  const expected = lines.flatMap((_, i) => [i, i % 701 ? i / 8 : 1e-3]);
  for (const chunkBytes of [13, 5000, 1e6]) expect(await readRows(lines, 2, chunkBytes)).toEqual(expected);
  await expect(readRows(lines.with(8000, "1 2 3"), 2)).rejects.toThrow(/in:8001: the row has more than 2/);
});

test("lines come out the same however the bytes arrive", async () => {
  const lines = Array.from({ length: 1500 }, (_, i) => `Aa${i % 7}\t${i / 8}\r`);
  for (const chunkBytes of [1, 13, 5000]) {
    const scanner = new Scanner(await sourceOfBytes(lines.join("\n"), chunkBytes));
    const seen: string[] = [];
    for (; await scanner.more(); scanner.endLine()) seen.push(`${scanner.word()}\t${scanner.number("x")}\r`);
    expect(seen).toEqual(lines);
  }
});

test("an endless line is refused", async () => {
  const scanner = new Scanner(await sourceOfBytes("1".repeat(1_200_000), 100_000));
  await expect(scanner.more()).rejects.toThrow(/longer than 1 MB/);
});

test.each([
  ["1.2500", "3.5000", false],
  ["1.2500", "13.500", true],
  ["1.23456\nA 12.3456", "123.456", false],
  ["1.23456\nA 12.3456", "1.234", true],
  ["1.25e+01", "3.50e-0", true],
  ["1.25e+01", "3.50", true],
  ["0\nA -1", "1", false],
  ["120\nA 121", "12", true],
])("below %j, %s is cut: %s", (above, last, isCut) => {
  expect(endsInsideNumber(`title\nA ${above}\nA ${last}`)).toBe(isCut);
});

test("printed columns never fuse, and keep seven digits of the largest value", () => {
  const values = fc.array(fc.oneof(finite, moderate, fc.constantFrom(9.9999999, -999.9999996, 1e-5)), {
    minLength: 3,
    maxLength: 3,
  });
  const readsBack = (row: number[]) => {
    const fields = Buffer.concat([...printRows("", [numberField(Float64Array.from(row), 3)], 1)]).toString();
    const back = fields.trim().split(/ +/).map(Number);
    expect(back).toHaveLength(3);
    const largest = Math.max(...row.map(Math.abs));
    for (const k of [0, 1, 2]) expect(Math.abs(back[k] - row[k])).toBeLessThanOrEqual(5.1e-7 * largest);
  };
  fc.assert(
    fc.property(
      values.filter((row) => row.every((x) => Math.abs(x) < 1e308)),
      readsBack,
    ),
    { numRuns: 500 },
  );
});
