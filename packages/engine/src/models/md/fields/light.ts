// Light on charges and multipoles. Its force has no potential, so the run counts the work that it does instead.
import { cross, describePlace, dot, InputError, vectorAt, warn } from "@simpipe/core";
import { type ControlHooks, defineModule, type Motion, type Setup } from "../module.ts";
import { labMomentsOf } from "../nonbonded/electrostatics/lab-moments.ts";
import { blocksOf, placeOf } from "../settings.ts";
import { Carriers } from "../system/carriers.ts";
import { LorentzForce } from "./magnetic.ts";
import { LIGHT_BLOCK, PlaneWave } from "./plane-wave.ts";
import { type Action, applyField } from "./sites.ts";

const FEWEST_STEPS_PER_PERIOD = 10;

function lightHooks(
  { system, description }: Setup<Record<never, never>>,
  motion: Motion,
  wave: PlaneWave,
): ControlHooks {
  const { clock } = motion;
  const moments = labMomentsOf(system, description.nonbonded);
  const carriers = new Carriers(system);
  const lorentz = new LorentzForce(system, motion, moments, carriers);
  /** On each atom, at the present positions. */
  const actions: Action[] = [];
  /** In kcal/mol. */
  let work = motion.isContinued ? Number(motion.saved.lightWork ?? 0) : 0;

  /** Σ F · v + τ · ω, and −φ dq/dt of each fluctuating charge, over all ranks. */
  function power(time: number): number {
    const total = new Float64Array(1);
    for (const [atom, { force, torque }] of actions.entries()) {
      const object = carriers.objectOf[atom];
      total[0] += dot(force, vectorAt(system.objects.velocity, object));
      if (!carriers.rotates(object)) continue;
      const omega = carriers.angularVelocity(object);
      total[0] += dot(omega, torque) + dot(omega, cross(carriers.arm(atom), force));
    }
    const { fluctuating, atoms } = system;
    fluctuating?.atoms.forEach((atom) => {
      total[0] -= wave.electric(vectorAt(atoms.position, atom), time).potential * fluctuating.velocity[atom];
    });
    system.world.sum(total);
    return total[0];
  }

  function halfStep(time: number): void {
    work += (power(time) * clock.dt) / 2;
    lorentz.halfStep((position) => wave.magnetic(position, time));
  }

  return {
    description: [`light of period ${Number(wave.period.toPrecision(4))} fs`],
    addAtomForces(_box, report) {
      const { time } = clock;
      applyField(
        system,
        moments,
        (position) => wave.electric(position, time),
        report,
        (atom, action) => {
          actions[atom] = action;
        },
      );
    },
    beforeStep() {
      halfStep(clock.time - clock.dt);
      return {};
    },
    afterStep: () => halfStep(clock.time),
    bathEnergy: () => -work,
    stats: () => ({ lightWork: work }),
    state: () => ({ lightWork: work }),
  };
}

export const light = defineModule({
  name: "Light",
  keywords: {},
  blocks: { light: LIGHT_BLOCK },
  force(setup, motion) {
    const block = blocksOf(setup.settings, "light", LIGHT_BLOCK).at(-1);
    if (!block?.values.useLight) return undefined;
    const place = placeOf(block, "useLight");
    if (!motion) throw new InputError(place, "light has no energy to minimize", "Add --set light.useLight=false.");
    const wave = new PlaneWave(block);
    if (wave.period < FEWEST_STEPS_PER_PERIOD * motion.clock.dt) {
      const problem = `the light's period of ${wave.period.toPrecision(3)} fs is under ${FEWEST_STEPS_PER_PERIOD} time steps`;
      warn(`${describePlace(place)}: ${problem}, which follow it poorly. Lower dt.`);
    }
    return lightHooks(setup, motion, wave);
  },
});
