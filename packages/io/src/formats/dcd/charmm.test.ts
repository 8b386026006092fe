// What CHARMM alone writes.
import { expect, test } from "vitest";
import { fuzz } from "../../../../../test/fuzz.ts";
import { read } from "../testing/memory.ts";

const integers = (...values) => Buffer.from(Int32Array.from(values).buffer);
const reals = (...values) => Buffer.from(Float32Array.from(values).buffer);

/** Three atoms, of which the second is fixed, in four dimensions. */
function dcd(markerBytes) {
  const control = [2, 0, 1, 2, 0, 0, 0, 0, 1, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0, 46];
  const records = [
    Buffer.concat([Buffer.from("CORD"), integers(...control)]),
    integers(0),
    integers(3),
    integers(1, 3),
    ...[reals(1, 2, 3), reals(4, 5, 6), reals(7, 8, 9), reals(-1, -1, -1)],
    ...[reals(11, 13), reals(14, 16), reals(17, 19), reals(-1, -1)],
  ];
  const marker = ({ length }) => integers(length, 0).subarray(0, markerBytes);
  return Buffer.concat(records.flatMap((record) => [marker(record), record, marker(record)]));
}

test.each([4, 8])("fixed atoms stay and a fourth dimension is passed over, with lengths of %d bytes", async (bytes) => {
  expect((await read(dcd(bytes))).positions).toEqual([
    [1, 4, 7, 2, 5, 8, 3, 6, 9],
    [11, 14, 17, 2, 5, 8, 13, 16, 19],
  ]);
});

test("such a file, damaged, is read or refused", () =>
  fuzz(dcd(4).toString("latin1"), (text) => read(Buffer.from(text, "latin1"))));
