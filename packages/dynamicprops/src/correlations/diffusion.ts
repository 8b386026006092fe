// Displacements and velocities of single objects.
import { axisOption, settleAxis } from "@simpipe/analysis";
import { dot, norm, normalize, quaternionAt, rotate, sum, vectorAt, velocitiesOf } from "@simpipe/core";
import { type Curves, declareCorrelation } from "../correlation.ts";
import { einsteinDiffusion, FIT_OPTIONS, greenKuboDiffusion } from "../diffusion.ts";
import { type Heading, lagTable } from "../lag-table.ts";
import { AXES_OPTIONS, PATH_OPTIONS, placesOf, VELOCITY_OPTIONS } from "../motion/options.ts";
import { quaternions } from "../observables/bodies.ts";
import { eachOf, joined } from "../observables/compose.ts";
import { motionOf, paths, pathsFromCentre, settleVelocities, velocities } from "../observables/motion.ts";
import { SLAB_OPTIONS, settleSlabs, slabAxis, slabBins } from "../observables/slabs.ts";
import { binsAcross, blocksAcross } from "../openmd-files.ts";
import { change, dotProduct, squaredChange, vectorFrom } from "../products.ts";
import type { Channel, Observable, Recipe } from "../recipe.ts";
import { squaredUnit, velocityUnit } from "../units.ts";

const group = "Diffusion";
const XYZ = ["x", "y", "z"];

/** A change over no time is exactly 0. */
const fromZero: Recipe["reduce"] = (means, { time }) => means.map((mean) => (time > 0 ? mean : Math.abs(0 * mean)));

function squaredLengths({ units }: Curves, names: readonly string[]): Heading[] {
  return names.map((name) => ({ name, unit: squaredUnit(units.length) }));
}

function velocityTable(title: string, name: string, label: string): (curves: Curves) => ReturnType<typeof lagTable> {
  return (curves) => lagTable(title, curves, [{ name, label, unit: squaredUnit(velocityUnit(curves.units)) }]);
}

export const rcorr = declareCorrelation({
  name: "rcorr",
  aliases: ["r"],
  summary: "Mean square displacement, and the diffusion constant from its slope",
  group,
  definition: "⟨|r(t) − r(0)|²⟩, and Einstein's diffusion constant from its slope.",
  example: "argon.ndjson --rcorr",
  options: { ...AXES_OPTIONS, ...PATH_OPTIONS, ...FIT_OPTIONS },
  tableOptions: Object.keys(FIT_OPTIONS),
  recipe: (settings) => ({
    ...motionOf(paths, settings),
    product: { channels: [squaredChange(placesOf(settings.axes))], relative: 3 },
  }),
  table: (curves) =>
    lagTable("Mean square displacement", curves, [
      { name: "msd", label: "⟨|r(t) − r(0)|²⟩", unit: squaredUnit(curves.units.length) },
    ]),
  results: einsteinDiffusion,
});

export const vcorr = declareCorrelation({
  name: "vcorr",
  aliases: ["v"],
  summary: "Velocity autocorrelation, and the diffusion constant from its integral",
  group,
  definition: "⟨v(0)·v(t)⟩, not normalised, and Green and Kubo's diffusion constant from its integral.",
  example: "argon.ndjson --vcorr",
  options: { ...AXES_OPTIONS, ...VELOCITY_OPTIONS, ...FIT_OPTIONS },
  tableOptions: Object.keys(FIT_OPTIONS),
  settle: settleVelocities,
  recipe: (settings) => ({
    ...motionOf(velocities(settings.areSteps), settings),
    product: { channels: [dotProduct(placesOf(settings.axes))] },
  }),
  table: velocityTable("Velocity autocorrelation", "vcorr", "⟨v(0)·v(t)⟩"),
  results: greenKuboDiffusion,
});

