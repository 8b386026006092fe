// Green and Kubo's formulas: each coefficient is a factor times the integral of a flux's autocorrelation.
import { hasIons } from "../../models/md/system/ions.ts";
import { BOLTZMANN, type Property, type Run, refusal, type Variable, wrongEnsemble } from "./property.ts";

const FIT_FLAGS = ["fit-from", "fit-to"] as const;

function requireOwnDynamics(run: Run): void {
  const { kicksObjects, barostat } = run.ensemble();
  const remedy = "Run NVE, or NVT with the thermostat nose_hoover or velocity_rescaling.";
  if (kicksObjects) throw wrongEnsemble(run, "with Langevin friction, which damps every flux", remedy);
  if (barostat && barostat !== "size") throw wrongEnsemble(run, "whose barostat relaxes the stress", remedy);
  if (run.conditions?.hasField) throw refusal(run, "a field acts, so the run is not at rest", "Run without it.");
  if (barostat) run.doubt("a barostat disturbs the dynamics. A run at the mean density, without one, is safer.");
}

function vectorStat(run: Run, name: string): Variable[] {
  return [..."XYZ"].map((axis) => run.stat(name + axis));
}

/** η = V/kT ∫ ⟨P(0) P(t)⟩ dt. In an isotropic fluid five independent shears P have the same correlation. */
export const viscosity: Property = {
  name: "viscosity",
  symbol: "η",
  unit: "mPa s",
  flags: FIT_FLAGS,
  formula(run) {
    requireOwnDynamics(run);
    const [xy, xz, yz, xx, yy, zz] = ["XY", "XZ", "YZ", "XX", "YY", "ZZ"].map((axes) => run.stat(`pressure${axes}`));
    const inPlane: Variable = (row) => (xx(row) - yy(row)) / 2;
    const alongZ: Variable = (row) => (xx(row) + yy(row) - 2 * zz(row)) / Math.sqrt(12);
    return {
      title: "Shear viscosity",
      method: "Green–Kubo integral of the five shear stresses",
      flux: [xy, xz, yz, inPlane, alongZ],
      value: ({ mean }, temperature) => (1000 * mean("volume")) / (BOLTZMANN * temperature),
    };
  },
};

/** λ = V/kT² ∫ ⟨q(0) q(t)⟩ dt for each component of the heat flux q, a power per area. */
export const thermalConductivity: Property = {
  name: "thermal-conductivity",
  symbol: "λ",
  unit: "W/(m K)",
  flags: FIT_FLAGS,
  formula(run) {
    requireOwnDynamics(run);
    const flux = vectorStat(run, "heatFlux");
    if (new Set(run.topology.components.map(({ molecule }) => molecule)).size > 1) {
      run.doubt(
        "in a fluid mixture the heat flux includes what interdiffusion carries, so this conductivity is too high.",
      );
    }
    return {
      title: "Thermal conductivity",
      method: "Green–Kubo integral of the heat flux",
      flux,
      value: ({ mean }, temperature) => mean("volume") / (BOLTZMANN * temperature ** 2),
    };
  },
};

/** σ = 1/(V kT) ∫ ⟨J(0) J(t)⟩ dt for each component of J = Σ Q v. */
export const ionicConductivity: Property = {
  name: "ionic-conductivity",
  symbol: "σ",
  unit: "S/m",
  flags: FIT_FLAGS,
  formula(run) {
    requireOwnDynamics(run);
    if (run.topology.components.length > 0 && !hasIons(run.topology)) {
      throw refusal(run, "no molecule has a net charge, so nothing conducts", "Add ions.");
    }
    return {
      title: "Ionic conductivity",
      method: "Green–Kubo integral of the ions' current",
      flux: vectorStat(run, "current"),
      value: ({ mean }, temperature) => 1 / (mean("volume") * BOLTZMANN * temperature),
    };
  },
};
