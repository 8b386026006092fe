import { option, sum } from "@simpipe/core";
import { intervalOf, NEVER } from "../clock.ts";
import { type ControlHooks, defineModule } from "../module.ts";
import { DURATION } from "../settings.ts";
import { GroupMotion } from "../system/atom-groups.ts";
import { removeAngularDrift, removeLinearDrift } from "../system/drift.ts";
import { kineticEnergies } from "../system/motion.ts";

export const DRIFT_KEYWORDS = {
  conserveLinearMomentum: option.boolean("Remove the drift at the start, and after random kicks", { default: true }),
  conserveAngularMomentum: option.boolean("Without a periodic box, remove the rotation after random kicks", {
    default: true,
  }),
  driftTime: option.number("Time between further removals of the drift; by default there are none", DURATION),
} as const;

export const driftRemoval = defineModule({
  name: "Drift",
  keywords: DRIFT_KEYWORDS,
  measures: true,
  control({ system, settings, description }, motion) {
    const { ensemble, clock } = motion;
    // A lone object has nothing but its drift, and keeps it.
    const isAlone = system.census.objects === 1;
    const stopsDrift = !isAlone && settings.values.conserveLinearMomentum;
    const stopsSpin = !system.periodic && settings.values.conserveAngularMomentum;
    const groups = description.driftGroups?.map((group) => new GroupMotion(system, group));
    const interval = stopsDrift ? intervalOf(settings, "driftTime", clock.dt) : NEVER;
    // The total momentum never changes, whatever it is, unless something from outside is left to change it.
    const isPushed = ensemble.kicksObjects || description.anchors !== undefined || description.bathGroups !== undefined;
    /** The kinetic energy that the removals at intervals have taken, in kcal/mol. */
    let removed = motion.isContinued ? Number(motion.saved.removedDrift ?? 0) : 0;

    function stopDrift(): void {
      if (!groups) removeLinearDrift(system);
      for (const group of groups ?? []) group.removeDrift();
    }

    const atIntervals: ControlHooks = {
      afterStep() {
        if (!clock.isDue(interval)) return;
        const before = sum(kineticEnergies(system));
        stopDrift();
        removed += before - sum(kineticEnergies(system));
      },
      bathEnergy: () => removed,
      state: () => ({ removedDrift: removed }),
    };
    return {
      ...(interval === NEVER ? {} : atIntervals),
      removedFreedoms: isAlone || (isPushed && !stopsDrift) ? 0 : 3 * (groups?.length ?? 1),
      constrainMomenta(origin) {
        if (stopsDrift && origin !== "turned") stopDrift();
        if (stopsSpin && origin === "random") removeAngularDrift(system);
      },
    };
  },
});
