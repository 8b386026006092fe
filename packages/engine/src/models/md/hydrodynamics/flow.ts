// The solvent's own flow, u = u₀ + E r + ½ ω × r.
import { add, InputError, option, type Row, scale, sum, type Vec3, vectorAt, ZERO } from "@simpipe/core";
import { directionOf, tracelessGradient } from "../fields/directions.ts";
import { applied, crossMatrix, type Matrix } from "../matrices.ts";
import { required, type Section } from "../settings.ts";
import { kineticEnergies } from "../system/motion.ts";
import type { System } from "../system/system.ts";
import { vectorOption } from "../vector-option.ts";

export const FLOW_BLOCK = {
  useVelocityField: option.switch("Let the solvent flow"),
  backgroundVelocity: vectorOption("Its velocity at the origin", "Å/fs"),
  strainRate: option.number("g, of the rate of strain g (½ (a ⊗ b + b ⊗ a) − ⅓ a·b)", { unit: "1/fs" }),
  strainDirection1: vectorOption("The direction a"),
  strainDirection2: vectorOption("The direction b"),
  vorticity: vectorOption("The curl of the flow, which turns at half of it", "1/fs"),
} as const;

export class BackgroundFlow {
  /** E, if there is any. */
  readonly strain?: Matrix;
  private readonly atOrigin: Vec3;
  private readonly gradient: Matrix;

  constructor(block: Section<typeof FLOW_BLOCK>) {
    const { backgroundVelocity, strainRate, strainDirection1, strainDirection2, vorticity } = block.values;
    const user = "a flow with strain";
    if ((strainRate ?? strainDirection1 ?? strainDirection2) !== undefined) {
      this.strain = tracelessGradient(
        required(block, "strainRate", user),
        directionOf(block, "strainDirection1", user),
        directionOf(block, "strainDirection2", user),
      );
    } else if (!backgroundVelocity && !vorticity) {
      const remedy = "Give it a backgroundVelocity, a vorticity, or a strainRate with its two directions.";
      throw new InputError(block.place, "the velocityField block describes no flow", remedy);
    }
    this.atOrigin = backgroundVelocity ?? ZERO;
    this.gradient = crossMatrix(scale(vorticity ?? ZERO, 1 / 2)).map((value, i) => value + (this.strain?.[i] ?? 0));
  }

  get isUniform(): boolean {
    return !this.gradient.some(Boolean);
  }

  velocityAt(position: Vec3): Vec3 {
    return add(this.atOrigin, applied(this.gradient, position));
  }

  /** The stats of the motion against the flow. What is conserved still counts the whole kinetic energy. */
  statsAgainst(system: System, measure: () => Row): Row {
    const { count, position, velocity } = system.objects;
    const whole = sum(kineticEnergies(system));
    const kept = velocity.slice();
    for (let i = 0; i < count; i++) {
      const flow = this.velocityAt(vectorAt(position, i));
      for (let axis = 0; axis < 3; axis++) velocity[3 * i + axis] -= flow[axis];
    }
    const stats = measure();
    velocity.set(kept);
    return { ...stats, conservedQuantity: stats.conservedQuantity + whole - stats.kineticEnergy };
  }
}
