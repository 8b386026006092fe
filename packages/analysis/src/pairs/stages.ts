import { maskOf } from "@simpipe/core";
import type { Snapshot } from "../snapshot.ts";

/** Every row with every column; or, if they are the same array, each pair of them once. Indices are of StuntDoubles. */
export interface Stage {
  readonly rows: Int32Array;
  readonly columns: Int32Array;
  /** One visit counts for both partners. */
  readonly mutual: boolean;
}

/** The pairs (i, j) of two selections, with i ≠ j. */
export interface Pairs {
  readonly first: Int32Array;
  readonly second: Int32Array;
  readonly stages: readonly Stage[];
  /** Pairs inside a molecule are left out. */
  readonly betweenMolecules: boolean;
  readonly count: number;
}

export interface PairSettings {
  readonly sele1: string;
  readonly sele2: string;
  readonly exclude?: string;
  readonly "unique-pairs"?: boolean;
}

/** The sum over molecules of (its rows) × (its columns). */
function productsWithinMolecules({ rows, columns }: Stage, molecule: Int32Array): number {
  const columnsIn = new Map<number, number>();
  for (const j of columns) columnsIn.set(molecule[j], (columnsIn.get(molecule[j]) ?? 0) + 1);
  return rows.reduce((total, i) => total + (columnsIn.get(molecule[i]) ?? 0), 0);
}

function pairsIn(stage: Stage, molecule: Int32Array | undefined): number {
  const { rows, columns, mutual } = stage;
  const selfPairs = rows === columns ? rows.length : 0;
  const ordered = rows.length * columns.length - (molecule ? productsWithinMolecules(stage, molecule) : selfPairs);
  return rows === columns && !mutual ? ordered / 2 : ordered;
}

/** With C objects in both selections: (S₁ − C) × S₂, then C × (S₂ − C), then C × C. No distance is computed twice. */
function stagesOf(snapshot: Snapshot, first: Int32Array, second: Int32Array, mutual: boolean): Stage[] {
  if (first === second) return [{ rows: first, columns: first, mutual }];
  const [inFirst, inSecond] = [first, second].map((indices) => maskOf(snapshot.all.count, indices));
  const shared = first.filter((i) => inSecond[i]);
  return [
    { rows: first.filter((i) => !inSecond[i]), columns: second, mutual: false },
    { rows: shared, columns: second.filter((j) => !inFirst[j]), mutual: false },
    { rows: shared, columns: shared, mutual },
  ];
}

export function pairsOf(snapshot: Snapshot, settings: PairSettings): Pairs {
  const [first, second] = [settings.sele1, settings.sele2].map(snapshot.select);
  const betweenMolecules = settings.exclude === "molecule";
  const stages = stagesOf(snapshot, first, second, !settings["unique-pairs"]);
  const molecule = betweenMolecules ? snapshot.all.molecule : undefined;
  const count = stages.reduce((total, stage) => total + pairsIn(stage, molecule), 0);
  return { first, second, stages, betweenMolecules, count };
}
