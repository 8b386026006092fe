// The model's keywords. Those that GraphNet has keep their names there.
import { InputError, quote, warn } from "@simpipe/core";
import {
  type Assignment,
  choiceSetting,
  flagSetting,
  numberSetting,
  type ResolvedSettings,
  resolveSettings,
  textSetting,
} from "../../settings.ts";
import { RELAXATIONS } from "./relaxation/index.ts";
import { crackSetting } from "./specimen/cracks.ts";

const LENGTH = { unit: "µm", positive: true };
const FRACTION = { min: 0, max: 1 };
const COUNT = { whole: true, min: 0, max: 1_000_000 };

/** These make the specimen, so a continued run cannot change them. */
export const SPECIMEN_SETTINGS = {
  mesh: textSetting("Gmsh file; without one, a rectangle is generated", undefined),
  mesh_elements: choiceSetting("Elements of a generated mesh", "triangles", ["triangles", "quadrangles"]),
  mesh_spacing: numberSetting("Distance between the nodes of a generated mesh", 6.5, LENGTH),
  mesh_disorder: numberSetting("Largest random shift of a generated node, in spacings", 0.3, { min: 0, max: 0.45 }),
  MAXBOUND_X: numberSetting("Width; that of the mesh, or 500 for a generated one", undefined, LENGTH),
  MAXBOUND_Y: numberSetting("Height; that of the mesh, or 100 for a generated one", undefined, LENGTH),
  grip_depth: numberSetting("Nodes this near the top or the bottom are clamped", undefined, { unit: "µm", min: 0 }),
  seed: numberSetting("Seed of every random choice", 1, { whole: true, min: 0 }),
  L_MEAN: numberSetting("Mean contour length before weight scaling", 120, LENGTH),
  L_STD: numberSetting("Its standard deviation", 12, { unit: "µm", min: 0 }),
  weight_goal: numberSetting("Nominal total contour length; 0 for no scaling", 600_000, { unit: "µm", min: 0 }),
  SACBONDS: flagSetting("Sacrificial bonds with hidden length", false),
  IMPLEMENT_PBC: flagSetting("Periodic links between the sides", false),
  dely_allowed: numberSetting("Side nodes whose heights differ by less are linked", 15, LENGTH),
  pbc_gap: numberSetting("Gap that periodic links span, in widths", 0.1, { min: 0 }),
  CRACKED: flagSetting("Cut a notch from the right side to the middle", false),
  crack: crackSetting,
  random_cracks: numberSetting("Number of random elliptical cracks", 0, { ...COUNT, max: 10_000 }),
  PROB_REMOVAL: numberSetting("Chance that a link inside a crack is removed", 1, FRACTION),
  long_range_y: numberSetting("Number of vertical long-range links", 0, { ...COUNT, max: 10_000 }),
  long_range_random: numberSetting("Number of random long-range links", 0, COUNT),
  prestretch: numberSetting("Stretch of long-range links before weight scaling", 0.25, { min: 0.01, max: 0.99 }),
  DIM: numberSetting("Dimensions", 2, { min: 2, max: 2 }),
};

/** GraphNet's settings that have no bearing on the result. */
const IDLE_SETTINGS = {
  FLDR_STRING: textSetting("Name the dump with -o.", undefined),
  PAD_X: textSetting("It is not part of the model.", undefined),
  PAD_Y: textSetting("It is not part of the model.", undefined),
};

