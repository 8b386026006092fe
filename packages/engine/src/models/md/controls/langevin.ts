import {
  type Data,
  ellipsoidResistance,
  InputError,
  listNames,
  type NamedResistance,
  option,
  quote,
  type Resistance,
  sphereResistance,
  sum,
} from "@simpipe/core";
import { readHydro } from "@simpipe/io";
import type { Ensemble } from "../ensembles.ts";
import { crossMatrix, type Matrix, matrixOf, product, transposed } from "../matrices.ts";
import { defineModule, type Setup } from "../module.ts";
import { placeOf, required } from "../settings.ts";
import type { ObjectKind } from "../system/kinds.ts";
import { kineticEnergies } from "../system/motion.ts";
import { langevinKick } from "../system/random-momenta.ts";
import { BOUNDARY_KEYWORDS, SphericalBoundary } from "./spherical-boundary.ts";

export const VISCOSITY = {
  viscosity: option.number("Of the solvent, or of the bath around a hull", { unit: "poise", bounds: { min: 0 } }),
} as const;

const KEYWORDS = {
  ...VISCOSITY,
  HydroPropFile: option.text("The .hydro file with the rigid bodies' resistance tensors"),
  ...BOUNDARY_KEYWORDS,
} as const;

const LANGEVIN_DYNAMICS: Ensemble = {
  names: ["LangevinDynamics", "LD"],
  summary: "Friction and noise from a solvent of the given viscosity",
  noise: "onEachObject",
};

/** The system, and the tensors from the HydroPropFile. */
interface Solvent extends Pick<Setup<typeof KEYWORDS>, "system" | "settings"> {
  readonly resistances: readonly NamedResistance[];
}

/** The centre of resistance, at d, moves at v − d × ω = T (v, ω). The same dissipation makes the tensor Tᵀ Ξ T. */
function aboutCentreOfMass({ centerOfResistance, resistanceTensor }: Resistance): Matrix {
  const arm = crossMatrix(centerOfResistance);
  const shift = matrixOf(6, (row, column) =>
    row < 3 && column >= 3 ? -arm[3 * row + column - 3] : Number(row === column),
  );
  return product(transposed(shift), resistanceTensor.flat(), shift);
}

function shapeResistance(
  { system, settings, resistances }: Solvent,
  { name, template, members }: ObjectKind,
  user: string,
): Resistance {
  const { ellipsoid, radius } = system.topology.atomTypes[template.atoms[members[0].atom].type];
  if (members.length > 1 || !(ellipsoid || radius)) {
    const listed = resistances.length
      ? ` The present one has: ${listNames(resistances.map((each) => each.name))}.`
      : "";
    throw new InputError(
      settings.places.HydroPropFile ?? settings.places.ensemble ?? settings.place,
      `${user} needs the resistance tensor of ${quote(name)}, which is no sphere or ellipsoid of known size`,
      `Make a file that has it with the hydro command, and name that file in HydroPropFile.${listed}`,
    );
  }
  const viscosity = required(settings, "viscosity", user);
  return ellipsoid
    ? ellipsoidResistance(ellipsoid.length / 2, ellipsoid.width / 2, viscosity)
    : sphereResistance(radius as number, viscosity);
}

/** A tensor from the file is scaled to the input's viscosity, if both state one. */
function resistanceOf(solvent: Solvent, kind: ObjectKind, user: string): Matrix {
  const listed = solvent.resistances.findLast(({ name }) => name === kind.name);
  if (!listed) return aboutCentreOfMass(shapeResistance(solvent, kind, user));
  const { viscosity } = solvent.settings.values;
  const factor = viscosity !== undefined && listed.viscosity ? viscosity / listed.viscosity : 1;
  return aboutCentreOfMass(listed).map((value) => factor * value);
}

async function listedResistances({ settings, findFile, stored }: Setup<typeof KEYWORDS>): Promise<NamedResistance[]> {
  const name = settings.values.HydroPropFile;
  if (name === undefined) return [];
  const read = (): unknown => readHydro(findFile("the resistance tensors", name, placeOf(settings, "HydroPropFile")));
  return (await stored("resistances", /^HydroPropFile$/i, read as () => Data)) as unknown as NamedResistance[];
}

/** Each Verlet step is followed by a step of the solvent's friction and noise, which is stable at any viscosity. */
export const langevin = defineModule({
  name: "Langevin dynamics",
  keywords: KEYWORDS,
  ensembles: [LANGEVIN_DYNAMICS],
  async control(setup, motion) {
    const { system, settings } = setup;
    const { clock, ensemble, saved, isContinued } = motion;
    const isBounded = settings.values.useSphericalBoundaryConditions;
    if (ensemble.names !== LANGEVIN_DYNAMICS.names) {
      if (!isBounded) return undefined;
      const place = placeOf(settings, "useSphericalBoundaryConditions");
      throw new InputError(
        place,
        "a spherical boundary acts only in LangevinDynamics",
        "Set that ensemble, or take it out.",
      );
    }
    const boundary = isBounded ? new SphericalBoundary(setup) : undefined;
    const { force, torque, velocity, angularMomentum } = system.objects;
    const [name] = ensemble.names;
    const solvent = { system, settings, resistances: await listedResistances(setup) };
    const tensors = system.kinds.map((kind) => resistanceOf(solvent, kind, name));
    const temperature = motion.targets.temperature(name);
    const kick = await langevinKick(system, tensors, { temperature, seed: settings.values.seed, dt: clock.dt });
    /** What the solvent has given the system, in kcal/mol. */
    let heat = isContinued ? Number(saved.heat ?? 0) : 0;
    return {
      get removedFreedoms() {
        return boundary?.frozenFreedoms ?? 0;
      },
      addObjectForces() {
        boundary?.sort();
        boundary?.clear(force, torque);
      },
      constrainMomenta: () => boundary?.clear(velocity, angularMomentum),
      afterStep() {
        const before = sum(kineticEnergies(system));
        kick(clock.step, boundary?.buffered);
        motion.constrainMomenta("random");
        heat += sum(kineticEnergies(system)) - before;
      },
      bathEnergy: () => -heat,
      state: () => ({ heat }),
    };
  },
});
