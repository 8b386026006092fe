import { sphereResistance } from "@simpipe/core";
import { expect, it } from "vitest";
import { fuzz } from "../../../../../test/fuzz.ts";
import { formatHydro, parseHydro } from "./index.ts";

const ball = { name: "ball [ 1,  2 ]", viscosity: 0.01, ...sphereResistance(1.7, 0.01) };
const text = formatHydro([{ ...ball, temperature: 300 }]);

it("reads back what it writes", () => expect(parseHydro(text, "a.hydro")).toEqual([ball]));

it("names the entry and the key that are wrong", () => {
  const short = text.replace("[0, 0, 0]", "[0, 0]");
  expect(() => parseHydro(short, "a.hydro")).toThrow(/a.hydro: in "ball.*"centerOfResistance" is not three/);
});

it("reads keys in any letter case, and Fortran's numbers", () => {
  const respelt = text.replace(/"[\w-]+":/g, (key) => key.toUpperCase()).replace("0.01", "1.0D-2");
  expect(parseHydro(respelt, "a.hydro")).toEqual([ball]);
});

it.each([
  ["0,01", /a.hydro:5: .*decimal comma/],
  ["-0.01", /"viscosity" is not a number of at least 0/],
  ["NaN", /not valid JSON/],
])("refuses a viscosity of %s", (viscosity, message) => {
  expect(() => parseHydro(text.replace("0.01", viscosity), "a.hydro")).toThrow(message);
});

it("reads or refuses a damaged file", () => fuzz(text, (damaged) => parseHydro(damaged, "a.hydro")));
