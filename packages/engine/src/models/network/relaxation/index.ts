import type { Mechanics } from "../mechanics.ts";
import type { Settings } from "../settings.ts";
import { implicit } from "./implicit.ts";
import { quasiDynamic } from "./quasi-dynamic.ts";
import type { Relax } from "./relax.ts";
import { rmsProp } from "./rmsprop.ts";

export const RELAXATIONS: Readonly<
  Record<Settings["relaxation"], (mechanics: Mechanics, settings: Settings) => Relax>
> = {
  implicit,
  "quasi-dynamic": quasiDynamic,
  rmsprop: rmsProp,
};
