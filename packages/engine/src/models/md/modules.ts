import type { Options } from "@simpipe/core";
import { bonded } from "./bonded/index.ts";
import { constraints } from "./constraints/index.ts";
import { barostat } from "./controls/barostat.ts";
import { cellRescaling } from "./controls/cell-rescaling.ts";
import { driftRemoval } from "./controls/drift-removal.ts";
import { laggingVelocities } from "./controls/lagging-velocities.ts";
import { langevin } from "./controls/langevin.ts";
import { langevinPiston } from "./controls/langevin-piston.ts";
import { ramps } from "./controls/ramps.ts";
import { stochasticThermostat } from "./controls/stochastic-thermostat.ts";
import { thermostat } from "./controls/thermostat.ts";
import { velocityDraws } from "./controls/velocity-draws.ts";
import { zConstraints } from "./controls/z-constraints.ts";
import { allChoices, bathKeywords } from "./ensembles.ts";
import { fieldGradient } from "./fields/gradient.ts";
import { light } from "./fields/light.ts";
import { magneticField } from "./fields/magnetic.ts";
import { fluctuatingCharges } from "./fluctuating-charges/index.ts";
import { langevinHull } from "./hull/index.ts";
import { hydrodynamics } from "./hydrodynamics/index.ts";
import type { Module } from "./module.ts";
import { nonbonded } from "./nonbonded/index.ts";
import { observables } from "./observables.ts";
import { pull } from "./pull/index.ts";
import { restraints } from "./restraints/index.ts";
import { rnemd } from "./rnemd/index.ts";
import { taggedPair } from "./tagged-pair.ts";
import { tallies } from "./tallies/index.ts";
import { tethers } from "./tethers/index.ts";
import { uniformField } from "./uniform-field.ts";
import { virtualSites } from "./virtual-sites/index.ts";

/** In the order in which they act. Z-constraints come after every other force, since they cancel what those add up to. */
export const MODULES: readonly Module[] = [
  nonbonded,
  bonded,
  virtualSites,
  tethers,
  fluctuatingCharges,
  uniformField,
  fieldGradient,
  light,
  magneticField,
  tallies,
  restraints,
  pull,
  constraints,
  laggingVelocities,
  driftRemoval,
  thermostat,
  barostat,
  cellRescaling,
  stochasticThermostat,
  langevin,
  hydrodynamics,
  langevinHull,
  langevinPiston,
  zConstraints,
  velocityDraws,
  rnemd,
  ramps,
  observables,
  taggedPair,
];

export const ENSEMBLE_CHOICES = allChoices(MODULES);
export const BATH_KEYWORDS = bathKeywords(ENSEMBLE_CHOICES);
export const MODULE_KEYWORDS: Options = Object.assign({}, BATH_KEYWORDS, ...MODULES.map(({ keywords }) => keywords));
export const MODULE_UNITS: Readonly<Record<string, string>> = Object.assign({}, ...MODULES.map(({ units }) => units));
export const MODULE_BLOCKS: Readonly<Record<string, Options>> = Object.assign(
  {},
  ...MODULES.map(({ blocks }) => blocks),
);
