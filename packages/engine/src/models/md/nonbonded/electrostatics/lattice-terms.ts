// The electrostatic terms that involve the whole box.
import { InputError } from "@simpipe/core";
import type { ForceReport, ForceTerm } from "../../force-term.ts";
import { placeOf } from "../../settings.ts";
import type { NonbondedSettings } from "../cutoffs.ts";
import type { PairContext } from "../pair-set.ts";
import { labMomentsOf } from "./lab-moments.ts";
import type { LabMoments } from "./method.ts";
import { slabTerm, surfaceTerm } from "./surface-term.ts";

function refuseMultipoles({ topology, forceField }: PairContext, settings: NonbondedSettings): void {
  const polar = forceField.atomTypes.findIndex(({ dipole, quadrupole }) => dipole || quadrupole);
  if (polar < 0) return;
  throw new InputError(
    settings.places.electrostaticSummationMethod ?? placeOf(settings, "cutoffMethod"),
    `simpipe does not have particle-mesh Ewald for point dipoles and quadrupoles (atom type ${topology.atomTypes[polar].name})`,
    "Use ewald_full or shifted_force.",
  );
}

/** These terms have no sum over pairs that a flux could follow. */
function refuseFlux({ forceField }: PairContext, settings: NonbondedSettings): void {
  const { values } = settings;
  if (values.useSurfaceTerm && !values.useSlabGeometry) {
    const problem = "simpipe does not have the heat flux of the surface term";
    throw new InputError(placeOf(settings, "useSurfaceTerm"), problem, "Leave out that or printHeatFlux.");
  }
  if (!forceField.atomTypes.some(({ dipole, quadrupole }) => dipole || quadrupole)) return;
  const problem = "simpipe does not have the heat flux of point dipoles and quadrupoles in a sum over the whole box";
  throw new InputError(placeOf(settings, "cutoffMethod"), problem, "Use shifted_force, or leave printHeatFlux out.");
}

function termsFor(context: PairContext, settings: NonbondedSettings, moments: LabMoments): ForceTerm[] {
  const { screening } = context;
  const { latticeSum } = screening.electrostatics;
  const { values } = settings;
  const terms = latticeSum ? [latticeSum(context, moments, screening)] : [];
  if (!values.useSurfaceTerm) return terms;
  if (!values.useSlabGeometry) return [...terms, surfaceTerm(context, moments)];
  return [...terms, slabTerm(context, moments, "xyz".indexOf(values.privilegedAxis))];
}

/** The same terms among the atoms that are not selected. Their forces go nowhere. */
function termsWithout(
  selected: Float64Array,
  context: PairContext,
  settings: NonbondedSettings,
  { charges, fluctuating, multipoles }: LabMoments,
): ForceTerm[] {
  const { atoms, pool } = context;
  const unused = { force: pool.heap.f64(atoms.force.length), torque: pool.heap.f64(atoms.torque.length) };
  const present = (): Float64Array => charges.map((charge, atom) => (selected[atom] ? 0 : charge));
  const others = present();
  const terms = termsFor({ ...context, atoms: { ...atoms, ...unused } }, settings, {
    charges: others,
    fluctuating: fluctuating && { atoms: fluctuating.atoms, gradient: new Float64Array(atoms.count) },
    multipoles: () => multipoles().filter(({ atom }) => !selected[atom]),
  });
  return fluctuating ? [{ compute: () => others.set(present()) }, ...terms] : terms;
}

export function latticeTerms(context: PairContext, settings: NonbondedSettings): ForceTerm[] {
  const { periodic, forceField, screening } = context;
  const { latticeSum, hasMesh } = screening.electrostatics;
  if (!settings.values.useSurfaceTerm && !latticeSum) return [];
  if (!periodic) {
    throw new InputError(
      placeOf(settings, latticeSum ? "cutoffMethod" : "useSurfaceTerm"),
      `${latticeSum ? "the Ewald sum" : "the surface term"} needs a periodic box`,
      "Choose another method, or use periodic boundaries.",
    );
  }
  if (hasMesh) refuseMultipoles(context, settings);
  const moments = labMomentsOf(context, forceField);
  const terms = termsFor(context, settings, moments);
  let unselected: ForceTerm[] | undefined;

  const compute: ForceTerm["compute"] = (box, report) => {
    if (report?.tally?.request.flux) refuseFlux(context, settings);
    const before = report?.energies.electrostaticPotential ?? 0;
    for (const term of terms) term.compute(box, report);
    const selected = report?.tally?.request.selected;
    if (!report?.tally || !selected) return;
    unselected ??= termsWithout(selected, context, settings, moments);
    const energies = { electrostaticPotential: 0 };
    const rest: ForceReport = { ...report, energies, virial: new Float64Array(9), tally: undefined };
    for (const term of unselected) term.compute(box, rest);
    report.tally.selectionEnergy += report.energies.electrostaticPotential - before - energies.electrostaticPotential;
  };
  return [{ compute }];
}
