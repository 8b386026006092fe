import { BOLTZMANN_KCAL, InputError, option, type Place, sum } from "@simpipe/core";
import { intervalOf, NEVER } from "../clock.ts";
import { diagonalMatrix } from "../matrices.ts";
import { defineModule, type Motion, type Setup } from "../module.ts";
import { DURATION } from "../settings.ts";
import { kineticEnergies, transform } from "../system/motion.ts";
import { maxwellDraw } from "../system/random-momenta.ts";

export const DRAW_KEYWORDS = {
  tempSet: option.switch("Draw velocities at targetTemp, at the start and every thermalTime"),
  drawTemp: option.number("Draw them at this temperature instead", { unit: "K", bounds: { min: 0 } }),
  thermalTime: option.number("Time between those draws; by default only the first is made", DURATION),
} as const;

/**
 * What `--set seed=N` means for a run in which nothing else is random: new momenta with the kinetic energy of the old,
 * so that each seed gives another trajectory of the same state. A state at rest takes targetTemp.
 */
function drawReplica({ system, settings }: Setup<typeof DRAW_KEYWORDS>, motion: Motion, place: Place): void {
  motion.constrainMomenta("given");
  const present = sum(kineticEnergies(system));
  const temperature = present === 0 && motion.targets.hasTemperature ? motion.targets.temperature("seed")() : 0;
  const wanted = present > 0 ? present : (motion.degreesOfFreedom() * BOLTZMANN_KCAL * temperature) / 2;
  maxwellDraw(system, () => 1, settings.values.seed)(motion.clock.step);
  motion.constrainMomenta("random");
  const factor = Math.sqrt(wanted / sum(kineticEnergies(system)));
  if (!(factor > 0 && Number.isFinite(factor))) {
    throw new InputError(
      place,
      "nothing in this run is random, and nothing moves",
      "Set targetTemp, or leave seed out.",
    );
  }
  for (const momenta of [system.objects.velocity, system.objects.angularMomentum]) {
    transform(system, momenta, diagonalMatrix([factor, factor, factor]));
  }
}

/** The momenta that a run starts with, and Maxwell's distribution drawn afresh on the way. */
export const velocityDraws = defineModule({
  name: "Drawing velocities",
  keywords: DRAW_KEYWORDS,
  control(setup, motion) {
    const { system, settings, overrideOf } = setup;
    const { clock, ensemble, targets, isBuilt, isContinued } = motion;
    const { tempSet } = settings.values;
    const draws = tempSet || (isBuilt && targets.hasTemperature);
    const drawTemp = tempSet ? settings.values.drawTemp : undefined;
    const randomize =
      draws &&
      maxwellDraw(
        system,
        drawTemp === undefined ? targets.temperature("tempSet") : () => drawTemp,
        settings.values.seed,
      );
    const interval = tempSet ? intervalOf(settings, "thermalTime", clock.dt) : NEVER;

    function draw(): void {
      if (randomize) randomize(clock.step);
      motion.constrainMomenta("random");
    }

    return {
      start() {
        const isRandomAnyway = isBuilt || ensemble.isRandom || interval !== NEVER;
        const newSeed = isRandomAnyway ? undefined : overrideOf("seed");
        if (draws && (!isContinued || overrideOf("tempSet"))) draw();
        else if (newSeed) drawReplica(setup, motion, newSeed);
        else if (!isContinued) motion.constrainMomenta("given");
      },
      afterStep() {
        if (!clock.isDue(interval)) return;
        draw();
        motion.refresh();
      },
    };
  },
});
