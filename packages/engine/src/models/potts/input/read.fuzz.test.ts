import { readFileSync } from "node:fs";
import { join } from "node:path";
import { frameLine, headerLine, readDump, sourceOf } from "@simpipe/io";
import { it } from "vitest";
import { fuzz } from "../../../../../../test/fuzz.ts";
import { root } from "../../../../../../test/shell.ts";
import { model } from "../index.ts";
import { parseAssignments } from "../steering-file.ts";
import { begun, cubes, optionsOf, periodic, steeringOf, volume, xmlOf } from "../testing/models.ts";

it.each(["cellsort.xml", "chemotaxis.xml", "growth/growth.xml"])("reads or refuses a damaged %s", (name) =>
  fuzz(readFileSync(join(root, "examples", name), "utf8"), (text) => steeringOf(text)),
);

const small = xmlOf([6, 6, 1], periodic("x"), volume(4, 1) + cubes([0, 0, 0], [4, 4, 1], 2));

it("obeys or refuses a damaged steering file", () =>
  fuzz("# warmer\nTemperature = 12\nVolume.A.TargetVolume=3\n", (text) =>
    steeringOf(small).change(parseAssignments(text, "steer.txt"), "any"),
  ));

it("continues or refuses a damaged dump", () => {
  const simulation = begun(small);
  return fuzz(headerLine(simulation.header) + frameLine(simulation.frame(), "text"), async (text) => {
    const bytes = async function* () {
      yield Buffer.from(text);
    };
    const { header, frames } = await readDump(await sourceOf(bytes(), "dump"));
    for await (const frame of frames) {
      const resumed = await model.resume(header, frame, optionsOf());
      resumed.advance(1);
      resumed.frame();
    }
  });
});