export const vcorrZ = declareCorrelation({
  name: "vcorrZ",
  extension: ".vcorrz",
  summary: "Autocorrelation of the velocity along --axis",
  group,
  definition: "⟨v(0) v(t)⟩ of one component of the velocity, that along --axis.",
  example: "argon.ndjson --vcorrZ",
  options: { axis: axisOption, ...VELOCITY_OPTIONS },
  settle: (options, first) => ({ ...settleVelocities(options, first), axis: settleAxis(options.axis, first) }),
  recipe: (settings) => ({
    ...motionOf(velocities(settings.areSteps), settings),
    product: { channels: [dotProduct(placesOf(settings.axis))] },
  }),
  table: velocityTable("Autocorrelation of one component of the velocity", "vcorr", "⟨v(0) v(t)⟩"),
});

const MSD_PARTS = ["msd", "msd_x", "msd_y", "msd_z"];

export const rcorrZ = declareCorrelation({
  name: "rcorrZ",
  summary: "Mean square displacement in each slab",
  group,
  definition:
    "⟨|r(t) − r(0)|²⟩ and its three parts, over the objects that are in the same one of --nzbins slabs at both times.",
  example: "argon.ndjson --rcorrZ --nzbins 4",
  options: { ...SLAB_OPTIONS, ...PATH_OPTIONS },
  settle: settleSlabs,
  recipe(settings) {
    const motion = motionOf(paths, settings);
    return {
      ...motion,
      product: { channels: vectorFrom(0).map((place) => squaredChange([place])), relative: 3 },
      bins: { ...slabBins(settings, motion.subjects), holdAtEnd: true },
      reduce: (parts) => [sum(parts), ...parts],
    };
  },
  table(curves, settings) {
    const headings = squaredLengths(curves, MSD_PARTS);
    return lagTable("Mean square displacement in slabs", curves, headings, slabAxis(settings, curves));
  },
  openmdFiles: { "": (table) => blocksAcross(table, MSD_PARTS) },
});

const MEAN_CHANGE = { product: { channels: vectorFrom(0).map(change), relative: 3 }, reduce: fromZero };
const CHANGES = XYZ.map((axis) => `d${axis}`);

function changes({ units }: Curves): Heading[] {
  return CHANGES.map((name, axis) => ({ name, label: `⟨Δ${XYZ[axis]}⟩`, unit: units.length }));
}

export const disp = declareCorrelation({
  name: "disp",
  summary: "Mean displacement",
  group,
  definition: "⟨r(t) − r(0)⟩, whose slope is the velocity of a drift.",
  example: "argon.ndjson --disp",
  options: PATH_OPTIONS,
  recipe: (settings) => ({ ...motionOf(paths, settings), ...MEAN_CHANGE }),
  table: (curves) => lagTable("Mean displacement", curves, changes(curves)),
});

export const meandisp = {
  ...disp,
  name: "meandisp",
  summary: "The same as --disp",
  example: "argon.ndjson --meandisp",
};

export const dispZ = declareCorrelation({
  name: "dispZ",
  summary: "Mean displacement in each slab",
  group,
  definition: "⟨r(t) − r(0)⟩ over the objects that are in the same one of --nzbins slabs at both times.",
  example: "argon.ndjson --dispZ --nzbins 4",
  options: { ...SLAB_OPTIONS, ...PATH_OPTIONS },
  settle: settleSlabs,
  recipe(settings) {
    const motion = motionOf(paths, settings);
    return { ...motion, ...MEAN_CHANGE, bins: { ...slabBins(settings, motion.subjects), holdAtEnd: true } };
  },
  table: (curves, settings) =>
    lagTable("Mean displacement in slabs", curves, changes(curves), slabAxis(settings, curves)),
  openmdFiles: { "": (table) => binsAcross(table, CHANGES) },
});

/** (û·(r′ − r))² = Σ ûᵢûⱼ r′ᵢr′ⱼ − 2 (û·r) û·r′ + (û·r)², for a position and then a quaternion. */
const ALONG_BODY_Z: Channel = {
  features: 10,
  earlier(values, out) {
    const u = rotate(quaternionAt(values.subarray(3), 0), [0, 0, 1]);
    const [x, y, z] = u;
    const along = dot(u, vectorAt(values, 0));
    out.set([x * x, y * y, z * z, 2 * x * y, 2 * x * z, 2 * y * z, -2 * along * x, -2 * along * y, -2 * along * z]);
    out[9] = along ** 2;
  },
  later: ([x, y, z], out) => out.set([x * x, y * y, z * z, x * y, x * z, y * z, x, y, z, 1]),
};

