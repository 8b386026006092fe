import type { BathState, NamedResistance } from "@simpipe/io";
import type { Clock } from "../clock.ts";
import type { ZConstraints } from "../external/z-constraints.ts";
import type { Forces } from "../forces.ts";
import type { MdSettings } from "../keywords/index.ts";
import type { System } from "../system/system.ts";
import type { Rattle } from "./rattle.ts";

/** What an integrator moves, and what it must respect. */
export interface Mechanics {
  readonly system: System;
  readonly settings: MdSettings;
  readonly clock: Clock;
  readonly forces: Forces;
  readonly rattle?: Rattle;
  readonly zConstraints?: ZConstraints;
  /** From the HydroPropFile. */
  readonly resistances: readonly NamedResistance[];
}

/** An integrator's part of a frame's state. */
export interface IntegratorState extends BathState {
  /** What a solvent has given the system, in kcal/mol. */
  readonly heat?: number;
}

export interface Integrator {
  /** Takes the step that the clock shows. The forces are current before it and after it. */
  step(withTotals: boolean): void;
  /** In kcal/mol. Its sum with the system's energy is conserved. */
  bathEnergy?(): number;
  state?(): IntegratorState;
  /** Called before the first step, and whenever something else has changed the momenta or forces. */
  refresh?(): void;
  /** Puts the bath at rest. */
  reset?(): void;
}

export interface IntegratorEntry {
  /** What `ensemble` may say, in any letter case. The first is used in messages. */
  readonly names: readonly string[];
  readonly summary: string;
  /** Its random forces change the total momentum, unless the drift is removed. */
  readonly stochastic?: boolean;
  create(mechanics: Mechanics, bath: Bath): Integrator | Promise<Integrator>;
}

export interface Bath {
  /** Of the ensemble, for messages. */
  readonly name: string;
  readonly degreesOfFreedom: number;
  readonly saved: IntegratorState;
}
