// A run is a list of modules. Each force and each control owns its keywords, its part of a step, its stats, its degrees
// of freedom and its saved state. modules.ts lists them.
import type { Box, Data, DataObject, Frame, Options, Place, Row, Topology, Vec3 } from "@simpipe/core";
import type { Clock } from "./clock.ts";
import type { Rattle } from "./constraints/rattle.ts";
import type { Targets } from "./controls/targets.ts";
import type { SystemDescription } from "./description.ts";
import type { ChosenEnsemble, EnsembleChoices } from "./ensembles.ts";
import type { ForceReport, NeighbourLists } from "./force-term.ts";
import type { Matrix } from "./matrices.ts";
import type { Settings } from "./settings.ts";
import type { ObjectColumns } from "./system/columns.ts";
import type { System } from "./system/system.ts";
import type { Tally, TallyRequest } from "./tally.ts";

/** Over all ranks, in kcal/mol. */
export interface Totals {
  readonly potentialEnergy: number;
  /** By their names in a frame's stats, and unweighted. */
  readonly terms: Row;
  /** Σ r ⊗ f over the objects' centres. */
  readonly virial: Matrix;
  /** The part of it that the bonded terms give, if there are any. */
  readonly bondedVirial?: Matrix;
}

/** What can be found out about the present positions. */
export interface Measurements {
  totals(): Totals;
  /** Computes the forces again, which changes nothing. */
  tally(request: TallyRequest): Tally;
}

/** Where a module puts the rows of its own series. */
export interface Reporter {
  /** Whether the stats get a row at this step. */
  readonly isStatusStep: boolean;
  add(series: string, rows: readonly Row[]): void;
}

/** Coordinates of a module's own on this rank, which a minimization varies with the positions. They count as lengths. */
export interface FreeCoordinates {
  readonly count: number;
  /** Of the last forces. */
  gradient(): Float64Array;
  /** Returns what puts them at a multiple of `direction` from where they are now. */
  lineAlong(direction: Float64Array): (multiple: number) => void;
}

/** What a force does, in dynamics and in a minimization. Every rank makes the same calls. */
export interface ForceHooks {
  /** A few words on each main setting, for the log. */
  readonly description?: readonly string[];
  readonly lists?: NeighbourLists;
  readonly coordinates?: FreeCoordinates;
  /** Sets the positions of atoms that follow from others', before any force is found. */
  placeAtoms?(box: Box): void;
  /** Adds to the atoms' forces and torques. They come out the same, bit for bit, with and without a `report`. */
  addAtomForces?(box: Box, report?: ForceReport): void;
  /** Moves forces from atom to atom, once all have been added. */
  passOnForces?(report?: ForceReport): void;
  /** Changes the objects' forces and torques, once those have gathered their atoms'. */
  addObjectForces?(report?: ForceReport): void;
  /**
   * Makes the forces a mixture of those of several states. `compute` sets them for the present positions, and is told
   * whether those are the system's own.
   */
  mixStates?(compute: (isPresent: boolean) => Totals): Totals;
  /** Stats beyond the energies that it reports. */
  stats?(totals: Totals, measurements: Measurements): Row;
  /** What it adds to a frame. */
  columns?(measurements: Measurements): ObjectColumns;
  /** Of those columns. */
  readonly units?: Readonly<Record<string, string>>;
  /** Called at the start and after every step of dynamics. */
  report?(reporter: Reporter): void;
}

/** Half a step of a flow at the rate η, which stretches the box and the positions about `centre`, and slows the motion. */
export interface Strain {
  /** exp(η dt/2), and its inverse. */
  readonly stretch: Matrix;
  readonly shrink: Matrix;
  readonly centre: Vec3;
}

/** What acts on the motion all through one step, besides the forces. */
export interface Flow {
  /** χ, in 1/fs. */
  readonly friction?: number;
  readonly strain?: Strain;
}

/** They were drawn at random, given by the input, or turned by a magnetic field. */
type MomentaOrigin = "random" | "given" | "turned";

