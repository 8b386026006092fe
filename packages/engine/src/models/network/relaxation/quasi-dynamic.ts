import { Random, RunError } from "@simpipe/core";
import type { Mechanics } from "../mechanics.ts";
import type { Settings } from "../settings.ts";
import type { Relax } from "./relax.ts";

const POWER_ITERATIONS = 40;

/** Returns a function that finds the stiffness's largest eigenvalue λ, or any value below `limit` if λ is below it. */
function stiffestMode(mechanics: Mechanics, limit: number): () => number {
  const mode = mechanics.vector();
  const response = mechanics.vector();
  const diagonal = mechanics.vector();
  const random = new Random(0);
  return () => {
    mechanics.linearize(response, diagonal);
    // Gershgorin: λ is at most twice the largest xx + yy of a node.
    if (4 * mechanics.largest(diagonal) < limit) return 0;
    random.reseed(0);
    for (let i = 0; i < 2 * mechanics.layout.freeCount; i++) mode[i] = random.uniform() - 0.5;
    let length = 0;
    for (let i = 0; i < POWER_ITERATIONS; i++) {
      mechanics.respond(response, mode);
      length = Math.sqrt(mechanics.dot(response, response));
      mechanics.combine(mode, 1 / length, response, 0, response);
    }
    return length;
  };
}

/** GraphNet's scheme: max_iter times x* = x + κ F(x), x ← x + κ F(x*), with κ = Δt/C. It is stable while κ λ < 1. */
export function quasiDynamic(mechanics: Mechanics, { TIME_STEP, C, max_iter }: Settings): Relax {
  const { position } = mechanics;
  const mobility = TIME_STEP / C;
  const force = mechanics.vector();
  const trial = mechanics.vector();
  const stiffness = stiffestMode(mechanics, 1 / mobility);
  const checkStable = (step: number): void => {
    const product = mobility * stiffness();
    if (product < 1) return;
    throw new RunError(
      `the time step is unstable at step ${step}: TIME_STEP/C times the largest stiffness is ` +
        `${Number(product.toPrecision(3))}, and the quasi-dynamic scheme needs less than 1`,
      "Use relaxation=implicit, which is always stable; or lower TIME_STEP; or raise C and max_iter by one factor.",
    );
  };
  return (_, step) => {
    checkStable(step);
    trial.set(position);
    for (let sweep = 0; sweep < max_iter; sweep++) {
      mechanics.forces(force, position);
      mechanics.combine(trial, 1, position, mobility, force);
      mechanics.forces(force, trial);
      mechanics.combine(position, 1, position, mobility, force);
    }
    checkStable(step);
  };
}
