import { option } from "@simpipe/core";
import { defineModule } from "../module.ts";
import { kick } from "../system/motion.ts";

/** Leap-frog keeps v(t − dt/2) with r(t). Half a kick gives v(t), from which velocity Verlet follows the same path. */
export const laggingVelocities = defineModule({
  name: "Drawing velocities",
  keywords: {
    velocitiesLag: option.switch("The starting velocities are half a step behind the positions, as in leap-frog"),
  },
  control({ system, settings }, motion) {
    let lags = !motion.isContinued && settings.values.velocitiesLag;
    if (!lags) return undefined;
    return {
      refresh() {
        if (!lags) return;
        lags = false;
        kick(system, motion.clock.dt, 1);
        motion.rattle?.project(system.objects.velocity);
      },
    };
  },
});
