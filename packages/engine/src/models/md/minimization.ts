import { boxVolume, type Frame, type Header, type Row, SeriesBuffer, type Summary, type ValuesOf } from "@simpipe/core";
import type { Simulation } from "../../model.ts";
import { type Assembly, rattleFor, restoreLists, type SavedLists, saveLists, tidyPositions } from "./assembly.ts";
import { namingStep } from "./blow-up.ts";
import { NEVER } from "./clock.ts";
import { Forces } from "./forces.ts";
import { combined, type Minimizer, type Move, minimizerOf } from "./minimizers/index.ts";
import { MINIMIZER_BLOCK, type MINIMIZER_KEYWORDS } from "./minimizers/keywords.ts";
import { Landscape, type Point } from "./minimizers/landscape.ts";
import { ENERGY_NOISE, searchLine } from "./minimizers/line-search.ts";
import type { ForceHooks } from "./module.ts";
import { MODULES } from "./modules.ts";
import { blocksOf, type Section, type Settings, sectionOf } from "./settings.ts";
import { checkedStats } from "./stats.ts";
import { gatherByRank, gatherColumns } from "./system/columns.ts";

/** `state.minimizer` of a frame. */
type Progress = {
  readonly evaluations: number;
  /** Iterations in a row that gained next to nothing. */
  readonly stationary: number;
  /** The rule that ended it, if one has. */
  readonly stoppedBy?: string;
  /** Each vector of a move, by rank. */
  readonly moves: readonly { readonly shift: readonly Float64Array[]; readonly change: readonly Float64Array[] }[];
  readonly lists?: SavedLists;
};

function progressIn({ state }: Frame): Progress | undefined {
  return state?.minimizer as Progress | undefined;
}

/** A front end gives one block at most. */
function criteriaOf({ settings }: Assembly): Section<typeof MINIMIZER_BLOCK> {
  return blocksOf(settings, "minimizer", MINIMIZER_BLOCK)[0] ?? sectionOf(MINIMIZER_BLOCK, [], settings.place);
}

/** By the keyword, or because the frame is from the middle of a minimization. */
export function wantsMinimization(assembly: Assembly): boolean {
  const { frame } = assembly;
  const { useMinimizer, maxIterations } = criteriaOf(assembly).values;
  const progress = progressIn(frame);
  return useMinimizer || (progress !== undefined && !progress.stoppedBy && frame.step < maxIterations);
}

/** A step is one line search, and a frame's time counts them. */
class Minimization implements Simulation {
  readonly header: Header;
  readonly threads: number;
  readonly lastStep: number;
  readonly frameInterval: number;
  readonly description: readonly string[];
  step = 0;
  private readonly assembly: Assembly;
  private readonly criteria: ValuesOf<typeof MINIMIZER_BLOCK>;
  private readonly writesForces: boolean;
  private readonly method: Minimizer;
  private readonly forces: Forces;
  private readonly landscape: Landscape;
  readonly series = new SeriesBuffer();
  private point: Point;
  private moves: readonly Move[] = [];
  private stationary = 0;
  private stoppedBy?: string;

  constructor(assembly: Assembly, parts: readonly ForceHooks[]) {
    const { system, frame } = assembly;
    const settings = assembly.settings as unknown as Settings<typeof MINIMIZER_KEYWORDS>;
    const criteria = criteriaOf(assembly);
    const rattle = rattleFor(assembly, "equally");
    const restrictions = MODULES.flatMap((module) => module.restriction?.(assembly) ?? []);
    this.assembly = assembly;
    this.criteria = criteria.values;
    this.method = minimizerOf(criteria);
    this.forces = new Forces(system, parts);
    this.description = [`minimizing by ${this.method.summary}`, ...this.forces.description];
    this.landscape = new Landscape(system, this.forces, restrictions, rattle);
    this.threads = system.pool.threads;
    this.lastStep = this.criteria.maxIterations;
    this.frameInterval = settings.values.minimizerWriteFreq || NEVER;
    this.writesForces = settings.values.outputForceVector;
    const progress = progressIn(frame);
    this.point = namingStep(this, () => {
      if (progress) this.resume(progress);
      else tidyPositions(system, rattle);
      return this.landscape.evaluate();
    });
    const stats = this.stats();
    if (!progress) this.report();
    const header = assembly.header(Object.keys(stats), this.forces.units);
    this.header = { ...header, units: { ...header.units, time: "iterations", velocity: "Å/fs" } };
  }

  get stopped(): boolean {
    return this.stoppedBy !== undefined;
  }

  advance(steps: number): void {
    namingStep(this, () => {
      for (const end = this.step + steps; this.step < end && !this.stopped; ) this.iterate();
    });
  }

