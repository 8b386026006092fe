// OpenMD's analyses that need physics which is not here.
import { UsageError } from "@simpipe/core";

const SPECTRA = "it needs a map from fields to vibrational frequencies, which simpipe does not have";

const REASONS: Readonly<Record<string, string>> = {
  nitrile: SPECTRA,
  OHfreqmap: SPECTRA,
  sfg: SPECTRA,
  sfgPolarization: SPECTRA,
  lorentzianWidth: SPECTRA,
  fermiCoupling: SPECTRA,
  potDiff: "it needs the forces of each frame to be computed again",
};

/** They take any value, so that the refusal is what the user sees. */
export const REFUSED_FLAGS = Object.fromEntries(Object.keys(REASONS).map((flag) => [flag, { hidden: true }]));

export function refuseAbsentPhysics(args: Readonly<Record<string, unknown>>): void {
  const flag = Object.keys(REASONS).find((each) => args[each] !== undefined);
  if (flag)
    throw new UsageError(`--${flag} is not available: ${REASONS[flag]}`, "Run OpenMD's StaticProps on the .dump.");
}
