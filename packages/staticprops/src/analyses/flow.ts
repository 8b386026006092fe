// Temperature and flow in slabs and shells, as RNEMD runs are read.

import {
  axisBinOptions,
  axisColumns,
  axisOption,
  type Binning,
  type Bins,
  binCounts,
  binnedAxes,
  binningAlong,
  binsOf,
  binsOfValues,
  centreOf,
  centreOfShells,
  common,
  cosineAxis,
  crossedBins,
  defineAverage,
  emptyHistogram,
  isMolecular,
  kineticEnergy,
  mapVectors,
  meansIn,
  momentsOf,
  offsetsFrom,
  ratios,
  runningSums,
  type Snapshot,
  settleAxis,
  sumsIn,
  volumesOf,
  warnOfUnknownConstraints,
  weightsOf,
  wholeObjects,
} from "@simpipe/analysis";
import {
  add,
  atomsOf,
  BOLTZMANN_KCAL,
  boxVolume,
  chargesOf,
  cross,
  dot,
  G_PER_CM3_PER_AMU_PER_A3,
  indicesWhere,
  isAtom,
  kindOf,
  maskOf,
  mean,
  normalize,
  option,
  RunError,
  reciprocalVectors,
  scale,
  siteValuesOf,
  UsageError,
  unitOf,
  type ValuesOf,
  type Vec3,
  vectorAt,
  velocitiesOf,
  ZERO,
} from "@simpipe/core";
import type { OpenMdSettings } from "@simpipe/io";
import type { TableColumn } from "@simpipe/tables";
import { occupancyColumn, occupancyOf, overAllFrames, spreadAcross, zeroFilled } from "../openmd-tables.ts";
import { molecularMasses, profileTable, requireCharges, settleSlabs, slabOptions } from "../profiles.ts";

const group = "Flow and temperature";
/** 1 Å⁻³ in mol/L. */
const MOLAR_PER_INVERSE_A3 = 1660.5390404272;
const FREEDOM =
  "An object has 3 degrees of freedom, and one for each axis that it turns about, less those of the constraints that an .omd lists; the constraints of other programs are not known. Temperature includes the flow's energy, and is the mean over the frames in which the bin holds an object.";

/** A rigid body moves for those of its members that are selected with it. */
function moversOf(snapshot: Snapshot, selection: string): Int32Array {
  const { all } = snapshot;
  const selected = snapshot.select(selection);
  const bodies = maskOf(
    all.count,
    selected.filter((index) => !isAtom(all, index)).map((index) => all.object[index]),
  );
  return selected.filter((index) => !(kindOf(all, index).member && bodies[all.object[index]]));
}

/** A constraint takes half a degree of freedom from each of its ends. A massless site has none. */
function degreesOfFreedom({ all, header }: Snapshot, movers: Int32Array): Float64Array {
  const definitions = (header.settings as Partial<OpenMdSettings>).system?.metadata.molecules ?? [];
  const ofKinds = all.kinds.map((kind) => {
    if (kind.mass === 0) return 0;
    const constraints = definitions.find(({ name }) => name === kind.template?.name)?.constraints ?? [];
    const held = constraints.filter(({ members }) => members.includes(kind.indexInMolecule));
    return 3 + momentsOf(all, kind).filter((moment) => moment > 0).length - held.length / 2;
  });
  return Float64Array.from(movers, (index) => ofKinds[all.kind[index]]);
}

function motionOf(snapshot: Snapshot, selection: string, asker: string) {
  const movers = moversOf(snapshot, selection);
  const velocities = velocitiesOf(snapshot.all, snapshot.frame, movers);
  return {
    movers,
    velocities,
    masses: molecularMasses(snapshot, movers, asker),
    positions: snapshot.positions(movers),
  };
}
type Motion = ReturnType<typeof motionOf>;

/** T = 2K/(f k) and the density in g/cm³, for each bin. */
function stateIn(snapshot: Snapshot, { movers, masses }: Motion, bins: Bins, size: number) {
  if (!isMolecular(snapshot.header.units) || movers.some((index) => kindOf(snapshot.all, index).member)) {
    throw new RunError(
      "a temperature in K needs free atoms or whole rigid bodies, in amu, Å and fs",
      "Select those, or use --profile --quantity kinetic_energy.",
    );
  }
  const energies = sumsIn(bins.binOf, size, kineticEnergy.measure(snapshot, movers));
  const freedom = sumsIn(bins.binOf, size, degreesOfFreedom(snapshot, movers));
  return {
    temperature: ratios(energies, freedom, 2 / BOLTZMANN_KCAL),
    density: ratios(sumsIn(bins.binOf, size, masses), volumesOf(bins, size), G_PER_CM3_PER_AMU_PER_A3),
  };
}

