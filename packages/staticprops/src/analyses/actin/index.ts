import type { Analysis } from "../../analysis.ts";
import { beadProfile } from "./bead-profile.ts";

export const actinAnalyses: readonly Analysis[] = [beadProfile];
