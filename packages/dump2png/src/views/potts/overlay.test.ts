import { expect, it } from "vitest";
import { piecesInBox } from "./overlay.ts";

it("draws a line round a periodic corner in three pieces, which end on the box", () => {
  const box = { corner: [0, 0, 0], sides: [10, 10, 10] } as const;
  const line = [
    [9, 7, 9],
    [13, 11, 13],
  ] as const;
  const pieces = piecesInBox(line, box, [true, true, false]);
  expect(pieces.map((piece) => piece.join(" to "))).toEqual([
    "9,7,9 to 10,8,10",
    "0,8,10 to 2,10,12",
    "2,0,12 to 3,1,13",
  ]);
});