/** Arrays for x, y and z, joined end to end, as columns. */
function componentColumns(prefix: string, unit: string, joined: Float64Array): TableColumn[] {
  const size = joined.length / 3;
  return [..."xyz"].map((axis, k) => ({
    name: prefix + axis,
    unit,
    values: joined.subarray(k * size, (k + 1) * size),
  }));
}

/** The weighted mean of each component in each bin, as `componentColumns` takes them. */
function meanVectors(binOf: Int32Array, size: number, vectors: Float64Array, weights: Float64Array): number[] {
  const totals = sumsIn(binOf, size, weights);
  return [0, 1, 2].flatMap((k) => [
    ...ratios(
      sumsIn(
        binOf,
        size,
        weights.map((weight, n) => weight * vectors[3 * n + k]),
      ),
      totals,
    ),
  ]);
}

export const slabFlow = defineAverage({
  name: "rnemdz",
  extension: ".rnemdZ",
  summary: "Temperature, velocity, density, concentrations and charge in slabs",
  group,
  definition: `For each slab: the temperature, the velocity of its centre of mass, g/cm³, the molarity of each selected atom type, and the charge if any atom has one. Where the dump stores them, also the mean electric field, the potential −∫E dz, and the charge velocity. ${FREEDOM}`,
  example: "water.ndjson --rnemdz --nbins 10",
  needs: "objects",
  openmdFiles: { "": zeroFilled },
  options: { sele1: common.sele1, ...slabOptions },
  settle(options, first) {
    const { all, frame } = first;
    warnOfUnknownConstraints(first, options.sele1);
    const atoms = atomsOf(all, first.select(options.sele1));
    const numbers = [...new Set(atoms.map((index) => kindOf(all, index).atomType))].sort((a, b) => a - b);
    const isCharged = chargesOf(
      all,
      frame,
      indicesWhere(all, () => true),
    ).some((value) => value !== 0);
    const has = {
      charge: isCharged,
      field: "electricField" in frame.columns,
      chargeVelocity: "chargeVelocity" in frame.columns,
    };
    return {
      ...settleSlabs(options, first),
      has,
      types: numbers.map((type) => ({ type, name: all.topology.atomTypes[type].name })),
    };
  },
  measure(snapshot, settings) {
    const { all, frame } = snapshot;
    const { nbins, types, has } = settings;
    const motion = motionOf(snapshot, settings.sele1, "--rnemdz");
    const atoms = atomsOf(all, motion.movers);
    const bins = binsOf(snapshot, motion.positions, settings);
    const ofAtoms = binsOf(snapshot, snapshot.positions(atoms), settings)?.binOf;
    if (!bins || !ofAtoms || atoms.length === 0) return undefined;
    const molarities = types.flatMap(({ type }) => {
      const counts = sumsIn(
        ofAtoms,
        nbins,
        atoms.map((index) => Number(kindOf(all, index).atomType === type)),
      );
      return [...ratios(counts, volumesOf(bins, nbins), MOLAR_PER_INVERSE_A3)];
    });
    const stored = (name: string): Float64Array => siteValuesOf(all, frame, name, atoms);
    return {
      ...stateIn(snapshot, motion, bins, nbins),
      velocity: meanVectors(bins.binOf, nbins, motion.velocities, motion.masses),
      molarities,
      field: has.field
        ? meanVectors(ofAtoms, nbins, stored("electricField"), new Float64Array(atoms.length).fill(1))
        : [],
      charges: sumsIn(ofAtoms, nbins, chargesOf(all, frame, atoms)),
      chargeVelocity: has.chargeVelocity ? sumsIn(ofAtoms, nbins, stored("chargeVelocity")) : [],
      extents: bins.extents,
    };
  },
  table(means, settings, trajectory) {
    const { nbins, along, types, has } = settings;
    const columns: TableColumn[] = [
      { name: "temperature", unit: "K", values: means.temperature },
      ...componentColumns("v", "Å/fs", means.velocity),
      { name: "density", unit: "g/cm³", values: means.density },
      ...types.map(({ name }, k) => ({
        name: `molarity_${name}`,
        unit: "mol/L",
        values: means.molarities.subarray(k * nbins, (k + 1) * nbins),
      })),
    ];
    if (has.field) {
      const field = componentColumns("field_", "kcal/mol/Å/e", means.field);
      const normal = field["xyz".indexOf(along)].values as Float64Array;
      const drops = normal.map((value) => (Number.isNaN(value) ? 0 : (-value * means.extents[0]) / nbins));
      const values = runningSums(drops).map((total, slab) => total - drops[slab] / 2);
      columns.push(...field, { name: "potential", unit: "kcal/mol/e", values });
    }
    if (has.charge) columns.push({ name: "charge", unit: "e", values: means.charges });
    if (has.chargeVelocity) columns.push({ name: "charge_velocity", unit: "e/fs", values: means.chargeVelocity });
    return profileTable("Temperature and flow in slabs", settings, means.extents, trajectory, ...columns);
  },
});

