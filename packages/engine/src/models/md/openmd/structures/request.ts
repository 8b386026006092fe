// What `simpipe build` is asked for, and what each structure gives back.
import { quote, UsageError, type Vec3 } from "@simpipe/core";
import type { OpenMdSystem } from "@simpipe/io";
import type { Arrangement, Extent } from "../../build/arrangement.ts";
import type { BoxRequest } from "../../build/boxes.ts";
import type { Vacancies } from "../../build/solids.ts";
import type { Sources } from "./ingredients.ts";
import type { RunRequest } from "./run-keywords.ts";

/** Lengths are in Å. docs/building.md describes the flags that these come from. */
export interface BuildRequest extends Sources, RunRequest {
  readonly names: readonly string[];
  /** For each name, the number after it: a count, a share or a size, as the structure has it. */
  readonly amounts: readonly (number | undefined)[];
  /** The states that are solvated, merged or thermalized. */
  readonly files?: readonly string[];
  /** In g/cm³. */
  readonly density?: number;
  readonly box?: BoxRequest;
  readonly vacuum?: number;
  /** A built-in lattice's name, or the path of a structure with a box. */
  readonly lattice?: string;
  readonly latticeConstant?: number;
  readonly unitCell?: readonly number[];
  readonly cells?: readonly number[];
  readonly face?: Vec3;
  readonly layers?: number;
  readonly vacancies?: Vacancies;
  readonly randomOrientations?: boolean;
  /** Of a particle whose amounts are shares. */
  readonly size?: number;
  readonly length?: number;
  readonly column?: number;
  readonly notch?: number;
  readonly truncate?: number;
  /** In Å². */
  readonly area?: number;
  readonly heads?: readonly string[];
  readonly margin?: number;
  readonly dry?: number;
  readonly stack?: boolean;
  /** The total, in kcal/mol. */
  readonly energy?: number;
}

export interface Built {
  readonly system: OpenMdSystem;
  readonly arrangement: Arrangement;
  readonly extent: Extent;
}

/** The amounts, where every name must have one. `meaning` is as in "the number of molecules". */
export function requiredAmounts({ names, amounts }: BuildRequest, meaning: string): number[] {
  return amounts.map((amount, k) => {
    if (amount !== undefined) return amount;
    throw new UsageError(
      `${quote(names[k])} does not give ${meaning}`,
      `Write it after a colon, as in ${names[k]}:12.`,
    );
  });
}
