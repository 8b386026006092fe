import { serveFrames } from "@simpipe/analysis";
import { SERIES } from "./analyses/index.ts";

serveFrames(SERIES);
