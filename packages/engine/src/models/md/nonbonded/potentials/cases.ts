import type { SitePair } from "../site-pair.ts";

/** Works something out for each pair of atom types that a pair of sites may have. */
export function byCase<T>({ a, b }: SitePair, find: (typeA: number, typeB: number) => T): T[] {
  return a.types.map((type, index) => find(type, b.types[index]));
}

export interface CaseTable<Name extends string> {
  /** 1 where a case has parameters, and 0 where it has none. */
  readonly present: number[];
  /** A case that has none borrows another's, so that its energy is finite before `present` cancels it. */
  readonly parameters: Record<Name, number[]>;
}

/** Turns a record of parameters for each case into a list for each parameter. Undefined if no case has any. */
export function caseTable<Name extends string>(
  cases: readonly (Readonly<Record<Name, number>> | undefined)[],
): CaseTable<Name> | undefined {
  const standIn = cases.find((each) => each !== undefined);
  if (!standIn) return undefined;
  const columns = (Object.keys(standIn) as Name[]).map((name) => [name, cases.map((each) => (each ?? standIn)[name])]);
  return { present: cases.map((each) => Number(each !== undefined)), parameters: Object.fromEntries(columns) };
}
