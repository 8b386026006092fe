import { tryNumber } from "@simpipe/core";
import fc from "fast-check";
import { expect, test } from "vitest";
import { sourceOfBytes } from "../testing/memory.ts";
import { endsInsideNumber } from "./cut-number.ts";
import { numberField, printRows } from "./print.ts";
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
