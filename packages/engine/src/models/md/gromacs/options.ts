// The options of an .mdp that have an effect, with GROMACS's defaults and in its units.
import { type Option, option, parseNumber } from "@simpipe/core";

const COUNT = { bounds: { whole: true, min: 0 } } as const;
const SIGNED = { bounds: { whole: true } } as const;
const LENGTH = { unit: "nm", bounds: { positive: true } } as const;
const MODIFIERS = ["Potential-shift", "Potential-shift-Verlet", "None"] as const;

function words(describe: string): Option<readonly string[]> {
  return { kind: "text", describe, default: [], parse: (text) => text.split(/\s+/).filter(Boolean) };
}

function numbers(describe: string, unit?: string): Option<readonly number[]> {
  const parse = (text: string, name: string, place = { file: name }): number[] =>
    text.split(/\s+/).map((word) => parseNumber(word, place, name));
  return { kind: "text", describe, unit, default: [], parse };
}

export const MDP_OPTIONS = {
  include: words("Folders of included files, each as -IFOLDER"),
  define: words("Macros, each as -DNAME or -DNAME=VALUE"),

  integrator: option.choice("Dynamics or a minimizer", ["md", "md-vv", "md-vv-avek", "sd", "steep", "cg", "l-bfgs"], {
    default: "md",
  }),
  tinit: option.number("The time of step 0", { unit: "ps", default: 0 }),
  dt: option.number("The time step", { unit: "ps", bounds: { positive: true }, default: 0.001 }),
  nsteps: option.number("How many steps or iterations; -1 is no end", { bounds: { whole: true, min: -1 }, default: 0 }),
  "init-step": option.number("The step whose time the run starts at", { ...COUNT, default: 0 }),
  "mass-repartition-factor": option.number("Of the lightest atoms' mass", { bounds: { min: 1 }, default: 1 }),
  "comm-mode": option.choice("Whether the drift is removed", ["Linear", "None"], { default: "Linear" }),
  nstcomm: option.number("Steps between removals of the drift", { ...COUNT, default: 100 }),
  "comm-grps": words("Groups whose drift is removed apart"),
  "ld-seed": option.number("Of the baths' random numbers", { ...SIGNED, default: -1 }),
  emtol: option.number("Minimize until no force is larger", { unit: "kJ/(mol nm)", bounds: { min: 0 }, default: 10 }),
  emstep: option.number("The first move of a minimization", { ...LENGTH, default: 0.01 }),

  nstxout: option.number("Steps between positions", { ...COUNT, default: 0 }),
  nstvout: option.number("Steps between velocities", { ...COUNT, default: 0 }),
  nstfout: option.number("Steps between forces", { ...COUNT, default: 0 }),
  "nstxout-compressed": option.number("Steps between positions", { ...COUNT, default: 0, aliases: ["nstxtcout"] }),
  nstenergy: option.number("Steps between rows of energies", { ...COUNT, default: 1000 }),

  pbc: option.choice("Whether the box repeats", ["xyz", "no"], { default: "xyz" }),
  "verlet-buffer-tolerance": option.number("The drift for each atom that missed pairs may cause; −1 misses none", {
    unit: "kJ/(mol ps)",
    default: -1,
  }),
  coulombtype: option.choice(
    "Electrostatics",
    ["Cut-off", "Reaction-Field", "Reaction-Field-zero", "PME", "P3M-AD", "Ewald"],
    { default: "Cut-off" },
  ),
  "coulomb-modifier": option.choice("How it ends", MODIFIERS, { default: "Potential-shift" }),
  rcoulomb: option.number("Its cutoff", { ...LENGTH, default: 1 }),
  "epsilon-r": option.number("The permittivity; 0 is infinite", { bounds: { min: 0 }, default: 1 }),
  "epsilon-rf": option.number("That beyond the cutoff; 0 is infinite", { bounds: { min: 0 }, default: 0 }),
  "ewald-rtol": option.number("The share of Coulomb's law at the cutoff", {
    bounds: { min: 1e-9, max: 1e-3 },
    default: 1e-5,
  }),
  "ewald-geometry": option.choice("3dc corrects for a slab", ["3d", "3dc"], { default: "3d" }),
  vdwtype: option.choice("Switch and Shift are old names of the modifiers", ["Cut-off", "Switch", "Shift"], {
    default: "Cut-off",
  }),
  "vdw-modifier": option.choice("How Lennard-Jones ends", [...MODIFIERS, "Potential-switch", "Force-switch"], {
    default: "Potential-shift",
  }),
  "rvdw-switch": option.number("Where its switch starts", { unit: "nm", bounds: { min: 0 }, default: 0 }),
  rvdw: option.number("Its cutoff", { ...LENGTH, default: 1 }),
  DispCorr: option.choice("The dispersion tail", ["no", "Ener", "EnerPres", "AllEner", "AllEnerPres"], {
    default: "no",
  }),

  tcoupl: option.choice("The thermostat", ["no", "v-rescale", "nose-hoover", "berendsen", "yes"], { default: "no" }),
  "tc-grps": words("The groups that have a thermostat each"),
  "tau-t": numbers("Each group's time constant; -1 leaves it alone", "ps"),
  "ref-t": numbers("Each group's temperature", "K"),
  annealing: words("For each group: no, single or periodic"),
  "annealing-npoints": numbers("How many corners each group's ramp has"),
  "annealing-time": numbers("Their times", "ps"),
  "annealing-temp": numbers("Their temperatures", "K"),
  pcoupl: option.choice("The barostat", ["no", "C-rescale", "Parrinello-Rahman", "MTTK", "Berendsen"], {
    default: "no",
  }),
  pcoupltype: option.choice(
    "What of the box it changes",
    ["isotropic", "semiisotropic", "anisotropic", "surface-tension"],
    { default: "isotropic" },
  ),
  "tau-p": option.number("Its time constant", { unit: "ps", bounds: { positive: true }, default: 5 }),
  compressibility: numbers("For each freedom of the box", "1/bar"),
  "ref-p": numbers("For each freedom of the box", "bar"),
  "refcoord-scaling": option.choice("How the restraints' reference follows the box", ["no", "all", "com"], {
    default: "no",
  }),

  "gen-vel": option.switch("Draw velocities"),
  "gen-temp": option.number("At this temperature", { unit: "K", bounds: { min: 0 }, default: 300 }),
  "gen-seed": option.number("From this seed", { ...SIGNED, default: -1 }),
  constraints: option.choice(
    "What becomes a fixed distance",
    ["none", "h-bonds", "all-bonds", "h-angles", "all-angles"],
    { default: "none" },
  ),

  "electric-field-x": numbers("E0, and three zeros", "V/nm"),
  "electric-field-y": numbers("E0, and three zeros", "V/nm"),
  "electric-field-z": numbers("E0, and three zeros", "V/nm"),
} as const;
