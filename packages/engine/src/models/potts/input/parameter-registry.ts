// Every parameter gets its name as the XML is read. So `--set` reaches exactly those that the model has.
import { InputError, listNames, type Place, quote, suggest } from "@simpipe/core";
import type { Assignment } from "../../../settings.ts";

/** The latest that a parameter can change: at the start, when a run is continued, or at any step. */
export type Timing = "start" | "resume" | "any";

export interface Parameter {
  readonly name: string;
  readonly timing: Timing;
  value: number | string | boolean | undefined;
}

export class ParameterRegistry {
  readonly parameters = new Map<string, Parameter>();
  /** By each of their spellings, in lower case. */
  private readonly spellings = new Map<string, Set<Parameter>>();
  private readonly overrides: readonly Assignment[];
  private readonly lastOverride: ReadonlyMap<string, number>;

  constructor(overrides: readonly Assignment[]) {
    this.overrides = overrides;
    this.lastOverride = new Map(overrides.map(({ key }, index) => [key.toLowerCase(), index]));
  }

  /** Declares the parameter `module.names[0]`. It also answers to its other names, and to each without the module. */
  declare(module: string, names: readonly string[], timing: Timing): [Parameter, override: Assignment | undefined] {
    const parameter: Parameter = { name: `${module}.${names[0]}`, timing, value: undefined };
    const spellings = names.flatMap((name) => [`${module}.${name}`.toLowerCase(), name.toLowerCase()]);
    this.parameters.set(parameter.name, parameter);
    for (const spelling of spellings) {
      this.spellings.set(spelling, (this.spellings.get(spelling) ?? new Set()).add(parameter));
    }
    const last = Math.max(...spellings.map((spelling) => this.lastOverride.get(spelling) ?? -1));
    return [parameter, this.overrides[last]];
  }

  resolve(key: string, place: Place): Parameter {
    const [parameter, ...others] = this.spellings.get(key.toLowerCase()) ?? [];
    if (!parameter) throw new InputError(place, `the model has no parameter ${quote(key)}`, this.hint(key));
    if (others.length === 0) return parameter;
    const names = listNames([parameter, ...others].map(({ name }) => name));
    throw new InputError(place, `${quote(key)} could be more than one parameter`, `Write one of: ${names}.`);
  }

  private hint(key: string): string {
    const names = [...this.parameters.keys()];
    const ending = key.slice(key.lastIndexOf(".") + 1).toLowerCase();
    const alike = names.filter((name) => name.toLowerCase().endsWith(`.${ending}`));
    if (alike.length) return `It has: ${listNames(alike)}.`;
    return suggest(key, key.includes(".") ? names : names.map((name) => name.slice(name.indexOf(".") + 1)));
  }
}
