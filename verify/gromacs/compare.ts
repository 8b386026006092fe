// Each energy term and the forces at the start, and the positions a few steps later.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { minimumImageOf, sum } from "@simpipe/core";
import { type Frame, openTrajectory, simulate } from "../../src/index.ts";
import { framesOf, KJ_PER_KCAL, referenceIn, runGromacs, withOptions } from "./programs.ts";

/** GROMACS's terms that add up to each of ours. */
const TERMS: Readonly<Record<string, readonly string[]>> = {
  bondPotential: ["Bond", "G96Bond", "Morse", "Cubic Bonds", "Harmonic Pot."],
  bendPotential: ["Angle", "G96Angle", "U-B", "Restr. Angles", "Quartic Angles"],
  torsionPotential: ["Proper Dih.", "Ryckaert-Bell.", "Fourier Dih.", "Restr. Dih."],
  inversionPotential: ["Improper Dih.", "Per. Imp. Dih."],
  cmapPotential: ["CMAP Dih."],
  dihedralRestraintPotential: ["Dih. Rest."],
  vanderWaals14Potential: ["LJ-14"],
  electrostatic14Potential: ["Coulomb-14"],
  vanderWaalsPotential: ["LJ (SR)"],
  tailPotential: ["Disper. corr."],
  electrostaticPotential: ["Coulomb (SR)", "Coul. recip."],
  tetherPotential: ["Position Rest.", "Flat-b. P-R."],
  potentialEnergy: ["Potential"],
};

/** GROMACS works in single precision, in which a stiff bond's energy has four or five digits. */
const LIMITS = { relative: 1e-4, absolute: 0.01, force: 1e-3, position: 2e-3 };

/** They make GROMACS's own errors small, and take what is random out of the few steps. */
const CAREFUL = {
  ...{ nsteps: 10, nstxout: 10, nstfout: 10, nstvout: 0, "nstxout-compressed": 0, nstenergy: 10, nstcalcenergy: 1 },
  ...{ fourierspacing: 0.06, "pme-order": 8, "lincs-order": 12, "lincs-iter": 8, "verlet-buffer-tolerance": 1e-6 },
  ...{ tcoupl: "no", pcoupl: "no", "gen-vel": "no", "comm-mode": "none", continuation: "no", nstlist: 5 },
};

/** The root mean square of the difference, over that of the forces. */
export function forceError(ours: Frame, theirs: Frame): number {
  const [a, b] = [ours.columns.force, theirs.columns.force];
  return Math.sqrt(sum(Array.from(a, (f, i) => (f - b[i]) ** 2)) / sum(Array.from(b, (f) => f ** 2)));
}

/** In Å. */
function largestGap(ours: Frame, theirs: Frame): number {
  const gaps = Float64Array.from(ours.columns.position, (x, i) => x - theirs.columns.position[i]);
  const toNearestImage = minimumImageOf(ours.box ?? []);
  for (let at = 0; at < gaps.length; at += 3) toNearestImage(gaps, at);
  return gaps.reduce((most, gap) => Math.max(most, Math.abs(gap)), 0);
}

/** Prints a line, and returns whether the two agree. It rewrites the folder's .mdp. */
export async function compare(name: string, folder: string): Promise<boolean> {
  const mdp = join(folder, "grompp.mdp");
  writeFileSync(mdp, withOptions(readFileSync(mdp, "utf8"), CAREFUL));
  const energies = runGromacs(folder);
  const theirs = await framesOf(await openTrajectory(join(folder, "traj.trr")));
  const ours = await framesOf(await simulate(mdp, { precision: "double", threads: 1, reference: referenceIn(folder) }));
  // GROMACS leaves it out of the potential energy.
  const field = ours[0].stats.fieldPotential ?? 0;
  const totalOf = (parts: readonly string[]): number =>
    sum(parts.map((part) => energies[part]?.[0] ?? 0)) / KJ_PER_KCAL;
  const terms = Object.entries(TERMS).map(([term, parts]) => {
    const expected = totalOf(parts);
    // The total may be small beside its terms, and has all their errors.
    const size =
      term === "potentialEnergy"
        ? sum(
            Object.values(TERMS)
              .slice(0, -1)
              .map((each) => Math.abs(totalOf(each))),
          )
        : Math.abs(expected);
    const found = (ours[0].stats[term] ?? 0) - (term === "potentialEnergy" ? field : 0);
    return {
      term,
      expected,
      found,
      share: Math.abs(found - expected) / (LIMITS.absolute + LIMITS.relative * size),
    };
  });
  const worst = terms.reduce((a, b) => (b.share > a.share ? b : a));
  const force = forceError(ours[0], theirs[0]);
  const gap = largestGap(ours[ours.length - 1], theirs[theirs.length - 1]);
  const agrees = worst.share <= 1 && force <= LIMITS.force && gap <= LIMITS.position;
  const describe = ({ term, found, expected }: typeof worst): string =>
    `${term} ${found.toFixed(4)} against ${expected.toFixed(4)}`;
  const figures = `forces ${force.toExponential(0)}, positions ${gap.toExponential(0)} Å, furthest off: ${describe(worst)}`;
  console.log(`${agrees ? "ok  " : "FAIL"} ${name.padEnd(28)}${figures}`);
  for (const term of terms.filter(({ share }) => share > 1)) console.log(`       ${describe(term)}`);
  return agrees;
}
