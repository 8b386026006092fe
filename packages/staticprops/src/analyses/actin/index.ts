import type { Analysis } from "../../analysis.ts";

export const actinAnalyses: readonly Analysis[] = [];
