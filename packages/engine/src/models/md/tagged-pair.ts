// The distance between two objects, as a stat.
import { InputError, minimumImageOf, norm, type Option, option, type Place, quote, vectorAt } from "@simpipe/core";
import { defineModule } from "./module.ts";
import { placeOf, required } from "./settings.ts";

function parsePair(text: string, key: string, place: Place = { file: key }): number[] {
  const words = text.split(/[\s,()]+/).filter(Boolean);
  if (words.length === 2 && words.every((word) => /^\d+$/.test(word))) return words.map(Number);
  throw new InputError(place, `${key} is ${quote(text)}`, "Write the indices of two objects, as in (0, 5).");
}

const PAIR: Option<number[] | undefined> = {
  kind: "text",
  describe: "Their indices among the integrable objects, from 0",
  default: undefined,
  parse: parsePair,
};

export const taggedPair = defineModule({
  name: "A tagged pair",
  keywords: {
    printTaggedPairDistance: option.switch("Add the distance between two objects"),
    taggedAtomPair: PAIR,
  },
  units: { taggedPairDistance: "Å" },
  force({ system, settings }) {
    if (!settings.values.printTaggedPairDistance) return undefined;
    const { objects, census, world } = system;
    const pair = required(settings, "taggedAtomPair", "printTaggedPairDistance");
    const stranger = pair.find((index) => index >= census.objects);
    if (stranger !== undefined) {
      const remedy = `The objects run from 0 to ${census.objects - 1}. A rigid body is one object.`;
      throw new InputError(placeOf(settings, "taggedAtomPair"), `there is no object ${stranger}`, remedy);
    }
    const [first, second] = pair.map((index) => objects.globalIndex.indexOf(index));
    // Another rank's object adds nothing here.
    const coordinate = (object: number, axis: number): number => (object < 0 ? 0 : objects.position[3 * object + axis]);
    return {
      stats() {
        const separation = Float64Array.from([0, 1, 2], (axis) => coordinate(second, axis) - coordinate(first, axis));
        world.sum(separation);
        if (system.periodic) minimumImageOf(system.box)(separation);
        return { taggedPairDistance: norm(vectorAt(separation, 0)) };
      },
    };
  },
});
