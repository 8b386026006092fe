import { CORRELATIONS } from "./correlations/index.ts";
import { serveCorrelations } from "./pass/tasks.ts";

serveCorrelations(CORRELATIONS);
