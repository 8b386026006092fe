import { AnalysisRegistry } from "@simpipe/analysis";
import { SERIES } from "./analyses/index.ts";

export const registry = new AnalysisRegistry("sequentialprops", SERIES);