const shellFlowOptions = {
  sele1: common.sele1,
  comsele: option.selection("Shells lie around this selection's centre of mass [default: the origin]"),
  nrbins: common.nrbins,
  binWidth: option.length("The width of a shell of --rnemdr and --rnemdrt", { default: 1 }),
};

function settleFlowShells<O extends ValuesOf<typeof shellFlowOptions>>(options: O) {
  const { nrbins, binWidth, comsele } = options;
  return {
    ...options,
    along: "r",
    nbins: nrbins,
    length: nrbins * binWidth,
    given: { length: false },
    center: comsele,
  };
}

/** ω = I⁻¹ L for each bin, with I = Σ m (r² 1 − r ⊗ r) and L = Σ m r × v. NaN where the objects lie on one line through the centre. */
function angularVelocities(
  offsets: Float64Array,
  { masses, velocities }: Motion,
  binOf: Int32Array,
  size: number,
): Vec3[] {
  const inertias = Array.from({ length: size }, () => new Array<number>(9).fill(0));
  const momenta = new Array<Vec3>(size).fill(ZERO);
  binOf.forEach((bin, n) => {
    if (bin < 0) return;
    const r = vectorAt(offsets, n);
    momenta[bin] = add(momenta[bin], scale(cross(r, vectorAt(velocities, n)), masses[n]));
    for (let k = 0; k < 9; k++)
      inertias[bin][k] += masses[n] * ((k % 4 === 0 ? dot(r, r) : 0) - r[Math.floor(k / 3)] * r[k % 3]);
  });
  return inertias.map((inertia, bin): Vec3 => {
    if (!(boxVolume(inertia) > 1e-9 * (inertia[0] + inertia[4] + inertia[8]) ** 3))
      return [Number.NaN, Number.NaN, Number.NaN];
    const [a, b, c] = reciprocalVectors(inertia);
    return [dot(a, momenta[bin]), dot(b, momenta[bin]), dot(c, momenta[bin])];
  });
}

function shellMotion(snapshot: Snapshot, settings: Binning & { sele1: string }, asker: string) {
  const motion = motionOf(snapshot, settings.sele1, asker);
  const centre = centreOfShells(snapshot, settings.center);
  const bins = binsOf(snapshot, motion.positions, settings);
  if (!centre || !bins || motion.movers.length === 0) return undefined;
  return { motion, bins, offsets: offsetsFrom(snapshot, centre, motion.positions) };
}

export const shellFlow = defineAverage({
  name: "rnemdr",
  extension: ".rnemdR",
  summary: "Temperature, angular velocity and density in shells",
  group,
  definition: `For --nrbins shells of --binWidth: the temperature, the angular velocity I⁻¹L about the centre, and g/cm³. ${FREEDOM}`,
  example: "nanoparticle.ndjson --rnemdr --nrbins 6 --binWidth 2 --comsele all",
  needs: "objects",
  openmdFiles: { "": zeroFilled },
  options: shellFlowOptions,
  settle(options, first) {
    warnOfUnknownConstraints(first, options.sele1);
    return settleFlowShells(options);
  },
  measure(snapshot, settings) {
    const found = shellMotion(snapshot, settings, "--rnemdr");
    if (!found) return undefined;
    const spins = angularVelocities(found.offsets, found.motion, found.bins.binOf, settings.nbins);
    return {
      ...stateIn(snapshot, found.motion, found.bins, settings.nbins),
      spin: [0, 1, 2].flatMap((k) => spins.map((spin) => spin[k])),
    };
  },
  table: ({ temperature, spin, density }, settings, trajectory) =>
    profileTable(
      "Temperature and flow in shells",
      settings,
      [settings.length],
      trajectory,
      { name: "temperature", unit: "K", values: temperature },
      ...componentColumns("omega_", "1/fs", spin),
      { name: "density", unit: "g/cm³", values: density },
    ),
});

