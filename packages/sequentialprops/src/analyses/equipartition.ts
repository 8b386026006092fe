import {
  common,
  components,
  defineSettledSeries,
  mass,
  type Snapshot,
  seriesTable,
  warnOfUnknownConstraints,
  wholeObjects,
} from "@simpipe/analysis";
import {
  AMU_A2_PER_FS2_PER_KCAL,
  BOLTZMANN_KCAL,
  kindOf,
  maskOf,
  RunError,
  requireColumn,
  type StuntDoubleKind,
  type StuntDoubles,
  unitOf,
  type Vec3,
  velocitiesOf,
  ZERO,
} from "@simpipe/core";

/** In amu Å²/(fs² K). */
const BOLTZMANN = BOLTZMANN_KCAL * AMU_A2_PER_FS2_PER_KCAL;
/** In amu Å². A linear body has less about its own axis, and does not turn about it. */
const LEAST_MOMENT = 1e-6;

/** A member of a rigid body has no freedom of its own, so its body stands for it. */
function freeObjects(all: StuntDoubles, selected: Int32Array): Int32Array {
  const rows = maskOf(
    all.count,
    selected.map((index) => all.object[index]),
  );
  return wholeObjects(all).filter((index) => rows[all.object[index]]);
}

function momentsOf({ topology }: StuntDoubles, { atomType, template, body }: StuntDoubleKind): Vec3 {
  if (atomType >= 0 || !template) return topology.atomTypes[atomType].inertia ?? ZERO;
  const { inertia } = template.rigidBodies[body];
  if ([1, 2, 5].every((k) => Math.abs(inertia[k]) <= 1e-3 * (inertia[0] + inertia[4] + inertia[8]))) {
    return [inertia[0], inertia[4], inertia[8]];
  }
  throw new RunError(`the axes of ${template.rigidBodies[body].name} are not its principal axes`, "Leave it out.");
}

/** ⟨m v²⟩ / k along each lab axis. */
function translational(snapshot: Snapshot, objects: Int32Array): number[] {
  const masses = mass.measure(snapshot, objects);
  if (masses.some(Number.isNaN)) throw new RunError("--testequi needs every mass", "Give --topology with them.");
  const velocities = velocitiesOf(snapshot.all, snapshot.frame, objects);
  const totals = [0, 0, 0];
  for (let k = 0; k < velocities.length; k++) totals[k % 3] += masses[Math.floor(k / 3)] * velocities[k] ** 2;
  const massive = masses.filter((each) => each > 0).length;
  return totals.map((total) => total / (BOLTZMANN * massive));
}

/** ⟨J²/I⟩ / k about each body axis, over the objects that can turn about it. Zero if none can. */
function rotational({ all, frame }: Snapshot, objects: Int32Array): number[] {
  const directional = objects.filter((index) => kindOf(all, index).directional);
  if (directional.length === 0) return [0, 0, 0];
  const momenta = requireColumn(frame, "angularMomentum");
  const totals = [0, 0, 0];
  const counts = [0, 0, 0];
  for (const index of directional) {
    momentsOf(all, kindOf(all, index)).forEach((moment, axis) => {
      if (moment < LEAST_MOMENT) return;
      totals[axis] += momenta[3 * all.object[index] + axis] ** 2 / moment;
      counts[axis] += 1;
    });
  }
  return totals.map((total, axis) => (counts[axis] === 0 ? 0 : total / (BOLTZMANN * counts[axis])));
}

export const equipartition = defineSettledSeries({
  name: "testequi",
  aliases: ["t"],
  extension: ".temp",
  summary: "Temperature of each component of the linear and angular momentum",
  group: "Motion",
  definition:
    "⟨mv²⟩/k along each lab axis and ⟨J²/I⟩/k about each body axis. A rigid body stands for its members. An axis that nothing turns about has 0. Constraints are not taken off the degrees of freedom.",
  example: "water.ndjson --testequi",
  needs: "objects",
  options: { sele1: common.sele1 },
  settle(options, first) {
    warnOfUnknownConstraints(first, options.sele1);
    return options;
  },
  measure(snapshot, { sele1 }) {
    const { units } = snapshot.header;
    if (unitOf(units, "velocity") !== "Å/fs" || units.mass !== "amu") {
      const remedy = "Use a trajectory that states those units.";
      throw new RunError("--testequi needs velocities in Å/fs and masses in amu", remedy);
    }
    const objects = freeObjects(snapshot.all, snapshot.select(sele1));
    return objects.length ? [...translational(snapshot, objects), ...rotational(snapshot, objects)] : undefined;
  },
  table: (time, rows) => seriesTable("Equipartition", time, rows, [...components("Tp", "K"), ...components("Tj", "K")]),
});
