// An electric field that grows evenly from the origin: E = G r, with the potential φ = −½ r · G r.
import { add, dot, KCAL_PER_EV, option, subtract, type Vec3, vectorAt, wrapperOf } from "@simpipe/core";
import { applied } from "../matrices.ts";
import { defineModule } from "../module.ts";
import { labMomentsOf } from "../nonbonded/electrostatics/lab-moments.ts";
import { required } from "../settings.ts";
import { vectorOption } from "../vector-option.ts";
import { directionOf, tracelessGradient } from "./directions.ts";
import { applyField, type LocalField } from "./sites.ts";

const USER = "a field gradient";

export const fieldGradient = defineModule({
  name: "A field gradient",
  keywords: {
    uniformGradientStrength: option.number("g, of the gradient g (½ (a ⊗ b + b ⊗ a) − ⅓ a·b)", { unit: "V/Å²" }),
    uniformGradientDirection1: vectorOption("The direction a"),
    uniformGradientDirection2: vectorOption("The direction b"),
  },
  force({ system, settings, description }) {
    const { values, places } = settings;
    const isAsked =
      values.uniformGradientStrength ?? places.uniformGradientDirection1 ?? places.uniformGradientDirection2;
    if (!isAsked) return undefined;
    const gradient = tracelessGradient(
      KCAL_PER_EV * required(settings, "uniformGradientStrength", USER),
      directionOf(settings, "uniformGradientDirection1", USER),
      directionOf(settings, "uniformGradientDirection2", USER),
    );
    const moments = labMomentsOf(system, description.nonbonded);
    const wrapped = new Float64Array(3);
    return {
      addAtomForces(box, report) {
        const wrap = system.periodic ? wrapperOf(box) : undefined;
        /** A molecule counts as a whole, in its image nearest to the origin. */
        function fieldAt(position: Vec3, centre: Vec3): LocalField {
          wrapped.set(centre);
          wrap?.(wrapped);
          const place = add(subtract(position, centre), vectorAt(wrapped, 0));
          const field = applied(gradient, place);
          return { potential: -dot(place, field) / 2, field, gradient };
        }
        let total = 0;
        applyField(system, moments, fieldAt, report, (atom, { energy }) => {
          total += energy;
          if (report?.tally) report.tally.outerEnergy[atom] += energy;
        });
        if (report) report.energies.gradientPotential = total;
      },
    };
  },
});
