import {
  ellipsoidResistance,
  InputError,
  listNames,
  quote,
  type Resistance,
  sphereResistance,
  sum,
} from "@simpipe/core";
import { required } from "../keywords/index.ts";
import { crossMatrix, type Matrix, matrixOf, product, transposed } from "../matrices.ts";
import { solventDraw } from "../system/agitation.ts";
import type { ObjectKind } from "../system/kinds.ts";
import { kineticEnergies } from "../system/motion.ts";
import type { Bath, Integrator, Mechanics } from "./integrator.ts";
import { constrainMomenta, verletStep } from "./verlet.ts";

/** The centre of resistance, at d, moves at v − d × ω = T (v, ω). The same dissipation makes the tensor Tᵀ Ξ T. */
function aboutCentreOfMass({ centerOfResistance, resistanceTensor }: Resistance): Matrix {
  const arm = crossMatrix(centerOfResistance);
  const shift = matrixOf(6, (row, column) =>
    row < 3 && column >= 3 ? -arm[3 * row + column - 3] : Number(row === column),
  );
  return product(transposed(shift), resistanceTensor.flat(), shift);
}

function shapeResistance(
  { system, settings, resistances }: Mechanics,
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
function resistanceOf(mechanics: Mechanics, kind: ObjectKind, user: string): Matrix {
  const listed = mechanics.resistances.findLast(({ name }) => name === kind.name);
  if (!listed) return aboutCentreOfMass(shapeResistance(mechanics, kind, user));
  const { viscosity } = mechanics.settings.values;
  const factor = viscosity !== undefined && listed.viscosity ? viscosity / listed.viscosity : 1;
  return aboutCentreOfMass(listed).map((value) => factor * value);
}

/** Each Verlet step is followed by a step of the solvent's friction and noise, which is stable at any viscosity. */
export async function langevin(mechanics: Mechanics, { name, saved }: Bath): Promise<Integrator> {
  const { system, settings, clock } = mechanics;
  const resistances = system.kinds.map((kind) => resistanceOf(mechanics, kind, name));
  const temperature = required(settings, "targetTemp", name);
  const agitate = await solventDraw(system, resistances, { temperature, seed: settings.values.seed, dt: clock.dt });
  let heat = saved.heat ?? 0;
  return {
    step(withTotals) {
      verletStep(mechanics, withTotals);
      const before = sum(kineticEnergies(system));
      agitate(clock.step);
      constrainMomenta(mechanics, "random");
      heat += sum(kineticEnergies(system)) - before;
    },
    bathEnergy: () => -heat,
    state: () => ({ heat }),
  };
}
