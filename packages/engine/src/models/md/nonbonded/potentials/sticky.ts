// The tetrahedral hydrogen-bond term of the soft sticky dipole waters (Chandra and Ichiye 1999; Fennell and Gezelter 2004).

import { type Expression, formula, lift, over, plus, sealed, times } from "@simpipe/compute";
import type { NonbondedParameters } from "../../description.ts";
import { dotProduct, type Site, type SitePair } from "../site-pair.ts";
import { switchOf } from "./truncation.ts";

/**
 * u = ½ (v₀ s(r) (wₐ + w_b) + v₀′ s′(r) (w′ₐ + w′_b)), with w = sin θ sin 2θ cos 2φ in each molecule's own frame.
 * Between two atoms of the sticky power kind, u = ½ v₀ s(r) (f(wₐ) + f(w_b) + v₀′), with f = (w³ + 3 w)/4.
 */
export function stickyEnergy(pair: SitePair, { atomTypes }: NonbondedParameters): Expression {
  const types = [pair.a, pair.b].map((site) => atomTypes[site.types[0]]);
  const [first, second] = types.map(({ sticky, stickyPower }) => sticky ?? stickyPower);
  if (!first || !second) return lift(0);
  const radius = (name: "rl" | "ru" | "rlp" | "rup"): Expression => lift((first[name] + second[name]) / 2);
  const strength = (name: "w0" | "v0" | "v0p"): number => Math.sqrt(first[name] * second[name]);

  const angular = (site: Site, sign: number): Expression[] => {
    const [x, z] = [0, 2].map((axis) => sealed(times(sign, over(dotProduct(pair.d, site.axis(axis)), pair.r))));
    // x² − y² = 2 x² + z² − 1 on the unit sphere, which spares the third axis.
    const forms = ["2 * (2 * x^2 + z^2 - 1) * z", "((z - 0.6) * (z + 0.8))^2 - w0"];
    return forms.map((text) => formula(text, { x, z, w0: strength("w0") }));
  };
  const [wA, primeA] = angular(pair.a, 1);
  const [wB, primeB] = angular(pair.b, -1);
  const radial = times(strength("v0") / 2, switchOf(pair.r, radius("rl"), radius("ru"), "cubic"));
  if (types.every(({ stickyPower }) => stickyPower)) {
    return times(radial, plus(...[wA, wB].map((w) => formula("(w^3 + 3 * w) / 4", { w })), strength("v0p")));
  }
  return plus(
    times(radial, plus(wA, wB)),
    times(strength("v0p") / 2, switchOf(pair.r, radius("rlp"), radius("rup"), "cubic"), plus(primeA, primeB)),
  );
}
