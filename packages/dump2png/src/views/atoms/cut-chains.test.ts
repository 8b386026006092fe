import { expect, test } from "vitest";
import { read } from "../../../../io/src/formats/testing/memory.ts";
import { chainMender } from "./cut-chains.ts";

const row = ([residue, name, x], k) =>
  `${String(k + 1).padStart(5)}${residue.padEnd(5)}${name.padStart(5)}    1${x.toFixed(3).padStart(8)}   1.000   1.000\n`;

async function mended(...xs) {
  const atoms = [...xs.map((x) => ["GLY", "CA", x]), ["NA", "NA", 2.5]];
  const { header, frames } = await read(`chain\n${atoms.length}\n${atoms.map(row).join("")}2 2 2\n`);
  return [...chainMender(header)(frames[0]).columns.position].filter((_, i) => i % 3 === 0).map(Math.round);
}

test("a chain that a face cuts is drawn whole, and all else stays where it is", async () => {
  expect(await mended(1.9, 0.2, 0.5)).toEqual([-1, 2, 5, 25]);
  expect(await mended(1.9, 2.2, 2.5)).toEqual([19, 22, 25, 25]);
});
