// What a plugin of the Potts model gives, and what it sees. docs/potts-plugins.md is its manual.
import type { Data, Random, Vec3 } from "@simpipe/core";

/** Stands for a site of the lattice within one run. `Tissue.siteAt` and `Tissue.coordinates` convert. */
export type Site = number;

/** A cell follows its type's values, until one is assigned to the cell itself. */
export interface CellParameters {
  targetVolume: number;
  lambdaVolume: number;
  targetSurface: number;
  lambdaSurface: number;
  fluctuationAmplitude: number;
  /** These three need the LengthConstraint plugin in the XML. */
  targetLength: number;
  minorTargetLength: number;
  lambdaLength: number;
  /** These three need the ExternalPotential plugin in the XML. The cell drifts against the vector. */
  lambdaVecX: number;
  lambdaVecY: number;
  lambdaVecZ: number;
}

/** Wherever a cell may stand, `null` is the medium. */
export interface Cell extends CellParameters {
  /** From 1, and never used again. */
  readonly id: number;
  /** Cells of one cluster have no contact energy with each other. */
  readonly cluster: number;
  /** The name of its type. */
  type: string;
  /** False once it has lost its last site. */
  readonly alive: boolean;
  readonly volume: number;
  /** Pairs of an own site and a foreign neighbour, within the range of the Surface plugin. */
  readonly surface: number;
  /** The mean of its sites, unwrapped across periodic sides. */
  readonly centre: Vec3;
  /** Those that the plugins declare. */
  readonly attributes: Record<string, number>;
  sites(): Site[];
  /** The number of faces shared with each neighbour: the medium first, and then by id. */
  neighbours(): Map<Cell | null, number>;
}

export interface Field {
  readonly name: string;
  at(site: Site): number;
  set(site: Site, concentration: number): void;
  /** The sum over the lattice. */
  total(): number;
}

/** `gainer` owns `source`, and takes `target` from `loser`. The object is reused: do not keep it. */
export interface Copy {
  readonly source: Site;
  readonly target: Site;
  readonly gainer: Cell | null;
  readonly loser: Cell | null;
}

/** What the Metropolis rule makes of a copy. */
export interface Verdict {
  /** ΔE of each term, by its name. */
  readonly changes: Readonly<Record<string, number>>;
  readonly probability: number;
}

/** A copy that was weighed, and then made or not. */
export interface Attempt extends Copy, Verdict {
  readonly accepted: boolean;
}

export interface Tissue {
  /** The number of the step that is under way or has just ended; 0 at the start. */
  readonly step: number;
  readonly size: Vec3;
  readonly periodic: readonly [boolean, boolean, boolean];
  /** The names of the cell types, with Medium first. */
  readonly types: readonly string[];
  /** The run's own random numbers. Unlike Math.random, they repeat with the seed and carry over to a continued run. */
  readonly random: Pick<Random, "uniform" | "below" | "gaussian" | "direction">;
  /** Saved in every frame. A plugin's own variables are not, and start afresh in a continued run. */
  readonly memory: Record<string, Data>;

  /** The living cells of these types, or of all, by id. The list is a copy. */
  cells(...types: string[]): Cell[];
  cell(id: number): Cell | undefined;
  field(name: string): Field;
  /** The nearest site, wrapped across periodic sides. Beyond a wall there is none. */
  siteAt(x: number, y: number, z?: number): Site | undefined;
  coordinates(site: Site): Vec3;
  /** The sites that share a face with this one. */
  sitesAround(site: Site): Site[];
  cellAt(site: Site): Cell | null;
  /** Weighs a copy without making it. */
  weigh(source: Site, target: Site): Verdict;

  // Only a steppable may call these five.
  createCell(type: string, sites: Iterable<Site>): Cell;
  giveSite(site: Site, cell: Cell | null): void;
  removeCell(cell: Cell): void;
  /**
   * Halves a cell by a plane, and returns the new half, which inherits the type, parameters and attributes.
   * `normal` is the plane's: by default the cell's long axis.
   */
  divide(cell: Cell, normal?: "long" | "random" | Vec3): Cell;
  /** Changes a parameter, by a name that `--set` takes. The dump records the change. */
  set(name: string, value: number | string | boolean): void;

  /** Adds a row to a table of the dump's `series`, at this step. */
  report(table: string, row: Readonly<Record<string, number>>): void;
  /** The present value of a numeric parameter, by a name that `--set` takes. */
  get(name: string): number;
  /** Ends the run after this step. */
  stop(): void;
}

export interface EnergyTerm {
  /** The term "Adhesion" has the stat `adhesionEnergy`. */
  readonly name: string;
  /** ΔE of a copy that has not been made yet. Infinity forbids it. */
  change(copy: Copy, tissue: Tissue): number;
  /** The term's energy, if it has one. It joins the stat `energy`. */
  total?(tissue: Tissue): number;
}

export interface Watcher {
  /** Follows every change of a site's owner. Where a steppable made it, `source` is `target`. */
  copied(copy: Copy, tissue: Tissue): void;
}

export interface Stepper {
  /** Follows every attempt between two owners that are not frozen. It may do all that a steppable may. */
  attempted(attempt: Attempt, tissue: Tissue): void;
}

export interface Steppable {
  /** `step` is called when this divides the step's number. By default 1. */
  readonly frequency?: number;
  /** Before the first step, and not again in a continued run. */
  start?(tissue: Tissue): void;
  /** After the step's attempts, and after the XML's steppables. */
  step?(tissue: Tissue): void;
  /** Before the last frame of a run that was not interrupted. */
  finish?(tissue: Tissue): void;
}

/** The default export of a module given to `--plugin`. */
export interface PottsPlugin {
  /** Default values. `--set` and steering change them, and `tissue.get` reads them. */
  readonly parameters?: Readonly<Record<string, number>>;
  /** Numbers that every cell carries, with their values in a new cell. Each is a column of the dump. */
  readonly attributes?: Readonly<Record<string, number>>;
  readonly energies?: readonly EnergyTerm[];
  readonly watchers?: readonly Watcher[];
  readonly steppers?: readonly Stepper[];
  readonly steppables?: readonly Steppable[];
  /** More stats for each frame. It must change nothing, and draw no random number. */
  stats?(tissue: Tissue): Readonly<Record<string, number>>;
}