/** What a control does in dynamics. The hooks of all modules are called in the order of their list. */
export interface ControlHooks extends ForceHooks {
  /** How many degrees of freedom it takes from the system. */
  readonly removedFreedoms?: number;
  /** It needs the energies and the virial at every step. */
  readonly needsTotals?: boolean;
  /** Before the first forces, also of a run that is continued. */
  start?(): void;
  /** Takes out of the momenta what it forbids. */
  constrainMomenta?(origin: MomentaOrigin): void;
  /** Before the first step, and whenever a module has changed the momenta or forces. */
  refresh?(): void;
  beforeStep?(): Flow;
  /** The positions have moved, the velocities are those of the half step, and the forces are yet to be found. */
  midStep?(): void;
  /** The forces are current. */
  afterStep?(): void;
  /** In kcal/mol. The sum of these and the system's energy is conserved. */
  bathEnergy?(): number;
  /** Where the solvent flows: what `measure` gives for the velocities against that flow. */
  statsInFlow?(measure: () => Row): Row;
  /** Its members of a frame's state, which it finds again in `saved`. */
  state?(): DataObject;
}

/** What a module is made from. */
export interface Setup<Keywords extends Options> {
  readonly system: System;
  readonly description: SystemDescription;
  /** The system's topology, with the names of atoms and residues if the input has them. Selections use it. */
  readonly namedTopology: Topology;
  readonly settings: Settings<Keywords>;
  /** The state that the run starts from. */
  readonly frame: Frame;
  /** Where --set gave a keyword, if it did. */
  overrideOf(key: string | RegExp): Place | undefined;
  /** The path of a file that the input names. `what` is its kind, for messages. */
  findFile(what: string, name: string, place: Place): string;
  /**
   * What `make` gives, which is then stored in the dump's header under `key`. A continued run takes it from there,
   * unless --set changes a keyword that `changedBy` matches.
   */
  stored<Value extends Data>(key: string, changedBy: RegExp, make: () => Value | Promise<Value>): Promise<Value>;
}

/** The run, as its controls may act on it. */
export interface Motion {
  readonly clock: Clock;
  readonly ensemble: ChosenEnsemble;
  readonly targets: Targets;
  /** Absent where no distance is fixed. */
  readonly rattle?: Rattle;
  /** Whether the run goes on from one of its own frames. */
  readonly isContinued: boolean;
  /** The frame was made from a density, and has no velocities yet. */
  readonly isBuilt: boolean;
  /** False only for the frames of a trajectory that stores none. */
  readonly hasVelocities: boolean;
  /** The state of that frame. That of a fresh start is only what its file held. */
  readonly saved: DataObject;
  /** Not before every module has been made. */
  degreesOfFreedom(): number;
  /** For the present positions. */
  totals(): Totals;
  tally: Measurements["tally"];
  /** These four call the hooks of every module. */
  bathEnergy(): number;
  constrainMomenta(origin: MomentaOrigin): void;
  computeForces(): void;
  refresh(): void;
}

type Made<Hooks> = Hooks | undefined | Promise<Hooks | undefined>;

/** Each of its functions gives undefined where the input does not ask for the module. */
export interface Module<Keywords extends Options = Options> extends EnsembleChoices {
  /** Its heading in the manual's page of keywords. */
  readonly name: string;
  /** Modules may share one. */
  readonly keywords: Keywords;
  /** The keywords of each kind of block that it takes. */
  readonly blocks?: Readonly<Record<string, Options>>;
  /** Of those of its stats that are neither energies nor pressures. */
  readonly units?: Readonly<Record<string, string>>;
  /** Its control also serves frames that are only evaluated, as every force does. */
  readonly measures?: boolean;
  /** A minimization has no `motion`, and calls only the hooks of a force. */
  force?(setup: Setup<Keywords>, motion?: Motion): Made<ControlHooks>;
  control?(setup: Setup<Keywords>, motion: Motion): Made<ControlHooks>;
  /** In a minimization: takes from a displacement of each object the part that it forbids. */
  restriction?(setup: Setup<Keywords>): ((vectors: Float64Array) => void) | undefined;
}

/** Gives its functions the types of its own keywords, and forgets those so that it can join the list. */
export function defineModule<const Keywords extends Options>(module: Module<Keywords>): Module {
  return module as unknown as Module;
}
