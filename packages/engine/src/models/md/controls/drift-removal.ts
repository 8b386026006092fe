import { option } from "@simpipe/core";
import { defineModule } from "../module.ts";
import { removeAngularDrift, removeLinearDrift } from "../system/drift.ts";

export const driftRemoval = defineModule({
  name: "Drift",
  keywords: {
    conserveLinearMomentum: option.boolean("Remove the drift at the start, and after random kicks", { default: true }),
    conserveAngularMomentum: option.boolean("Without a periodic box, remove the rotation after random kicks", {
      default: true,
    }),
  },
  control({ system, settings }, { ensemble }) {
    // A lone object has nothing but its drift, and keeps it.
    const isAlone = system.census.objects === 1;
    const stopsDrift = !isAlone && settings.values.conserveLinearMomentum;
    const stopsSpin = !system.periodic && settings.values.conserveAngularMomentum;
    return {
      // The total momentum never changes, whatever it is, unless random forces are left to change it.
      removedFreedoms: isAlone || (ensemble.kicksObjects && !stopsDrift) ? 0 : 3,
      constrainMomenta(origin) {
        if (stopsDrift) removeLinearDrift(system);
        if (stopsSpin && origin === "random") removeAngularDrift(system);
      },
    };
  },
});
