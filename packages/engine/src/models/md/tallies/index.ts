// Columns and stats that need each atom's share of the energy and the forces. They take one more pass over the terms,
// and only at a frame or a row of the stats.
import { InputError, type Row, RunError, sum } from "@simpipe/core";
import { symmetrized } from "../matrices.ts";
import { defineModule, type Measurements, type Setup, type Totals } from "../module.ts";
import { placeOf } from "../settings.ts";
import { TENSOR_ENTRIES } from "../stats.ts";
import { ownAtomsAmong, selectedAtoms } from "../system/members.ts";
import type { System } from "../system/system.ts";
import type { Tally } from "../tally.ts";
import { tallyBonded } from "./bonded.ts";
import { columnsOf } from "./columns.ts";
import { TALLY_KEYWORDS } from "./keywords.ts";
import { Mechanics } from "./mechanics.ts";

type TallySetup = Setup<typeof TALLY_KEYWORDS>;

const FLUX_UNIT = "kcal/(mol Å² fs)";

/** Relative to the sum of the shares' sizes. */
const ROUNDING = { double: 1e-9, mixed: 1e-4 };

/** A term that gives the atoms no shares would leave every column wrong. */
function checkedShares({ world, precision }: System, { potentialEnergy, terms }: Totals, tally: Tally): Tally {
  const outer = sum(tally.outerEnergy) + sum(tally.objectEnergy);
  const sums = Float64Array.of(sum(tally.energy) + outer, sum(tally.energy.map(Math.abs)));
  world.sum(sums);
  const [total, size] = sums;
  const missing = potentialEnergy - total;
  if (!(Math.abs(missing) > ROUNDING[precision] * (1 + size + Math.abs(total)))) return tally;
  throw new RunError(
    `simpipe cannot share ${missing.toPrecision(6)} kcal/mol of this system's energy among its atoms`,
    `It has the terms ${Object.keys(terms).join(", ")}. Leave out the columns of each atom, and the heat flux.`,
  );
}

/** 1 for each of this rank's atoms in potentialSelection. It selects once, in the starting state. */
async function selectionOf(setup: TallySetup): Promise<Float64Array | undefined> {
  const { system, settings, stored } = setup;
  const text = settings.values.potentialSelection;
  if (!text) return undefined;
  const select = (): Int32Array => selectedAtoms(setup, text, placeOf(settings, "potentialSelection"));
  const atoms = await stored("potentialSelection", /^potentialSelection$/i, select);
  const selected = new Float64Array(system.atoms.count);
  for (const atom of ownAtomsAmong(system, atoms)) selected[atom] = 1;
  return selected;
}

function virialStats({ virial }: Totals): Row {
  const tensor = symmetrized(virial);
  return Object.fromEntries(Object.entries(TENSOR_ENTRIES).map(([axes, entry]) => [`virial${axes}`, tensor[entry]]));
}

/** It comes before the restraints, which may weigh all forces, and after every force on atoms. */
export const tallies = defineModule({
  name: "Each atom's energy and stress",
  keywords: TALLY_KEYWORDS,
  units: { heatFluxX: FLUX_UNIT, heatFluxY: FLUX_UNIT, heatFluxZ: FLUX_UNIT },

  async force(setup, motion) {
    const { system, description, settings } = setup;
    const { outputParticlePotential, outputParticleStress, outputDensity, printVirialTensor } = settings.values;
    const { outputElectricField, outputSitePotential } = settings.values;
    const probes = outputElectricField || outputSitePotential;
    const hasColumns = outputParticlePotential || outputParticleStress || outputDensity || probes;
    const flux = motion !== undefined && settings.values.printHeatFlux;
    const selected = await selectionOf(setup);
    if (!hasColumns && !flux && !selected && !printVirialTensor) return undefined;
    if (flux && !motion.hasVelocities) {
      const remedy = "Use a trajectory that stores them, or --set printHeatFlux=false.";
      throw new InputError(placeOf(settings, "printHeatFlux"), "the heat flux needs velocities", remedy);
    }
    if (flux && system.fluctuating) {
      const problem = "simpipe does not have the heat flux of fluctuating charges";
      throw new InputError(placeOf(settings, "printHeatFlux"), problem, "Find the conductivity by RNEMD.");
    }
    const mechanics = new Mechanics(system, motion?.rattle);
    const checked = ({ tally, totals }: Measurements, request: Tally["request"]): Tally => {
      const shares = tally(request);
      return checkedShares(system, totals(), shares);
    };

    function talliedStats(measurements: Measurements): Row {
      const tally = checked(measurements, { flux, selected });
      const stats: Record<string, number> = {};
      if (flux) [stats.heatFluxX, stats.heatFluxY, stats.heatFluxZ] = mechanics.heatFlux(tally);
      const energy = Float64Array.of(tally.selectionEnergy);
      system.world.sum(energy);
      return selected ? { ...stats, selectionPotential: energy[0] } : stats;
    }

    return {
      units: {
        ...(outputParticlePotential && { particlePotential: "kcal/mol" }),
        ...(outputParticleStress && { particleStress: "atm Å³" }),
        ...(outputElectricField && { electricField: "kcal/(mol Å e)" }),
        ...(outputSitePotential && { sitePotential: "kcal/(mol e)" }),
      },
      addAtomForces(_, report) {
        if (report?.tally) tallyBonded(system, description, report.tally);
      },
      addObjectForces(report) {
        if (report?.tally) mechanics.carryToCentres(report.tally);
      },
      stats: (totals, measurements) => ({
        ...(printVirialTensor && virialStats(totals)),
        ...((flux || selected) && talliedStats(measurements)),
      }),
      columns(measurements) {
        if (!hasColumns) return {};
        const tally = checked(measurements, { virial: outputParticleStress, probes });
        return columnsOf(setup, mechanics, tally, motion?.hasVelocities === true);
      },
    };
  },
});
