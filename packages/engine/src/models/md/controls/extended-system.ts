// What the thermostats and barostats share. The rates of Hoover's and Melchionna's take half a step on either side of a
// Verlet step, from the temperature and the pressure of that moment.
import { BOLTZMANN_KCAL, type DataObject, describePlace, InputError, type Option, option, warn } from "@simpipe/core";
import type { Motion } from "../module.ts";
import { DURATION, placeOf, required, type Section, type Settings, TIME_SCALE } from "../settings.ts";
import type { Target } from "./targets.ts";

export const THERMOSTAT_KEYWORDS = {
  tauThermostat: option.number("The thermostat's time constant", TIME_SCALE),
  useHalfStepTemperature: option.switch(
    "Hold and report the temperature of the half steps, as leap-frog does; not under langevin",
  ),
} as const;

export const EXTENDED_SYSTEM_KEYWORDS = {
  useInitialExtendedSystemState: option.switch("Start from the snapshot's thermostat and barostat"),
  resetTime: option.number("Time between resets of thermostat and barostat; by default never", DURATION),
} as const;

/** A bath oscillates with a period of about 4 τ, which fewer steps than this for each τ follow poorly. */
const FEWEST_STEPS = 5;

/** In fs. One that is given in picoseconds, as in other programs, is far too short. */
export function timeConstant<Key extends string>(
  settings: Section<Readonly<Record<NoInfer<Key>, Option<number | undefined>>>>,
  key: Key,
  { clock, ensemble }: Motion,
): number {
  const tau = required(settings, key, ensemble.names[0]) as number;
  const place = placeOf(settings, key);
  const remedy = `It is in fs. About ${100 * clock.dt} or more is usual.`;
  if (tau < clock.dt)
    throw new InputError(place, `${key} is ${tau} fs, less than the time step of ${clock.dt} fs`, remedy);
  if (tau < FEWEST_STEPS * clock.dt)
    warn(`${describePlace(place)}: ${key} is under ${FEWEST_STEPS} time steps. ${remedy}`);
  return tau;
}

/** kT₀, in kcal/mol. */
export function thermalEnergy({ ensemble, targets }: Motion): Target {
  const temperature = targets.temperature(ensemble.names[0], "aboveZero");
  return () => BOLTZMANN_KCAL * temperature();
}

/** A fresh run starts with its bath at rest, unless the input says otherwise. */
export function savedBath(
  settings: Settings<typeof EXTENDED_SYSTEM_KEYWORDS>,
  { saved, isContinued }: Motion,
): DataObject {
  return isContinued || settings.values.useInitialExtendedSystemState ? saved : {};
}
