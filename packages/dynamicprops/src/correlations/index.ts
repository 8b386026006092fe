import type { Correlation } from "../correlation.ts";
import { bondcorr } from "./bonds.ts";
import { current, ddisp, onsager, sdcorr, stresscorr } from "./collective.ts";
import {
  disp,
  dispZ,
  drcorr,
  meandisp,
  radialRcorr,
  rcorr,
  rcorrZ,
  thetacorr,
  vcorr,
  vcorrR,
  vcorrZ,
} from "./diffusion.ts";
import { jumptime, jumptimeR, jumptimeZ, persistence, residence, selecorr } from "./lifetimes.ts";
import { ckcorr, corr, cscorr, wcorr } from "./quantities.ts";
import { cohZ, dcorr, lcorr, lcorrZ, rotAngleDisp } from "./rotation.ts";
import { nonGaussian, scattering, selfScattering } from "./scattering.ts";
import { spectrum } from "./spectrum.ts";
import { OUTER_PRODUCTS, pjcorr } from "./tensors.ts";
import { distinctVanHove, vanHove } from "./van-hove.ts";

export const CORRELATIONS: readonly Correlation[] = [
  ...[rcorr, vcorr, rcorrZ, vcorrZ, drcorr, disp, meandisp, dispZ],
  ...[nonGaussian, vanHove, distinctVanHove, selfScattering, scattering],
  ...[dcorr, lcorr, lcorrZ, cohZ, rotAngleDisp],
  ...[spectrum, bondcorr],
  ...[residence, selecorr, persistence, jumptime, jumptimeZ, jumptimeR],
  ...[sdcorr, current, ddisp, onsager, stresscorr],
  ...[radialRcorr, thetacorr, vcorrR],
  ...[...OUTER_PRODUCTS, pjcorr],
  ...[corr, wcorr, ckcorr, cscorr],
];
