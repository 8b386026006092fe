// The hull of the objects' centres, of the kind that the keywords choose.
import { alphaHull, convexHull, type Hull, InputError, option } from "@simpipe/core";
import { BlowUp } from "../blow-up.ts";
import { placeOf, required, type Settings } from "../settings.ts";

export const SURFACE_KEYWORDS = {
  HULL_Method: option.choice("The surface on which the bath acts", ["Convex", "AlphaShape"], { default: "Convex" }),
  alpha: option.number("The radius of the probe that carves an AlphaShape", { unit: "Å", bounds: { positive: true } }),
} as const;

/** In Å, of 2V/A, which is the thickness of a plate. A sheet whose coordinates were rounded is thinner. */
const LEAST_THICKNESS = 0.01;

function isThick(hull: Hull | undefined): hull is Hull {
  return hull !== undefined && 2 * hull.volume > LEAST_THICKNESS * hull.area;
}

export class Surface {
  /** Absent for the convex hull. */
  readonly alpha?: number;
  private readonly settings: Settings<typeof SURFACE_KEYWORDS>;
  private hasStarted = false;

  constructor(settings: Settings<typeof SURFACE_KEYWORDS>) {
    this.settings = settings;
    if (settings.values.HULL_Method === "AlphaShape") this.alpha = required(settings, "alpha", "an AlphaShape");
  }

  around(positions: Float64Array): Hull {
    const hull = this.alpha === undefined ? convexHull(positions) : alphaHull(positions, this.alpha);
    if (!isThick(hull)) throw this.failure(positions);
    this.hasStarted = true;
    return hull;
  }

  private failure(positions: Float64Array): Error {
    if (!positions.every(Number.isFinite)) return new BlowUp("an object has no finite position");
    const count = positions.length / 3;
    const { key, problem, remedy } = isThick(convexHull(positions))
      ? {
          key: "alpha" as const,
          problem: `an alpha of ${this.alpha} Å leaves nothing of the hull`,
          remedy: "Make alpha larger than the distance between neighbours.",
        }
      : {
          key: "ensemble" as const,
          problem: `the hull is flat: ${count < 4 ? `${count} of the 4 objects that a volume needs are there` : `the centres of all ${count} objects lie in one plane`}`,
          remedy:
            "The Langevin hull presses on a body with a volume. For a sheet or a few molecules, use LangevinDynamics.",
        };
    return this.hasStarted ? new BlowUp(problem, remedy) : new InputError(placeOf(this.settings, key), problem, remedy);
  }
}