export const zonalFlow = defineAverage({
  name: "rnemdrt",
  extension: ".rnemdRTheta",
  summary: "Angular velocity about an axis, by shell and latitude",
  group,
  definition:
    "The part along --axis of the angular velocity I⁻¹L, for --nrbins shells of --binWidth and --nanglebins bins of the cosine from that axis.",
  example: "nanoparticle.ndjson --rnemdrt --nrbins 4 --binWidth 3 --nanglebins 3 --comsele all",
  needs: "objects",
  openmdFiles: { "": (table) => spreadAcross(table, "omega", false) },
  options: { ...shellFlowOptions, nanglebins: common.nanglebins, axis: axisOption },
  settle: (options, first) => ({
    ...settleFlowShells(options),
    axis: settleAxis(options.axis, first),
    zones: cosineAxis("cos_theta", "cos θ", options.nanglebins),
  }),
  measure(snapshot, settings) {
    const found = shellMotion(snapshot, settings, "--rnemdrt");
    if (!found) return undefined;
    const k = "xyz".indexOf(settings.axis);
    const zones = binsOfValues(
      mapVectors(found.offsets, (r) => normalize(r)[k]),
      settings.zones,
    );
    const binOf = crossedBins(found.bins.binOf, zones, settings.nanglebins);
    const size = emptyHistogram(settings.nbins, settings.nanglebins).length;
    return { omega: angularVelocities(found.offsets, found.motion, binOf, size).map((spin) => spin[k]) };
  },
  table: ({ omega }, settings, { units }) => ({
    title: "Angular velocity",
    axes: 2,
    columns: [
      ...axisColumns(...binnedAxes(settings, [settings.length], units.length), settings.zones),
      { name: "omega", label: "ω", unit: units.time && `1/${units.time}`, values: omega },
    ],
  }),
});

export const velocityMap = defineAverage({
  name: "velocityZ",
  extension: ".VelocityZ",
  summary: "Mean velocity through a plane, in columns",
  group,
  definition:
    "The mean velocity along the third axis, in bins along --privilegedAxis2 and --axis, averaged over the frames in which a bin holds an object. OpenMD's file has that times `occupied`, the share of those frames.",
  example: "water.ndjson --velocityZ --nbins 6",
  needs: "objects",
  openmdFiles: { "": (table) => spreadAcross(overAllFrames(table), "velocity", true) },
  options: {
    sele1: common.sele1,
    ...axisBinOptions,
    axis: axisOption,
    privilegedAxis2: option.choice("The second axis of --velocityZ", ["x", "y", "z"], { default: "x" }),
  },
  settle(options, first) {
    const axis = settleAxis(options.axis, first);
    if (axis === options.privilegedAxis2)
      throw new UsageError(`both axes of --velocityZ are ${axis}`, "Give another --privilegedAxis2.");
    return { sele1: options.sele1, ...binningAlong(options.privilegedAxis2 + axis, options) };
  },
  measure(snapshot, settings) {
    const movers = moversOf(snapshot, settings.sele1);
    const bins = binsOf(snapshot, snapshot.positions(movers), settings);
    if (!bins || movers.length === 0) return undefined;
    const third = [..."xyz"].findIndex((axis) => !settings.along.includes(axis));
    const speeds = mapVectors(velocitiesOf(snapshot.all, snapshot.frame, movers), (v) => v[third]);
    const [rows, columns] = binCounts(settings);
    const velocity = meansIn(bins.binOf, rows * columns, speeds);
    return { velocity, occupied: occupancyOf(velocity), extents: bins.extents };
  },
  table: ({ velocity, occupied, extents }, settings, trajectory) =>
    profileTable(
      "Velocity through a plane",
      settings,
      extents,
      trajectory,
      {
        name: "velocity",
        unit: unitOf(trajectory.units, "velocity"),
        values: velocity,
      },
      occupancyColumn(occupied),
    ),
});

export const currentDensity = defineAverage({
  name: "current_density",
  aliases: ["J"],
  extension: ".Jc",
  summary: "Electric current density along an axis, in slabs",
  group,
  definition:
    "Σ q (v − V) per volume along --axis, over the selected atoms in each slab, where V is the velocity of the system's centre of mass.",
  example: "salt-water.ndjson --current_density --sele1 'Na+ or Cl-' --nbins 10",
  needs: "objects",
  options: { sele1: common.sele1, ...slabOptions },
  settle: (options, first) => settleSlabs(options, first),
  measure(snapshot, settings) {
    const { all, frame } = snapshot;
    const atoms = atomsOf(all, snapshot.select(settings.sele1));
    const bins = binsOf(snapshot, snapshot.positions(atoms), settings);
    if (!bins) return undefined;
    const k = "xyz".indexOf(settings.along);
    const system = wholeObjects(all);
    const drift = centreOf(velocitiesOf(all, frame, system), weightsOf(snapshot, system))[k];
    const velocities = velocitiesOf(all, frame, atoms);
    const currents = requireCharges(snapshot, atoms, "--current_density").map(
      (q, n) => q * (velocities[3 * n + k] - drift),
    );
    return {
      current: ratios(sumsIn(bins.binOf, settings.nbins, currents), volumesOf(bins, settings.nbins)),
      extents: bins.extents,
    };
  },
  table({ current, extents }, settings, trajectory) {
    const { charge, length, time } = trajectory.units;
    const column = {
      name: "current_density",
      label: "current density",
      unit: charge && length && time && `${charge}/${length}²/${time}`,
      values: current,
    };
    return {
      ...profileTable("Current density", settings, extents, trajectory, column),
      notes: { "mean current density": mean(current) },
    };
  },
});
