// What a property of a run declares. Formulas are in SI units, for the whole box.
import { type Box, InputError, type Topology } from "@simpipe/core";
import type { Conditions } from "../../models/md/conditions.ts";
import type { ChosenEnsemble } from "../../models/md/ensembles.ts";
import type { Averages } from "./moments.ts";
import type { PropertyOptions } from "./options.ts";

export const BOLTZMANN = 1.380649e-23;
export const AVOGADRO = 6.02214076e23;
export const PASCAL_PER_ATM = 101325;
export const KG_PER_AMU = 1e-3 / AVOGADRO;

/** Its value in a row of the stats. */
export type Variable = (row: number) => number;

export interface Run {
  /** Of its file. */
  readonly name: string;
  readonly topology: Topology;
  /** Of the first frame. */
  readonly box: Box | null;
  /** Absent for stats that come without their input. */
  readonly conditions?: Conditions;
  readonly options: PropertyOptions;
  /** From the conditions or from --ensemble. It throws where there is neither. */
  ensemble(): ChosenEnsemble;
  has(stat: string): boolean;
  /** In SI units. It throws where the stat is missing, and says how to store it. */
  stat(name: string): Variable;
  /** Warns, and keeps the warning with the result. */
  doubt(message: string): void;
}

export interface Formula {
  /** Such as "Heat capacity at constant volume". */
  readonly title: string;
  /** For the caption. */
  readonly method: string;
  /** Those that `value` averages. "temperature" and "volume" are always there. */
  readonly variables?: Readonly<Record<string, Variable>>;
  /** For a Green–Kubo formula: components whose autocorrelations are averaged. */
  readonly flux?: readonly Variable[];
  /** In the property's unit. With a flux, the factor of the integral. `temperature` is the bath's, or else the mean. */
  value(averages: Averages, temperature: number): number;
}

export interface Property {
  /** For --property. */
  readonly name: string;
  readonly symbol: string;
  readonly unit?: string;
  /** The flags that only some properties take. */
  readonly flags?: readonly (keyof PropertyOptions)[];
  /** It throws for a run of which it would be wrong. */
  formula(run: Run): Formula;
}

export function refusal({ name }: Run, problem: string, remedy: string): InputError {
  return new InputError({ file: name }, problem, remedy);
}

/** `why` ends a sentence, and `remedy` names the ensembles that serve. */
export function wrongEnsemble(run: Run, why: string, remedy: string): InputError {
  return refusal(run, `the ensemble is ${run.ensemble().names[0]}, ${why}`, remedy);
}
