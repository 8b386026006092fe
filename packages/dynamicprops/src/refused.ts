// OpenMD's spectroscopic maps, which need the electric field at each site and published tables of frequencies.
import { type Options, option, UsageError } from "@simpipe/core";

const MAPS = ["freqfluccorr", "sfg"];
const SETTINGS = ["t_apod", "t_zerofill", "sfgPolarization", "fermiCoupling"];

export const SPECTROSCOPY_FLAGS: Options = {
  freqfluccorr: option.boolean("Not available", { hidden: true, aliases: ["f"] }),
  sfg: option.boolean("Not available", { hidden: true }),
  ...Object.fromEntries(SETTINGS.map((name) => [name, option.text("Not available", { hidden: true })])),
};

export function refuseSpectroscopy(args: Readonly<Record<string, unknown>>): void {
  const flag = [...MAPS, ...SETTINGS].find((name) => args[name] !== undefined);
  if (!flag) return;
  throw new UsageError(
    `--${flag} belongs to OpenMD's spectroscopic maps, which simpipe does not have`,
    "--spectrum gives the vibrational density of states, and --corr correlates any stored quantity.",
  );
}