export const SETTINGS = {
  ...SPECIMEN_SETTINGS,
  ...IDLE_SETTINGS,
  TIME_STEP: numberSetting("Length of a load step", 0.001, { unit: "s", positive: true }),
  SIM_TIME: numberSetting("Longest time to run", 40, { unit: "s", min: 0 }),
  vel_x: numberSetting("Sideways velocity of the top plate", 0, { unit: "µm/s" }),
  vel_y: numberSetting("Upward velocity of the top plate", 100, { unit: "µm/s" }),
  kB: numberSetting("Boltzmann's constant", 1.38064852e-5, { unit: "pN µm/K", positive: true }),
  T: numberSetting("Temperature", 300, { unit: "K", positive: true }),
  b_poly: numberSetting("Persistence length", 0.1, LENGTH),
  RATE_DAMAGE: flagSetting("Kinetic damage, or else a threshold of stretch", true),
  ae: numberSetting("Rate of chain scission at zero force", 0.1, { unit: "1/s", min: 0 }),
  delxe: numberSetting("Activation length of chain scission", 0.005, { unit: "µm", min: 0 }),
  af: numberSetting("Rate at which a sacrificial bond opens at zero force", 0.3, { unit: "1/s", min: 0 }),
  delxf: numberSetting("Activation length of a sacrificial bond", 0.25, { unit: "µm", min: 0 }),
  relaxation: choiceSetting("How the free nodes move in a step", "implicit", Object.keys(RELAXATIONS)),
  C: numberSetting("Damping; the drag on a node is C / max_iter", 0.001, { unit: "pN s/µm", positive: true }),
  max_iter: numberSetting("Sweeps in a step", 800, { whole: true, min: 1, max: 1e9 }),
  eta: numberSetting("RMSProp's rate", 0.1, LENGTH),
  alpha: numberSetting("RMSProp's memory", 0.9, { min: 0, max: 0.999999 }),
  TOL: numberSetting("Relative boundary tolerance; RMSProp's tolerance and regulariser", 1e-6, { positive: true }),
  stop_links: numberSetting("Stop below this fraction of the links ever made", 0.05, FRACTION),
  stop_force: numberSetting("Stop at this fraction of the first plate force; 0 for never", 0.1, FRACTION),
  stop_severed: flagSetting("Stop when no path of links joins the plates", true),
  frame_interval: numberSetting("Steps between frames", 100, { whole: true, min: 1 }),
};

export type Resolved = ResolvedSettings<typeof SETTINGS>;
export type Settings = Resolved["values"];

/** Later assignments win, except that each `crack` adds to those before it, and `crack = none` clears them. */
export function resolveNetworkSettings(assignments: readonly Assignment[]): Resolved {
  const { values, places } = resolveSettings(SETTINGS, assignments);
  const cracks = assignments.filter(({ key }) => key.toLowerCase() === "crack").map(crackSetting.parse);
  const crack = cracks.slice(cracks.findLastIndex((listed) => listed.length === 0) + 1).flat();
  for (const [key, { summary }] of Object.entries(IDLE_SETTINGS)) {
    if (Object.hasOwn(places, key)) warn(`${key} has no effect. ${summary}`);
  }
  return { values: { ...values, crack, FLDR_STRING: undefined, PAD_X: undefined, PAD_Y: undefined }, places };
}

/** The text after a key, without its quotes, a comment or a closing semicolon. */
function valueText(rest: string): string {
  const [, quoted] = /^"([^"]*)"\s*(?:$|;|#|\/\/)/.exec(rest) ?? [];
  return (
    quoted ??
    rest
      .split(/#|(?:^|[\s;])\/\//, 1)[0]
      .trim()
      .replace(/;$/, "")
  );
}

/** Lines of `key = value`, or of `#define key value` as in GraphNet's header. `#` and `//` start comments. */
export function parseSettingsFile(text: string, file: string): Assignment[] {
  return text.split("\n").flatMap((raw, index) => {
    const line = raw.trim();
    if (line === "" || /^(#(?!define\s)|\/\/)/i.test(line)) return [];
    const place = { file, line: index + 1 };
    const [head = "", defined, key = defined] = /^(?:#define\s+(\w+)\s|(\w+)\s*=)/i.exec(line) ?? [];
    if (!key) throw new InputError(place, `${quote(line)} is not a setting`, "Write key = value, or start it with #.");
    return [{ key, text: valueText(line.slice(head.length).trim()), place }];
  });
}
