// The model's keywords. Those that GraphNet has keep their names there.
import { option, parseOption, warn } from "@simpipe/core";
import { type Assignment, type ResolvedSettings, resolveSettings } from "../../settings.ts";
import { crackSetting } from "./specimen/crack-setting.ts";

const LENGTH = { unit: "µm", bounds: { positive: true } };
const FRACTION = { bounds: { min: 0, max: 1 } };
const COUNT = { bounds: { whole: true, min: 0, max: 1_000_000 } };

/** These make the specimen, so a continued run cannot change them. */
export const SPECIMEN_SETTINGS = {
  mesh: option.text("Gmsh file; without one, a rectangle is generated"),
  nodes: option.text("In place of a mesh: a list of id x y"),
  edges: option.text("With nodes: a list of id id, or of id id contour"),
  mesh_elements: option.choice("Elements of a generated mesh", ["triangles", "quadrangles"], { default: "triangles" }),
  mesh_spacing: option.number("Distance between the nodes of a generated mesh", { ...LENGTH, default: 6.5 }),
  mesh_disorder: option.number("Largest random shift of a generated node, in spacings", {
    bounds: { min: 0, max: 0.45 },
    default: 0.3,
  }),
  MAXBOUND_X: option.number("Width; that of the mesh, or 500 for a generated one", LENGTH),
  MAXBOUND_Y: option.number("Height; that of the mesh, or 100 for a generated one", LENGTH),
  grip_depth: option.number("Nodes this near the top or the bottom are clamped", { unit: "µm", bounds: { min: 0 } }),
  seed: option.number("Seed of every random choice", { bounds: { whole: true, min: 0 }, default: 1 }),
  L_MEAN: option.number("Mean contour length before weight scaling", { ...LENGTH, default: 120 }),
  L_STD: option.number("Its standard deviation", { unit: "µm", bounds: { min: 0 }, default: 12 }),
  weight_goal: option.number("Nominal total contour length; 0 for no scaling", {
    unit: "µm",
    bounds: { min: 0 },
    default: 600_000,
  }),
  SACBONDS: option.switch("Sacrificial bonds with hidden length"),
  IMPLEMENT_PBC: option.switch("Periodic links between the sides"),
  dely_allowed: option.number("Side nodes whose heights differ by less are linked", { ...LENGTH, default: 15 }),
  pbc_gap: option.number("Gap that periodic links span, in widths", { bounds: { min: 0 }, default: 0.1 }),
  CRACKED: option.switch("Cut a notch from the right side to the middle"),
  crack: crackSetting,
  random_cracks: option.number("Number of random elliptical cracks", {
    bounds: { ...COUNT.bounds, max: 10_000 },
    default: 0,
  }),
  PROB_REMOVAL: option.number("Chance that a link inside a crack is removed", { ...FRACTION, default: 1 }),
  long_range_y: option.number("Number of vertical long-range links", {
    bounds: { ...COUNT.bounds, max: 10_000 },
    default: 0,
  }),
  long_range_random: option.number("Number of random long-range links", { ...COUNT, default: 0 }),
  prestretch: option.number("Stretch of long-range links before weight scaling", {
    bounds: { min: 0.01, max: 0.99 },
    default: 0.25,
  }),
  DIM: option.number("Dimensions", { bounds: { min: 2, max: 2 }, default: 2 }),
};

/** GraphNet's settings that have no bearing on the result. */
const IDLE_SETTINGS = {
  FLDR_STRING: option.text("Name the dump with -o."),
  PAD_X: option.text("It is not part of the model."),
  PAD_Y: option.text("It is not part of the model."),
};

export const SETTINGS = {
  ...SPECIMEN_SETTINGS,
  ...IDLE_SETTINGS,
  TIME_STEP: option.number("Length of a load step", { unit: "s", bounds: { positive: true }, default: 0.001 }),
  SIM_TIME: option.number("Longest time to run", { unit: "s", bounds: { min: 0 }, default: 40 }),
  vel_x: option.number("Sideways velocity of the top plate", { unit: "µm/s", default: 0 }),
  vel_y: option.number("Upward velocity of the top plate", { unit: "µm/s", default: 100 }),
  kB: option.number("Boltzmann's constant", { unit: "pN µm/K", bounds: { positive: true }, default: 1.38064852e-5 }),
  T: option.number("Temperature", { unit: "K", bounds: { positive: true }, default: 300 }),
  b_poly: option.number("Persistence length", { ...LENGTH, default: 0.1 }),
  RATE_DAMAGE: option.boolean("Kinetic damage, or else a threshold of stretch", { default: true }),
  ae: option.number("Rate of chain scission at zero force", { unit: "1/s", bounds: { min: 0 }, default: 0.1 }),
  delxe: option.number("Activation length of chain scission", { unit: "µm", bounds: { min: 0 }, default: 0.005 }),
  af: option.number("Rate at which a sacrificial bond opens at zero force", {
    unit: "1/s",
    bounds: { min: 0 },
    default: 0.3,
  }),
  delxf: option.number("Activation length of a sacrificial bond", { unit: "µm", bounds: { min: 0 }, default: 0.25 }),
  relaxation: option.choice("How the free nodes move in a step", ["implicit", "quasi-dynamic", "rmsprop"], {
    default: "implicit",
  }),
  C: option.number("Damping; the drag on a node is C / max_iter", {
    unit: "pN s/µm",
    bounds: { positive: true },
    default: 0.001,
  }),
  max_iter: option.number("Sweeps in a step", { bounds: { whole: true, min: 1, max: 1e9 }, default: 800 }),
  eta: option.number("RMSProp's rate", { ...LENGTH, default: 0.1 }),
  alpha: option.number("RMSProp's memory", { bounds: { min: 0, max: 0.999999 }, default: 0.9 }),
  TOL: option.number("Relative boundary tolerance; RMSProp's tolerance and regulariser", {
    bounds: { positive: true },
    default: 1e-6,
  }),
  stop_links: option.number("Stop below this fraction of the links ever made", { ...FRACTION, default: 0.05 }),
  stop_force: option.number("Stop at this fraction of the first plate force; 0 for never", {
    ...FRACTION,
    default: 0.1,
  }),
  stop_severed: option.boolean("Stop when no path of links joins the plates", { default: true }),
  frame_interval: option.number("Steps between frames", { bounds: { whole: true, min: 1 }, default: 100 }),
};

export type Resolved = ResolvedSettings<typeof SETTINGS>;
export type Settings = Resolved["values"];

/** Later assignments win, except that each `crack` adds to those before it, and `crack = none` clears them. */
export function resolveNetworkSettings(assignments: readonly Assignment[]): Resolved {
  const { values, places } = resolveSettings(SETTINGS, assignments);
  const cracks = assignments
    .filter(({ key }) => key.toLowerCase() === "crack")
    .map(({ key, text, place }) => parseOption(crackSetting, text, key, place));
  const crack = cracks.slice(cracks.findLastIndex((listed) => listed.length === 0) + 1).flat();
  for (const [key, { describe }] of Object.entries(IDLE_SETTINGS)) {
    if (Object.hasOwn(places, key)) warn(`${key} has no effect. ${describe}`);
  }
  return { values: { ...values, crack, FLDR_STRING: undefined, PAD_X: undefined, PAD_Y: undefined }, places };
}
