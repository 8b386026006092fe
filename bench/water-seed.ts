import { type DumpFrame, inScratch, lastFrameOf } from "./measure.ts";
import { WATER_SEED } from "./systems.ts";

/** The last frame of a short run of 512 waters. */
export function equilibratedWater(): Promise<DumpFrame> {
  return inScratch({ "seed.omd": WATER_SEED }, ({ measure }) =>
    lastFrameOf(measure("simpipe run seed.omd --encoding text").stdout),
  );
}
