import { InputError, type Place, quote } from "@simpipe/core";
import type { PottsDocument } from "@simpipe/io";
import type { Assignment } from "../../settings.ts";
import type { Parameter, Timing } from "./input/parameter-registry.ts";
import { type ReadModel, readModel } from "./input/read.ts";

export interface Change {
  readonly name: string;
  readonly from: Parameter["value"];
  readonly to: Parameter["value"];
}

const TOO_LATE = {
  start: ["once a run has begun", "Start a new run."],
  resume: ["while a run is under way", "Stop the run, and continue its dump with --set."],
};

/** The model's parameters as they stand: the XML, and the assignments that have been laid over it. */
export class Steering {
  readonly document: PottsDocument;
  model: ReadModel;
  /** By the parameters' full names. */
  private readonly assignments = new Map<string, Assignment>();
  private readonly extras: Readonly<Record<string, number>>;
  private readonly numbers = new Map<string, number>();

  /** `extras` are the plugins' parameters, with their defaults. */
  constructor(document: PottsDocument, overrides: readonly Assignment[], extras: Readonly<Record<string, number>>) {
    this.document = document;
    this.extras = extras;
    this.model = readModel(document, overrides, extras);
    this.remember(overrides);
  }

  /** The text of each parameter that does not follow the XML. */
  get assigned(): Record<string, string> {
    return Object.fromEntries(Array.from(this.assignments, ([name, { text }]) => [name, text]));
  }

  /** Makes all the assignments or none, and returns those that changed a value. */
  change(assignments: readonly Assignment[], now: Exclude<Timing, "start">): Change[] {
    const before = assignments.map(({ key, place }) => this.model.registry.resolve(key, place));
    const model = readModel(this.document, [...this.assignments.values(), ...assignments], this.extras);
    const changes = [...new Set(before)].flatMap((parameter) => {
      const { name, timing, value: from } = parameter;
      const to = model.registry.parameters.get(name)?.value;
      if (from === to) return [];
      if (timing === "any" || timing === now) return [{ name, from, to }];
      const [when, remedy] = TOO_LATE[timing];
      throw new InputError(assignments[before.indexOf(parameter)].place, `${name} cannot change ${when}`, remedy);
    });
    this.model = model;
    this.numbers.clear();
    this.remember(assignments);
    return changes;
  }

  /** Energy terms ask at each attempt, so the answers are kept. */
  number(key: string, place: Place): number {
    const value = this.numbers.get(key) ?? this.model.registry.resolve(key, place).value;
    if (typeof value !== "number") throw new InputError(place, `${quote(key)} has no numeric value`, "Set it first.");
    this.numbers.set(key, value);
    return value;
  }

  /** What another version of the XML says, without any assignment. */
  valuesIn(document: PottsDocument): Map<string, Parameter["value"]> {
    const { parameters } = readModel(document, [], this.extras).registry;
    return new Map(Array.from(parameters, ([name, { value }]) => [name, value]));
  }

  private remember(assignments: readonly Assignment[]): void {
    for (const assignment of assignments) {
      const { name } = this.model.registry.resolve(assignment.key, assignment.place);
      this.assignments.set(name, { ...assignment, key: name });
    }
  }
}
