// The damped motion of the quasi-dynamic scheme, (C/n) dx/dt = F(x), in one backward Euler step for each load step:
//   r(x) = F(x) − γ (x − x₀) = 0,  with γ = C/(n Δt).
// r is minus the gradient of a convex energy, so Newton's method with a line search finds its one root.
import { RunError } from "@simpipe/core";
import { forceScale } from "../chain.ts";
import type { Mechanics, Vector } from "../mechanics.ts";
import type { Settings } from "../settings.ts";
import type { Relax } from "./relax.ts";

/** The residual as a share of the drag force. The error of the step's displacement is at most this share of it. */
const RELATIVE_TOLERANCE = 1e-3;
/** The residual on a node that counts as none when nothing moves, in units of k_BT/b. */
const LEAST_FORCE = 1e-8;
/** How far conjugate gradients reduce the residual of each linear problem. */
const LINEAR_TOLERANCE = 0.03;
const MAX_LINEAR_ITERATIONS = 2000;
const MAX_NEWTON_ITERATIONS = 500;
const MAX_HALVINGS = 40;

/** Returns a function that solves (K + γ) move = residual by conjugate gradients, with the diagonal to precondition. */
function linearSolver(mechanics: Mechanics, drag: number): (move: Vector, residual: Vector, diagonal: Vector) => void {
  const remainder = mechanics.vector();
  const direction = mechanics.vector();
  const work = mechanics.vector();
  return (move, residual, diagonal) => {
    let size = mechanics.divide(direction, residual, diagonal, drag);
    const goal = LINEAR_TOLERANCE ** 2 * size;
    for (let i = 0; i < MAX_LINEAR_ITERATIONS && size > goal; i++) {
      mechanics.respond(work, direction);
      mechanics.combine(work, -1, work, drag, direction);
      const length = size / mechanics.dot(direction, work);
      mechanics.combine(move, i === 0 ? 0 : 1, move, length, direction);
      mechanics.combine(remainder, 1, i === 0 ? residual : remainder, -length, work);
      const previous = size;
      size = mechanics.divide(work, remainder, diagonal, drag);
      mechanics.combine(direction, 1, work, size / previous, direction);
    }
  };
}

export function implicit(mechanics: Mechanics, settings: Settings): Relax {
  const { position, velocity, layout } = mechanics;
  const drag = settings.C / (settings.max_iter * settings.TIME_STEP);
  const leastResidual = LEAST_FORCE * forceScale(settings) * Math.sqrt(layout.freeCount);
  const [residual, diagonal, displacement, move] = Array.from({ length: 4 }, () => mechanics.vector());
  const solve = linearSolver(mechanics, drag);

  const evaluate = (before: Vector): void => {
    mechanics.linearize(residual, diagonal);
    mechanics.combine(displacement, 1, position, -1, before);
    mechanics.combine(residual, 1, residual, -drag, displacement);
  };
  const isSolved = (): boolean => {
    const dragForce = drag * Math.sqrt(mechanics.dot(displacement, displacement));
    return Math.sqrt(mechanics.dot(residual, residual)) <= Math.max(RELATIVE_TOLERANCE * dragForce, leastResidual);
  };
  /** Takes `move`, and then halves it while the energy climbs at its end at over half the rate that it fell at its start. */
  const search = (before: Vector): void => {
    const descent = mechanics.dot(residual, move);
    for (let halvings = 0; halvings < MAX_HALVINGS; halvings++) {
      mechanics.combine(position, 1, position, halvings === 0 ? 1 : -(0.5 ** halvings), move);
      evaluate(before);
      if (mechanics.dot(residual, move) >= -descent / 2) return;
    }
  };

  return (before, step) => {
    // Most steps are much like the last.
    mechanics.combine(position, 1, before, settings.TIME_STEP, velocity);
    evaluate(before);
    for (let iteration = 0; !isSolved(); iteration++) {
      if (iteration === MAX_NEWTON_ITERATIONS) {
        throw new RunError(`the implicit solver did not converge at step ${step}`, "Lower TIME_STEP, or raise C.");
      }
      solve(move, residual, diagonal);
      search(before);
    }
  };
}
