// Langevin dynamics in which the solvent couples the atoms of each molecule, by Rotne, Prager and Yamakawa's mobility.
import { BOLTZMANN_KCAL, describePlace, InputError, quote, Random, sum, warn } from "@simpipe/core";
import { VISCOSITY } from "../controls/langevin.ts";
import type { Ensemble } from "../ensembles.ts";
import { defineModule, type Setup } from "../module.ts";
import { blocksOf, placeOf, required } from "../settings.ts";
import type { ObjectKind } from "../system/kinds.ts";
import { kineticEnergies } from "../system/motion.ts";
import { Beads, type Solvent } from "./beads.ts";
import { BackgroundFlow, FLOW_BLOCK } from "./flow.ts";

const HYDRODYNAMICS: Ensemble = {
  names: ["LangevinHydrodynamics", "LHD", "RPYDynamics", "RPY"],
  summary: "…which also carries the motion of each atom to the others of its molecule",
  noise: "onEachObject",
};
const [NAME] = HYDRODYNAMICS.names;

/** In a molecule. The matrices of so many take 150 MB, and seconds for each step. */
const MOST_BEADS = 1000;

type BeadSetup = Setup<typeof VISCOSITY>;

function radiusOf({ system, settings }: BeadSetup, { name, template, members, isRigidBody }: ObjectKind): number {
  const { ellipsoid, radius } = system.topology.atomTypes[template.atoms[members[0].atom].type];
  if (radius && !ellipsoid && !isRigidBody) return radius;
  throw new InputError(
    placeOf(settings, "ensemble"),
    `${NAME} takes only spheres of known size, and ${quote(name)} is ${isRigidBody ? "a rigid body" : "none"}`,
    "Use LangevinDynamics, with a resistance tensor from the hydro command.",
  );
}

/** For each template. */
function beadsOf(setup: BeadSetup, solvent: Solvent): Beads[] {
  const { topology, kinds } = setup.system;
  return topology.molecules.map((molecule) => {
    const radii = kinds.filter(({ template }) => template === molecule).map((kind) => radiusOf(setup, kind));
    if (radii.length <= MOST_BEADS) return new Beads(radii, solvent);
    const problem = `${quote(molecule.name)} has ${radii.length} beads, and ${NAME} takes at most ${MOST_BEADS}`;
    throw new InputError(placeOf(setup.settings, "ensemble"), problem, "Use a coarser model, or LangevinDynamics.");
  });
}

function flowOf({ system, settings }: BeadSetup, isCarried: boolean): BackgroundFlow | undefined {
  const block = blocksOf(settings, "velocityField", FLOW_BLOCK).at(-1);
  if (!block?.values.useVelocityField) return undefined;
  const place = placeOf(block, "useVelocityField");
  if (!isCarried) {
    throw new InputError(
      place,
      `a background flow acts only in ${NAME}`,
      `Set ensemble = ${NAME}, or switch the flow off.`,
    );
  }
  const flow = new BackgroundFlow(block);
  if (system.periodic && !flow.isUniform && system.census.molecules > 1) {
    const remedy = "Set usePeriodicBoundaryConditions = false, unless the molecules do not interact.";
    warn(
      `${describePlace(place)}: the flow does not repeat with the box, so images meet at the wrong speeds. ${remedy}`,
    );
  }
  return flow;
}

export const hydrodynamics = defineModule({
  name: "Hydrodynamic interactions",
  keywords: VISCOSITY,
  blocks: { velocityField: FLOW_BLOCK },
  ensembles: [HYDRODYNAMICS],
  control(setup, motion) {
    const { system, settings } = setup;
    const { clock, ensemble, saved, isContinued } = motion;
    const isChosen = ensemble.names === HYDRODYNAMICS.names;
    const flow = flowOf(setup, isChosen);
    if (!isChosen) return undefined;
    const viscosity = required(settings, "viscosity", NAME);
    if (viscosity === 0)
      throw new InputError(placeOf(settings, "viscosity"), "viscosity is 0", `${NAME} needs it above 0.`);
    const beads = beadsOf(setup, { viscosity, flow, dt: clock.dt });
    const temperature = motion.targets.temperature(NAME);
    const { seed } = settings.values;
    const { molecules, objects } = system;
    /** What the solvent has given the system, in kcal/mol. */
    let heat = isContinued ? Number(saved.heat ?? 0) : 0;

    /** A molecule's random numbers follow from the seed, the step and its place in the whole system. */
    function kick(): void {
      const random = new Random(seed, clock.step);
      const seedOfStep = 2 ** 20 * random.uint32() + random.below(2 ** 20);
      for (let m = 0; m < molecules.count; m++) {
        const first = molecules.firstObject[m];
        random.reseed(seedOfStep, objects.globalIndex[first]);
        beads[molecules.template[m]].kick(objects, first, BOLTZMANN_KCAL * temperature(), random);
      }
    }

    return {
      afterStep() {
        const before = sum(kineticEnergies(system));
        kick();
        motion.constrainMomenta("random");
        heat += sum(kineticEnergies(system)) - before;
      },
      statsInFlow: flow && ((measure) => flow.statsAgainst(system, measure)),
      bathEnergy: () => -heat,
      state: () => ({ heat }),
    };
  },
});
