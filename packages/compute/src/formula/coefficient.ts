/** A number, or one for each case of a table, such as each pair of atom types. All tables in a formula have one length. */
export type Coefficient = number | readonly number[];

function simplest(cases: readonly number[]): Coefficient {
  return cases.every((value) => value === cases[0]) ? cases[0] : cases;
}

function caseOf(coefficient: Coefficient, index: number): number {
  return typeof coefficient === "number" ? coefficient : coefficient[index];
}

/** Applies `operation` case by case. */
export function combine(operation: (...values: number[]) => number, ...operands: readonly Coefficient[]): Coefficient {
  const table = operands.find((operand) => typeof operand !== "number");
  if (!table) return operation(...(operands as number[]));
  // Tables may be long, so the usual operations, on one or two operands, build no list for each case.
  const [a, b] = operands;
  if (operands.length === 1) return simplest(table.map((value) => operation(value)));
  if (operands.length === 2) return simplest(table.map((_, index) => operation(caseOf(a, index), caseOf(b, index))));
  return simplest(table.map((_, index) => operation(...operands.map((operand) => caseOf(operand, index)))));
}

export function areEqual(a: Coefficient, b: Coefficient): boolean {
  if (typeof a === "number" || typeof b === "number") return a === b;
  return a.every((value, index) => value === b[index]);
}

export function everyCase(coefficient: Coefficient, holds: (value: number) => boolean): boolean {
  return typeof coefficient === "number" ? holds(coefficient) : coefficient.every(holds);
}
