import { framesFrom, inScratch } from "./measure.mjs";
import { WATER_SEED } from "./systems.mjs";

/** The last frame of a short run of 512 waters. */
export function equilibratedWater() {
  return inScratch({ "seed.omd": WATER_SEED }, ({ measure }) =>
    framesFrom(measure, "simpipe run seed.omd --encoding text").at(-1),
  );
}
