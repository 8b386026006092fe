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

/** FocalPointPlasticity makes the first two: between clusters, and within one. */
export type LinkKind = "external" | "internal" | "anchor" | "elastic" | "curvature";

/** A link follows the values for the types that it joins, until one is assigned to the link itself. */
export interface LinkParameters {
  lambda: number;
  targetLength: number;
  /** Beyond it a link breaks. An elastic one goes slack. */
  maxLength: number;
}

export interface Link extends LinkParameters {
  /** From 1, and never used again. */
  readonly id: number;
  readonly kind: LinkKind;
  /** The cell that made it, and the other one. An anchor has no other. */
  readonly cells: readonly [Cell, Cell | null];
  /** The position of an anchor's fixed end, which may be moved. */
  anchor: Vec3 | undefined;
  /** Between the centres, to the nearest image. */
  readonly length: number;
  /** False once it has broken or was removed. */
  readonly alive: boolean;
}

/** Which sites of a cell secrete or take up. */
export interface SecretionSites {
  /** Its own sites, by default; those of them at its boundary; those just outside it; or the one at its centre. */
  readonly where?: "inside" | "boundary" | "outside" | "centre";
  /** At the boundary or outside: only where the other owner has one of these types. */
  readonly touching?: readonly string[];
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
  /** Oldest first. */
  links(): Link[];
  /** A module's parameter, such as "AdhesionFlex.NCad". `Tissue.cellValues` lists them. NaN: it is not set. */
  get(name: string): number;
  /** Gives the cell a value of its own. With `undefined` it follows its type again. */
  set(name: string, value: number | boolean | undefined): void;
}

export interface Field {
  readonly name: string;
  at(site: Site): number;
  set(site: Site, concentration: number): void;
  /** The sum over the lattice. */
  total(): number;
  /** A copy of all the values, with x running fastest. */
  toArray(): Float64Array;
  setAll(values: ArrayLike<number>): void;
  /** The sum over a cell's sites. */
  seenBy(cell: Cell, sites?: SecretionSites): number;
  /** Adds `amount` at each site, and returns the sum. */
  secrete(cell: Cell, amount: number, sites?: SecretionSites): number;
  /** Takes min(most, share·c) from each site, and returns the sum. */
  takeUp(cell: Cell, most: number, share: number, sites?: SecretionSites): number;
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
  /** ConnectivityGlobal forbids it, whatever its probability. */
  readonly vetoed: boolean;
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
  readonly hexagonal: boolean;
  /** The XML's modules, each by its usual name. */
  readonly modules: readonly string[];
  /** The names of the fields. */
  readonly fields: readonly string[];
  /** The names that `Cell.get` and `Cell.set` take. */
  readonly cellValues: readonly string[];
  /** The names of the cell types, with Medium first. */
  readonly types: readonly string[];
  /** The run's own random numbers. Unlike Math.random, they repeat with the seed and carry over to a continued run. */
  readonly random: Pick<Random, "uniform" | "below" | "gaussian" | "direction">;
  /** Saved in every frame. A plugin's own variables are not, and start afresh in a continued run. */
  readonly memory: Record<string, Data>;

  /** The living cells of these types, or of all, by id. The list is a copy. */
  cells(...types: string[]): Cell[];
  cell(id: number): Cell | undefined;
  /** The cells of a cluster, by id. */
  compartments(cluster: number): Cell[];
  /** Those of these kinds, or all, oldest first. */
  links(...kinds: LinkKind[]): Link[];
  field(name: string): Field;
  /** The nearest site, wrapped across periodic sides. Beyond a wall there is none. */
  siteAt(x: number, y: number, z?: number): Site | undefined;
  coordinates(site: Site): Vec3;
  /** The site's centre, in the space of `Cell.centre`. On the square lattice that is its coordinates. */
  position(site: Site): Vec3;
  /** The id of each site's owner, or 0, with x running fastest. */
  owners(): Int32Array;
  /** The sites that share a face with this one. */
  sitesAround(site: Site): Site[];
  cellAt(site: Site): Cell | null;
  /** Weighs a copy without making it. */
  weigh(source: Site, target: Site): Verdict;

  // Only a steppable or a stepper may call these, down to `set`.
  createCell(type: string, sites: Iterable<Site>): Cell;
  giveSite(site: Site, cell: Cell | null): void;
  /** Makes a copy as if it had been accepted: unlike `giveSite`, it forms and breaks links. */
  copy(source: Site, target: Site): void;
  removeCell(cell: Cell): void;
  /** Moves a cell to a cluster, or without one to a new cluster of its own. */
  setCluster(cell: Cell, cluster?: number): void;
  /** Joins two cells, or a cell and a fixed position. The kind is by default "internal" within a cluster, and else "external". */
  link(cell: Cell, to: Cell | Vec3, options?: Partial<LinkParameters> & { readonly kind?: LinkKind }): Link;
  unlink(link: Link): void;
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
