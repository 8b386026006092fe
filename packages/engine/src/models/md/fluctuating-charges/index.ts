// Charges that are coordinates of their own (Rick, Stuart and Berne 1994). An atom type switches them on. The terms that
// involve charges give ∂U/∂q, and this module adds each charge's own energy, and moves them.
import { describePlace, InputError, type Row, sum, warn } from "@simpipe/core";
import { defineModule, type FreeCoordinates, type Setup } from "../module.ts";
import { placeOf } from "../settings.ts";
import { fromAtoms, gatherObjectColumns, type ObjectColumns } from "../system/columns.ts";
import { Charges } from "./charges.ts";
import { CHARGE_KEYWORDS, FLUCQ_BLOCK, flucqBlockOf, isMinimizing } from "./keywords.ts";
import { propagatorOf } from "./propagators.ts";

type ChargeSetup = Setup<typeof CHARGE_KEYWORDS>;

/** In Å/e. In a minimization a charge counts as this length, along which it is about as stiff as a position. */
const LENGTH_PER_CHARGE = 3;

function chargesIn({ system, description, settings }: ChargeSetup): Charges | undefined {
  const { fluctuating } = system;
  return fluctuating && new Charges(system, fluctuating, description, flucqBlockOf(settings).values.constrainRegions);
}

function checkBlock({ system, description, settings, overrideOf }: ChargeSetup): void {
  const given = overrideOf(/^flucQ\b/i);
  if (given && !system.fluctuating) {
    const remedy = "Leave it out, or use types from the force field's FluctuatingChargeAtomTypes.";
    throw new InputError(given, "flucQ has no effect, since no atom has a fluctuating charge", remedy);
  }
  if (!system.fluctuating) return;
  const block = flucqBlockOf(settings);
  if (block.places.friction) {
    warn(`${describePlace(block.places.friction)}: friction has no effect, as in OpenMD. Set dragCoefficient.`);
  }
  if (block.values.constrainRegions && !description.regions?.some((region) => region !== undefined && region >= 0)) {
    const place = placeOf(block, "constrainRegions");
    warn(`${describePlace(place)}: constrainRegions has no effect, since no component has a region.`);
  }
}

function columnsOf(charges: Charges, withForces: boolean): ObjectColumns {
  const { system, arrays } = charges;
  const force = new Float64Array(withForces ? system.atoms.count : 0);
  if (withForces)
    charges.put(
      charges.freeGradient().map((slope) => -slope),
      force,
    );
  return {
    ...fromAtoms(system, "fluctuatingCharge", 1, arrays.charge),
    ...fromAtoms(system, "chargeVelocity", 1, arrays.velocity),
    ...(withForces && fromAtoms(system, "chargeForce", 1, force)),
  };
}

function kineticStats(charges: Charges): Row {
  const electronicKinetic = charges.kineticEnergy();
  return { electronicKinetic, electronicTemperature: charges.temperatureOf(electronicKinetic) };
}

function coordinatesOf(charges: Charges): FreeCoordinates {
  const { charge } = charges.arrays;
  return {
    count: charges.masses.length,
    gradient: () => charges.freeGradient().map((slope) => slope / LENGTH_PER_CHARGE),
    lineAlong(direction) {
      const origin = charges.taken(charge);
      return (multiple) =>
        charges.put(
          origin.map((q, n) => q + (multiple * direction[n]) / LENGTH_PER_CHARGE),
          charge,
        );
    },
  };
}

/** It comes before the controls, so that the charges' step ends before any of those changes the forces. */
export const fluctuatingCharges = defineModule({
  name: "Fluctuating charges",
  keywords: CHARGE_KEYWORDS,
  blocks: { flucQ: FLUCQ_BLOCK },
  units: { electronicTemperature: "K", netCharge: "e" },

  force(setup, motion) {
    checkBlock(setup);
    const charges = chargesIn(setup);
    if (!charges) return undefined;
    const { system, settings } = setup;
    const { outputForceVector } = settings.values;
    const block = flucqBlockOf(settings);
    // The charges are a part of a minimization's result.
    const writes = !motion || settings.values.outputFluctuatingCharges;
    const haveInertia = motion?.hasVelocities === true && !isMinimizing(block);
    return {
      description: [`${charges.groups.charges} fluctuating charges${motion ? ` (${block.values.propagator})` : ""}`],
      units: writes
        ? { fluctuatingCharge: "e", chargeVelocity: "e/fs", ...(outputForceVector && { chargeForce: "kcal/(mol e)" }) }
        : {},
      coordinates: coordinatesOf(charges),
      placeAtoms: () => charges.prepare(),
      addAtomForces: (_, report) => charges.addSelfEnergies(report),
      stats: () => ({
        ...(haveInertia && kineticStats(charges)),
        netCharge: charges.overRanks(sum(charges.arrays.total)),
      }),
      columns: () => (writes ? columnsOf(charges, outputForceVector) : {}),
      state: () => (writes ? {} : { chargeColumns: gatherObjectColumns(system, columnsOf(charges, false)) }),
    };
  },

  control(setup, motion) {
    const charges = chargesIn(setup);
    return charges && propagatorOf(charges, flucqBlockOf(setup.settings), motion, setup.settings.values.seed);
  },
});
