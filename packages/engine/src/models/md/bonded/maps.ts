// A map of two dihedral angles is interpolated by the periodic bicubic spline through its values.

/** The slopes of the periodic cubic spline, for each step of the grid: sᵢ₋₁ + 4 sᵢ + sᵢ₊₁ = 3 (yᵢ₊₁ − yᵢ₋₁). */
function splineSlopes(values: readonly number[]): number[] {
  const count = values.length;
  const slopes = values.map(() => 0);
  // Each sweep at least halves the error.
  for (let sweep = 0; sweep < 50; sweep++) {
    for (let i = 0; i < count; i++) {
      const before = (i + count - 1) % count;
      const after = (i + 1) % count;
      slopes[i] = (3 * (values[after] - values[before]) - slopes[before] - slopes[after]) / 4;
    }
  }
  return slopes;
}

/** For each point, row by row: its value, its slopes by the first and the second angle, and the mixed one. */
export function mapNodes(rows: readonly (readonly number[])[]): number[] {
  const alongRows = rows.map(splineSlopes);
  const downColumns = (grid: typeof rows): number[][] => grid.map((_, j) => splineSlopes(grid.map((row) => row[j])));
  const byFirst = downColumns(rows);
  const mixed = downColumns(alongRows);
  return rows.flatMap((row, i) => row.flatMap((value, j) => [value, byFirst[j][i], alongRows[i][j], mixed[j][i]]));
}

/** Hermite's cubics at t, and their slopes: the weights of a cell's first value and slope, and of its last. */
function hermite(t: number): { weights: number[]; slopes: number[] } {
  return {
    weights: [(1 + 2 * t) * (1 - t) ** 2, t * (1 - t) ** 2, t * t * (3 - 2 * t), t * t * (t - 1)],
    slopes: [6 * t * (t - 1), (1 - t) * (1 - 3 * t), 6 * t * (1 - t), t * (3 * t - 2)],
  };
}

const knownNodes = new WeakMap<object, number[]>();

/** The spline's value, and its derivatives by the two angles. */
export function mapAt(rows: readonly (readonly number[])[], first: number, second: number): [number, number, number] {
  const nodes = knownNodes.get(rows) ?? mapNodes(rows);
  knownNodes.set(rows, nodes);
  const side = rows.length;
  const perRadian = side / (2 * Math.PI);
  const [a, b] = [first, second].map((angle) => (angle + Math.PI) * perRadian);
  const [alongA, alongB] = [hermite(a % 1), hermite(b % 1)];
  const total = (ofA: readonly number[], ofB: readonly number[]): number => {
    let value = 0;
    for (let i = 0; i < 4; i++) {
      for (let j = 0; j < 4; j++) {
        const node = (Math.floor(a + Math.floor(i / 2)) % side) * side + (Math.floor(b + Math.floor(j / 2)) % side);
        value += ofA[i] * ofB[j] * nodes[4 * node + (i % 2) + 2 * (j % 2)];
      }
    }
    return value;
  };
  return [
    total(alongA.weights, alongB.weights),
    perRadian * total(alongA.slopes, alongB.weights),
    perRadian * total(alongA.weights, alongB.slopes),
  ];
}