  frame(): Frame {
    const { system } = this.assembly;
    const { step, stationary, stoppedBy } = this;
    const byRank = (vector: Float64Array): Float64Array[] => gatherByRank(system.world, vector);
    const moves = (stoppedBy ? [] : this.moves).map(({ shift, change }) => ({
      shift: byRank(shift),
      change: byRank(change),
    }));
    const lists = stoppedBy ? undefined : saveLists(system, this.forces.lists);
    const minimizer: Progress = { evaluations: this.landscape.evaluations, stationary, stoppedBy, moves, lists };
    const columns = gatherColumns(system, this.writesForces, this.forces.columns());
    return {
      step,
      time: step,
      box: system.box,
      ...(this.assembly.frame.origin && { origin: this.assembly.frame.origin }),
      stats: this.stats(),
      columns,
      series: this.series.take(),
      state: { minimizer },
    };
  }

  summary(): Summary {
    const { potentialEnergy, gradientNorm } = this.stats();
    const { step: iterations, stoppedBy = "the limit on iterations, before converging" } = this;
    const { evaluations } = this.landscape;
    return { method: this.method.summary, iterations, evaluations, potentialEnergy, gradientNorm, stoppedBy };
  }

  close(): void {
    this.assembly.system.pool.close();
  }

  /** One that had converged is put to its criteria again, which may have changed. */
  private resume({ evaluations, stationary, moves, lists }: Progress): void {
    const { system, frame } = this.assembly;
    const { rank, size } = system.world;
    this.step = frame.step;
    this.stationary = stationary;
    this.landscape.evaluations = evaluations - 1;
    const usable = moves.filter(({ shift }) => shift.length === size).slice(-this.method.memory);
    this.moves = usable.map(({ shift, change }) => ({ shift: shift[rank], change: change[rank] }));
    restoreLists(system, this.forces.lists, lists);
  }

  private direction(): Float64Array {
    const { gradient } = this.point;
    if (this.moves.length > 0) return this.method.direction(gradient, this.moves, this.landscape.dot);
    const { initialStepSize } = this.criteria;
    return combined(-initialStepSize / this.landscape.largest(gradient), gradient);
  }

  /** Goes to a lower point along the method's direction and returns the move, or stays where it is. */
  private descend(): Move | undefined {
    const { landscape, point: from } = this;
    const direction = this.direction();
    const slope = landscape.dot(from.gradient, direction);
    if (!(slope < 0)) return undefined;
    const goTo = landscape.lineAlong(direction);
    const tryAt = (at: number): Point & { at: number; slope: number } => {
      goTo(at);
      const point = landscape.evaluate();
      return { ...point, at, slope: landscape.dot(point.gradient, direction) };
    };
    const noise = ENERGY_NOISE[this.assembly.system.precision] * Math.abs(from.energy);
    const limits = {
      flatness: this.method.flatness,
      furthest: landscape.longestMove / landscape.largest(direction),
      noise,
    };
    const found = searchLine({ at: 0, energy: from.energy, slope }, tryAt, limits);
    this.point = found ?? tryAt(0);
    return found && { shift: combined(found.at, direction), change: combined(1, found.gradient, -1, from.gradient) };
  }

  private iterate(): void {
    const { dot } = this.landscape;
    const limits = this.criteria;
    const { energy, gradient } = this.point;
    if (Math.sqrt(dot(gradient, gradient)) <= limits.gradientNormEpsilon) {
      this.stoppedBy = "gradientNormEpsilon";
      return;
    }
    if (limits.largestForce !== undefined && this.landscape.longest(gradient) <= limits.largestForce) {
      this.stoppedBy = "largestForce";
      return;
    }
    const move = this.descend();
    if (!move && this.moves.length === 0) this.stoppedBy = "no lower energy along the gradient";
    this.moves = move && dot(move.shift, move.change) > 0 ? [...this.moves, move].slice(-this.method.memory) : [];
    const gainsLittle = energy - this.point.energy < limits.functionEpsilon;
    const movesLittle = !move || Math.sqrt(dot(move.shift, move.shift)) < limits.rootEpsilon;
    this.stationary = gainsLittle || movesLittle ? this.stationary + 1 : 0;
    if (this.stationary >= limits.maxStationaryStateIterations) this.stoppedBy ??= "maxStationaryStateIterations";
    this.step++;
    this.report();
  }

  private report(): void {
    this.series.add("stats", this.step, [this.stats()]);
  }

  private stats(): Row {
    const { potentialEnergy } = this.forces.totals();
    const gradientNorm = Math.sqrt(this.landscape.dot(this.point.gradient, this.point.gradient));
    const volume = boxVolume(this.assembly.system.box);
    return namingStep(this, () => checkedStats({ potentialEnergy, gradientNorm, volume, ...this.forces.stats() }));
  }
}

export async function createMinimization(assembly: Assembly): Promise<Simulation> {
  const parts: (ForceHooks | undefined)[] = [];
  for (const module of MODULES) parts.push(await module.force?.(assembly));
  return new Minimization(
    assembly,
    parts.filter((part) => part !== undefined),
  );
}
