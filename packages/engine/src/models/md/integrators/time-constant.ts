import { describePlace, InputError, warn } from "@simpipe/core";
import { required } from "../keywords/index.ts";
import type { Mechanics } from "./integrator.ts";

/** A bath oscillates with a period of about 4 τ, which fewer steps than this for each τ follow poorly. */
const FEWEST_STEPS = 5;

/** In fs. One that is given in picoseconds, as in other programs, is far too short. */
export function timeConstant(
  { settings, clock }: Mechanics,
  key: "tauThermostat" | "tauBarostat",
  user: string,
): number {
  const tau = required(settings, key, user);
  const place = settings.places[key] ?? settings.place;
  const remedy = `It is in fs. About ${100 * clock.dt} or more is usual.`;
  if (tau < clock.dt)
    throw new InputError(place, `${key} is ${tau} fs, less than the time step of ${clock.dt} fs`, remedy);
  if (tau < FEWEST_STEPS * clock.dt)
    warn(`${describePlace(place)}: ${key} is under ${FEWEST_STEPS} time steps. ${remedy}`);
  return tau;
}
