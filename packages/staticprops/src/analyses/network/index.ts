import type { Analysis } from "../../analysis.ts";

export const networkAnalyses: readonly Analysis[] = [];
