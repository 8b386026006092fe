import type { Correlation } from "../correlation.ts";
import { dcorr } from "./dcorr.ts";
import { lcorr } from "./lcorr.ts";
import { rcorr } from "./rcorr.ts";
import { spectrum } from "./spectrum.ts";
import { vcorr } from "./vcorr.ts";

export const CORRELATIONS: readonly Correlation[] = [rcorr, vcorr, dcorr, lcorr, spectrum];
