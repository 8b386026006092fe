// The options of an .mdp that have no effect here: those for physics that we lack, and those for GROMACS's own workings.

const listed = (text: string): string[] => text.split(/\s+/);

/** They tune how GROMACS reaches a result that simpipe reaches in its own way, or are obsolete. */
export const TUNING_OPTIONS = listed(`simulation-part nstlog nstcalcenergy compressed-x-precision xtc-precision
  cutoff-scheme nstlist ns-type rlist rlistlong nstcalclr verlet-buffer-drift
  verlet-buffer-pressure-tolerance periodic-molecules rcoulomb-switch table-extension fourierspacing fourier-nx
  fourier-ny fourier-nz pme-order optimize-fft nsttcouple nstpcouple nh-chain-length print-nose-hoover-chain-variables
  ensemble-temperature-setting ensemble-temperature constraint-algorithm continuation unconstrained-start Shake-SOR
  shake-tol lincs-order lincs-iter lincs-warnangle nstcgsteep nbfgscorr title cpp domain-decomposition nstcheckpoint
  dihre dihre-fc dihre-tau nstdihreout andersen-seed IMD-group userint1 userint2 userint3 userint4 userreal1 userreal2
  userreal3 userreal4 user1-grps user2-grps`);

/** They only say how a feature below is to work, once it is switched on. */
export const DEPENDENT_OPTIONS = listed(`bd-fric niter fcstep rtpi ewald-rtol-lj lj-pme-comb-rule QMMM-grps QMMMscheme
  QMmethod QMbasis QMcharge QMmult SH CASorbitals CASelectrons SAon SAoff SAsteps MMChargeScaleFactor bOPT bTS nstdisreout
  nstorireout init-lambda init-lambda-state delta-lambda nstdhdl foreign-lambda calc-lambda-neighbors init-lambda-weights
  init-lambda-counts init-wl-histogram-counts separate-dhdl-file dh-hist-size dh-hist-spacing accelerate freezedim
  deform-init-flow simulated-tempering-scaling sim-temp-low sim-temp-high nstgbradii rgbradii nstexpanded`);
export const DEPENDENT_PATTERN =
  /^(mts|wall|pull|awh|rot|disre|orire|couple|sc|dhdl|swap|adress|gb|sa|lmc|wl|densityguided|qmmmcp2k|colvars|nnpot|fmm)\w|lambdas$/;

/** With any value but an empty or idle one, each asks for this. */
export const REFUSED_OPTIONS: Readonly<Record<string, string>> = {
  "free-energy": "free-energy perturbation",
  "simulated-tempering": "simulated tempering",
  pull: "pulling",
  awh: "the accelerated weight histogram method",
  rotation: "enforced rotation",
  nwall: "walls",
  disre: "NMR distance restraints",
  orire: "orientation restraints",
  mts: "multiple time steps",
  morse: "the conversion of bonds to Morse's",
  freezegrps: "frozen groups",
  "acc-grps": "accelerated groups",
  "cos-acceleration": "a periodic acceleration",
  deform: "a deforming box",
  swapcoords: "computational electrophysiology",
  "energygrp-excl": "exclusions between groups",
  "energygrp-table": "tabulated potentials",
  "epsilon-surface": "a finite permittivity around the Ewald sum",
  "implicit-solvent": "an implicit solvent",
  adress: "adaptive resolution",
  QMMM: "QM/MM",
  "qmmm-cp2k-active": "QM/MM",
  "density-guided-simulation-active": "density-guided simulation",
  "colvars-active": "collective variables",
  "nnpot-active": "a neural network potential",
  "fmm-backend": "the fast multipole method",
  ...Object.fromEntries(listed("E-x E-y E-z E-xt E-yt E-zt").map((name) => [name, "a field in the old notation"])),
};
export const IDLE_VALUE = /^(no|false|inactive|[0.\s]*)$/i;

/** Values of options that otherwise work. */
export const REFUSED_VALUES: readonly (readonly [option: string, value: RegExp, feature: string])[] = [
  ["integrator", /^bd$/i, "Brownian dynamics"],
  ["integrator", /^nm$/i, "normal modes"],
  ["integrator", /^tpic?$/i, "test particle insertion"],
  ["integrator", /^mimic$/i, "QM/MM"],
  ["comm-mode", /^angular$/i, "the removal of rotation"],
  ["comm-mode", /^linear.?acceleration/i, "the correction of a constant acceleration"],
  ["pbc", /^(xy|screw)$/i, "a box that repeats in part"],
  ["coulombtype", /user/i, "tabulated potentials"],
  ["coulombtype", /switch|shift/i, "switched electrostatics"],
  ["coulombtype", /^fmm$/i, "the fast multipole method"],
  ["vdwtype", /^pme$/i, "particle-mesh Ewald for Lennard-Jones"],
  ["vdwtype", /^user$/i, "tabulated potentials"],
  ["tcoupl", /^andersen/i, "Andersen's thermostat"],
];

/** They ask for output that is not written, which gets a warning. */
export const UNWRITTEN_OPTIONS: Readonly<Record<string, string>> = {
  energygrps: "energies are not split by group",
  "compressed-x-grps": "every atom is written; simpipe transform --select keeps some",
  "xtc-grps": "every atom is written; simpipe transform --select keeps some",
};