export const drcorr = declareCorrelation({
  name: "drcorr",
  summary: "Mean square displacement along and across the body's z axis",
  group,
  definition: "⟨|r(t) − r(0)|²⟩, and its parts along and across the direction that the body's z axis has at time 0.",
  example: "water.ndjson --drcorr --sele1 SPCE_RB_0",
  options: { unwrap: PATH_OPTIONS.unwrap, "remove-drift": PATH_OPTIONS["remove-drift"] },
  recipe: () => ({
    observable: joined(paths, quaternions),
    product: { channels: [squaredChange(vectorFrom(0)), ALONG_BODY_Z], relative: 3 },
    reduce: ([whole, along], lag) => fromZero([whole, along, whole - along], lag),
  }),
  table: (curves) =>
    lagTable("Directional displacement", curves, squaredLengths(curves, ["msd", "parallel", "perpendicular"])),
});

const RADIAL = { group: "About the centre of mass", options: { unwrap: PATH_OPTIONS.unwrap } };

const radii: Observable = {
  ...pathsFromCentre,
  width: 1,
  values(snapshot, indices) {
    const offsets = pathsFromCentre.values(snapshot, indices);
    return Float64Array.from(indices, (_, n) => norm(vectorAt(offsets, n)));
  },
};

/** An object at the very centre has no direction from it. */
const outwards: Observable = {
  ...pathsFromCentre,
  mayBeMissing: true,
  values(snapshot, indices) {
    const offsets = pathsFromCentre.values(snapshot, indices);
    return eachOf(indices, 3, (_, n) => normalize(vectorAt(offsets, n)));
  },
};

const radialVelocities: Observable = {
  ...outwards,
  width: 1,
  values(snapshot, indices) {
    const directions = outwards.values(snapshot, indices);
    const velocity = velocitiesOf(snapshot.all, snapshot.frame, indices);
    return Float64Array.from(indices, (_, n) => dot(vectorAt(directions, n), vectorAt(velocity, n)));
  },
};

export const radialRcorr = declareCorrelation({
  ...RADIAL,
  name: "r_rcorr",
  summary: "Mean square change of the distance from the centre of mass",
  definition: "⟨(R(t) − R(0))²⟩, where R is the distance from the whole system's centre of mass.",
  example: "nanoparticle.ndjson --r_rcorr",
  recipe: () => ({ observable: radii, product: { channels: [squaredChange([0])], relative: 1 } }),
  table: (curves) => lagTable("Radial mean square displacement", curves, squaredLengths(curves, ["msd"])),
});

export const thetacorr = declareCorrelation({
  ...RADIAL,
  name: "thetacorr",
  extension: ".tcorr",
  summary: "Autocorrelation of the direction from the centre of mass",
  definition: "⟨cos θ⟩, where θ lies between the directions from the whole system's centre of mass at the two times.",
  example: "nanoparticle.ndjson --thetacorr",
  recipe: () => ({ observable: outwards, product: { channels: [dotProduct(vectorFrom(0))] } }),
  table: (curves) => lagTable("Angular displacement", curves, [{ name: "cos_theta", label: "⟨cos θ⟩" }]),
});

export const vcorrR = declareCorrelation({
  ...RADIAL,
  name: "vcorrR",
  extension: ".vcorrr",
  summary: "Autocorrelation of the radial velocity",
  definition: "⟨v(0) v(t)⟩ of the velocity's component away from the whole system's centre of mass.",
  example: "nanoparticle.ndjson --vcorrR",
  recipe: () => ({ observable: radialVelocities, product: { channels: [dotProduct([0])] } }),
  table: velocityTable("Autocorrelation of the radial velocity", "vcorr", "⟨v(0) v(t)⟩"),
});
