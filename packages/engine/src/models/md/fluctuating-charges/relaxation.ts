// The charges of the lowest energy, for the present positions.
import { describePlace, findNamed, warn } from "@simpipe/core";
import { combined, type Dot, MINIMIZERS, type Minimizer, type Move } from "../minimizers/index.ts";
import { ENERGY_NOISE, searchLine } from "../minimizers/line-search.ts";
import type { Motion } from "../module.ts";
import { placeOf } from "../settings.ts";
import type { Charges } from "./charges.ts";
import { type FlucqBlock, isMinimizing } from "./keywords.ts";

/** In kcal/(mol e). Rounding hides a smaller force on a charge. */
const LEAST_FORCE = { double: 1e-9, mixed: 1e-3 } as const;
/** In kcal/(mol e²): more than any atom's hardness, so that a first trial by it does not overshoot. */
const STIFFEST = 1000;

interface Point {
  readonly energy: number;
  readonly gradient: Float64Array;
}

/** Returns the search, which needs the totals of every evaluation. It warns of the first time that it falls short. */
export function relaxation(charges: Charges, block: FlucqBlock, motion: Motion): () => void {
  const { arrays, system, groups } = charges;
  const { maxIterations, initialStepSize } = block.values;
  const isTight = isMinimizing(block);
  const method = findNamed(MINIMIZERS, block.values.method ?? (isTight ? "BFGS" : "CG")) as Minimizer;
  const leastForce = Math.max(isTight ? block.values.forceTolerance : 0, LEAST_FORCE[system.precision]);
  let hasWarned = false;

  const dot: Dot = (a, b) => {
    let own = 0;
    for (let n = 0; n < a.length; n++) own += a[n] * b[n];
    return charges.overRanks(own);
  };
  const meanForce = ({ gradient }: Point): number => Math.sqrt(dot(gradient, gradient) / Math.max(1, groups.charges));

  function largest(vector: Float64Array): number {
    const most = Float64Array.of(vector.reduce((sofar, value) => Math.max(sofar, Math.abs(value)), 0));
    system.world.max(most);
    return most[0];
  }

  function evaluate(): Point {
    motion.computeForces();
    return { energy: motion.totals().potentialEnergy, gradient: charges.freeGradient() };
  }

  /** Goes to a lower point, or else stays where it is. */
  function descend(from: Point, moves: readonly Move[]): { point: Point; move?: Move } {
    const { gradient, energy } = from;
    const direction = moves.length
      ? method.direction(gradient, moves, dot)
      : combined(-Math.min(1 / STIFFEST, initialStepSize / largest(gradient)), gradient);
    const origin = charges.taken(arrays.charge);
    const tryAt = (at: number): Point & { at: number; slope: number } => {
      charges.put(combined(1, origin, at, direction), arrays.charge);
      const point = evaluate();
      return { ...point, at, slope: dot(point.gradient, direction) };
    };
    const slope = dot(gradient, direction);
    if (!(slope < 0)) return { point: from };
    const found = searchLine({ at: 0, energy, slope }, tryAt, {
      flatness: method.flatness,
      furthest: charges.longestMove / largest(direction),
      noise: ENERGY_NOISE[system.precision] * (Math.abs(energy) + STIFFEST * dot(origin, origin)),
    });
    if (!found) return { point: tryAt(0) };
    return {
      point: found,
      move: { shift: combined(found.at, direction), change: combined(1, found.gradient, -1, gradient) },
    };
  }

  return () => {
    let point = evaluate();
    let moves: readonly Move[] = [];
    let gainedLittle = false;
    for (let iteration = 0; iteration < maxIterations && meanForce(point) > leastForce; iteration++) {
      const { move, point: reached } = descend(point, moves);
      const gainsLittle = point.energy - reached.energy < block.values.tolerance * Math.abs(reached.energy);
      if (!isTight && gainsLittle && gainedLittle) return;
      gainedLittle = gainsLittle;
      point = reached;
      if (!move && moves.length === 0) break;
      moves = move && dot(move.shift, move.change) > 0 ? [...moves, move].slice(-method.memory) : [];
    }
    const left = meanForce(point);
    if (left <= leastForce || hasWarned) return;
    hasWarned = true;
    warn(
      `${describePlace(placeOf(block, "maxIterations"))}: at step ${motion.clock.step} the search for the charges of the lowest ` +
        `energy ended with a force of ${left.toPrecision(2)} kcal/(mol e) on them. Raise flucQ.maxIterations or flucQ.${isTight ? "forceTolerance" : "tolerance"}.`,
    );
  };
}
