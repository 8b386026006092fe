// With μ₁ and μ₃ the largest and smallest eigenvalue of the covariance of a cell's sites:
// E = λ(4√μ₁ − L₀)² in 2D, and λ[(2√(5μ₁) − L₀)² + (2√(5μ₃) − L_minor)²] in 3D. These are the axes of an ellipse or ellipsoid.
import type { Site } from "../api.ts";
import type { LatticeCell } from "../cell.ts";
import type { Section } from "../input/section.ts";
import { LAMBDA_LENGTH, MINOR_TARGET_LENGTH, TARGET_LENGTH } from "../kernel/layout.as.ts";
import type { PottsState, Rules } from "../rules.ts";
import { covariance, extremeEigenvalues, largestInPlane } from "../shape.ts";
import type { Term } from "../term.ts";

function lengthTerm({ lattice: { grid, cells } }: PottsState): Term {
  const point = new Float64Array(3);
  const matrix = new Float64Array(6);
  const extremes = new Float64Array(2);
  /** With `point` counted `extra` times more. */
  const energy = (cell: LatticeCell, extra: number): number => {
    const lambda = cell.read(LAMBDA_LENGTH);
    covariance(matrix, cell, point, extra);
    if (grid.axes.length < 3) return lambda * (4 * Math.sqrt(largestInPlane(matrix)) - cell.read(TARGET_LENGTH)) ** 2;
    extremeEigenvalues(extremes, matrix);
    const major = 2 * Math.sqrt(5 * extremes[0]) - cell.read(TARGET_LENGTH);
    const minor = 2 * Math.sqrt(5 * extremes[1]) - cell.read(MINOR_TARGET_LENGTH);
    return lambda * (major * major + minor * minor);
  };
  const change = (cell: LatticeCell | null, site: Site, sign: number): number => {
    if (!cell || cell.read(LAMBDA_LENGTH) === 0) return 0;
    for (let axis = 0; axis < 3; axis++) point[axis] = grid.unwrapped(site, axis, cell.centreAlong(axis));
    return energy(cell, sign) - energy(cell, 0);
  };
  return {
    name: "LengthConstraint",
    change: ({ gainer, loser, target }) => change(gainer, target, 1) + change(loser, target, -1),
    total: () => cells.all().reduce((sum, cell) => sum + energy(cell, 0), 0),
  };
}

export function readLengthConstraint(section: Section, { types, terms }: Rules): void {
  for (const [index, entry] of section.byType("LengthEnergyParameters", "CellType", types).entries()) {
    const { parameters } = types[index];
    parameters.targetLength = entry.entryNumber("TargetLength");
    parameters.lambdaLength = entry.entryNumber("LambdaLength");
    parameters.minorTargetLength = entry.number("MinorTargetLength", 0);
  }
  terms.push(lengthTerm);
}
