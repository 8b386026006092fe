import { sphereResistance } from "@simpipe/core";
import { expect, it } from "vitest";
import { fuzz } from "../../../../test/fuzz.ts";
import { formatHydro, parseHydro } from "./index.ts";

const ball = { name: "ball [ 1,  2 ]", viscosity: 0.01, ...sphereResistance(1.7, 0.01) };
const text = formatHydro([{ ...ball, temperature: 300 }]);

it("reads back what it writes", () => expect(parseHydro(text, "a.hydro")).toEqual([ball]));

it("names the entry and the key that are wrong", () => {
  const short = text.replace("[0, 0, 0]", "[0, 0]");
  expect(() => parseHydro(short, "a.hydro")).toThrow(/a.hydro: in "ball.*"centerOfResistance" is not three/);
});

it("reads or refuses a damaged file", () => fuzz(text, (damaged) => parseHydro(damaged, "a.hydro")));
