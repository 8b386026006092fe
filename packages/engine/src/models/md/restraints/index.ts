import { InputError, integrableObjectCount, objectCount, type Row, requireColumn, sum } from "@simpipe/core";
import { openTrajectory } from "@simpipe/io";
import type { ForceReport } from "../force-term.ts";
import { diagonalMatrix } from "../matrices.ts";
import { defineModule, type Setup, type Totals } from "../module.ts";
import { blocksOf, placeOf } from "../settings.ts";
import { headerOf } from "../system/members.ts";
import { transform } from "../system/motion.ts";
import type { System } from "../system/system.ts";
import type { Reference } from "./handles.ts";
import { RESTRAINT_BLOCK, RESTRAINT_KEYWORDS } from "./keywords.ts";
import { createRestraints, type Restraints, selectedObjects } from "./restraints.ts";

type RestraintSetup = Setup<typeof RESTRAINT_KEYWORDS>;

/** The first frame of the Restraint_file. */
async function loadReference({ settings, system, findFile }: RestraintSetup): Promise<Reference> {
  const file = findFile(
    "the restraints' reference",
    settings.values.Restraint_file,
    placeOf(settings, "Restraint_file"),
  );
  const expected = integrableObjectCount(system.topology);
  for await (const frame of (await openTrajectory(file)).frames) {
    if (objectCount(frame) !== expected) {
      const problem = `the reference has ${objectCount(frame)} objects, but the system has ${expected}`;
      throw new InputError({ file }, problem, "Use a snapshot of the same system.");
    }
    const quaternion = frame.columns.quaternion && requireColumn(frame, "quaternion");
    return { position: requireColumn(frame, "position"), quaternion };
  }
  throw new InputError({ file }, "the reference holds no snapshot", "Use a snapshot of the same system.");
}

async function springsOf(setup: RestraintSetup): Promise<Restraints | undefined> {
  const { system, settings, frame, stored } = setup;
  const blocks = settings.values.useRestraints ? blocksOf(settings, "restraint", RESTRAINT_BLOCK) : [];
  if (blocks.length === 0) return undefined;
  const header = headerOf(system);
  const reference = await stored("reference", /^Restraint_file$/i, () => loadReference(setup));
  const select = (): (Int32Array | null)[] =>
    blocks.map((block) => (block.values.restraintType === "object" ? selectedObjects(block, header, frame) : null));
  const selections = await stored(
    "selections",
    /\.(objectSelection|restraintType)$|^use(Restraints|SolidThermInt)$/i,
    select,
  );
  return createRestraints(system, blocks, reference, selections);
}

/** Thermodynamic integration: U = λᵏ U(force field) + (1 − λᵏ) U(restraints). */
class Coupling {
  readonly weight: number;
  /** d(λᵏ)/dλ, which for k < 1 has no finite value at λ = 0. */
  private readonly slope: number;
  private forceFieldTerms: readonly string[] = [];

  constructor(lambda: number, power: number) {
    this.weight = lambda ** power;
    this.slope = power * lambda ** (power - 1);
  }

  /** Weighs all that has been added so far. */
  weigh(system: System, report?: ForceReport): void {
    const { weight } = this;
    for (const vectors of weight === 1 ? [] : [system.objects.force, system.objects.torque]) {
      transform(system, vectors, diagonalMatrix([weight, weight, weight]));
    }
    const byCharge = system.fluctuating?.gradient;
    byCharge?.set(byCharge.map((slope) => weight * slope));
    if (!report) return;
    report.tally?.weigh(weight);
    this.forceFieldTerms = Object.keys(report.energies);
    for (const name of this.forceFieldTerms) report.weights[name] = weight;
    for (const virial of [report.virial, report.bondedVirial]) virial.set(virial.map((value) => weight * value));
  }

  stats({ terms }: Totals): Row {
    const rawPotential = sum(this.forceFieldTerms.map((name) => terms[name]));
    const dUdLambda = this.slope * (rawPotential - (terms.restraintPotential ?? 0));
    return Number.isFinite(this.slope) ? { rawPotential, dUdLambda } : { rawPotential };
  }
}

export const restraints = defineModule({
  name: "Restraints and thermodynamic integration",
  keywords: RESTRAINT_KEYWORDS,
  blocks: { restraint: RESTRAINT_BLOCK },
  async force(setup) {
    const { values } = setup.settings;
    const springs = await springsOf(setup);
    const coupling = values.useThermodynamicIntegration
      ? new Coupling(values.thermodynamicIntegrationLambda, values.thermodynamicIntegrationK)
      : undefined;
    if (!springs && !coupling) return undefined;
    const springWeight = coupling ? 1 - coupling.weight : 1;
    return {
      addObjectForces(report) {
        coupling?.weigh(setup.system, report);
        const energy = springs?.apply(springWeight, report?.tally);
        if (!report || energy === undefined) return;
        report.energies.restraintPotential = energy;
        report.weights.restraintPotential = springWeight;
      },
      stats: (totals) => coupling?.stats(totals) ?? {},
      report({ isStatusStep, add }) {
        if (springs && isStatusStep) add("restraint", springs.rows());
      },
    };
  },
});
