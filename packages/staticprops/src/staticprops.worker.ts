import { serveFrames } from "@simpipe/analysis";
import { BUILT_IN_ANALYSES } from "./analyses/index.ts";

serveFrames(BUILT_IN_ANALYSES);
