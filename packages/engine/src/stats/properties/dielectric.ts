import { sum } from "@simpipe/core";
import { hasIons } from "../../models/md/system/ions.ts";
import { BOLTZMANN, type Property, type Run, refusal } from "./property.ts";

/** In F/m. */
const VACUUM_PERMITTIVITY = 8.8541878128e-12;
/** The force between charges goes to zero at the cutoff, which screens a dipole as a conductor does. */
const SCREENING_METHODS = ["shifted_force", "taylor_shifted"];

/** Neumann and Steinhauser's Q, the answer of the boundaries to the box's dipole: 1 for a conductor, 0 for vacuum. */
function boundaryFactor(run: Run): number {
  const given = run.options["q-factor"];
  if (given !== undefined) return given;
  if (!run.conditions) {
    run.doubt(
      "the file does not say how charges were summed, so this takes conducting boundaries and no ions. See --q-factor.",
    );
    return 1;
  }
  const { method, isLatticeSum, vacuum } = run.conditions.electrostatics;
  if (vacuum === "slab") throw refusal(run, "a slab has no dielectric constant of the bulk", "Run the bulk liquid.");
  if (isLatticeSum) return vacuum ? 0 : 1;
  const hasPointDipoles = run.topology.atomTypes.some(({ dipole }) => dipole !== undefined);
  if (SCREENING_METHODS.includes(method) && !hasPointDipoles && !vacuum) return 1;
  throw refusal(
    run,
    `how the box's dipole fluctuates under the electrostatic method ${method} depends on its cutoff and damping`,
    "Run with --set cutoffMethod=pme, or give --q-factor: for a reaction field ε on molecules, 2(ε − 1)/(2ε + 1).",
  );
}

/** With y = (⟨M²⟩ − ⟨M⟩²)/(3 ε₀ V kT), ε = (3 + (Q + 2) y)/(3 + (Q − 1) y), which is 1 + y for conducting boundaries. */
export const dielectric: Property = {
  name: "dielectric",
  symbol: "ε",
  flags: ["q-factor"],
  formula(run) {
    if (run.conditions?.hasField) {
      throw refusal(run, "a field acts, so the dipole's fluctuations are not those at rest", "Run without it.");
    }
    const factor = boundaryFactor(run);
    // The dipole of wandering ions grows without bound.
    const withIons = hasIons(run.topology);
    const ofBox = run.has("systemDipoleX") ? "systemDipole" : "dipole";
    const stat = withIons || run.has("molecularDipoleX") ? "molecularDipole" : ofBox;
    const names = [..."XYZ"].map((axis) => stat + axis);
    const source =
      stat === "molecularDipole" ? "the molecules' own dipoles, without the motion of ions" : "the box's dipole";
    return {
      title: "Static dielectric constant",
      method: `From the fluctuations of ${source}, with ${factor === 1 ? "conducting boundaries" : `Q = ${factor}`}`,
      variables: Object.fromEntries(names.map((name) => [name, run.stat(name)])),
      value({ mean, covariance }, temperature) {
        const variance = sum(names.map((name) => covariance(name, name)));
        const y = variance / (3 * VACUUM_PERMITTIVITY * mean("volume") * BOLTZMANN * temperature);
        const denominator = 3 + (factor - 1) * y;
        return denominator > 0 ? (3 + (factor + 2) * y) / denominator : Number.NaN;
      },
    };
  },
};
