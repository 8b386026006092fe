import { option } from "@simpipe/core";
import { intervalOf } from "../clock.ts";
import { defineModule } from "../module.ts";
import { DURATION } from "../settings.ts";

/** The Verlet step itself holds the fixed distances. This counts them, and reports their forces. */
export const constraints = defineModule({
  name: "Fixed distances",
  keywords: {
    constraintTime: option.number("Time between rows of constraint forces; by default statusTime", DURATION),
  },
  measures: true,
  control({ system, settings }, { rattle, clock }) {
    if (!rattle) return undefined;
    const interval =
      settings.values.constraintTime === undefined ? undefined : intervalOf(settings, "constraintTime", clock.dt);
    return {
      removedFreedoms: rattle.total,
      constrainMomenta: () => rattle.project(system.objects.velocity),
      report({ isStatusStep, add }) {
        if (interval ? clock.isDue(interval) : isStatusStep) add("constraint", rattle.reportedForces());
      },
    };
  },
});
