import {
  type Bounds,
  describePlace,
  InputError,
  knownName,
  type Option,
  option,
  type Place,
  parseOption,
  sameName,
  tryFlag,
  type Vec3,
} from "@simpipe/core";
import { childrenNamed, findProjectFile, type PottsDocument, type XmlElement } from "@simpipe/io";
import type { Assignment } from "../../../settings.ts";
import type { Parameter, ParameterRegistry, Timing } from "./parameter-registry.ts";

/** One pass over a document. */
export interface Reading {
  readonly document: PottsDocument;
  readonly registry: ParameterRegistry;
  /** The elements that were looked at, each with the attributes that were. The rest are refused. */
  readonly seen: Map<XmlElement, Set<string>>;
  /** The names that were looked for in each element. */
  readonly asked: Map<XmlElement, Set<string>>;
  /** Elements of which nothing matters. */
  readonly ignored: Set<XmlElement>;
  readonly warnings: string[];
}

export interface Written {
  readonly text: string;
  readonly place: Place;
}

/** A name, or a name and its synonyms. */
type Key = string | readonly string[];

/** Finds a name among `names`, in any letter case if need be. */
export function indexOfName({ text, place }: Written, names: readonly string[], what: string): number {
  return names.indexOf(names.includes(text) ? text : knownName(text, names, what, place));
}

export function indexOfType(written: Written, types: readonly { name: string }[]): number {
  const names = types.map(({ name }) => name);
  return indexOfName(written, names, "cell type");
}

/** An element of the XML, or the place where it could stand, with the name that its parameters go under. */
export class Section {
  readonly element: XmlElement | undefined;
  readonly place: Place;
  private readonly reading: Reading;
  private readonly path: readonly string[];
  private readonly timing: Timing;

  constructor(reading: Reading, element: XmlElement | undefined, parent?: Section, path?: string[], timing?: Timing) {
    this.reading = reading;
    this.element = element;
    this.place = { file: reading.document.file, line: element?.line ?? parent?.place.line };
    this.path = path ?? parent?.path ?? [];
    this.timing = timing ?? parent?.timing ?? "any";
    if (element && !reading.seen.has(element)) reading.seen.set(element, new Set());
  }

  /** The same element, whose parameters go under the name of a module. */
  named(module: string): Section {
    return new Section(this.reading, this.element, this, [module]);
  }

  /** The same element, whose parameters go one name deeper. */
  under(label: string): Section {
    return new Section(this.reading, this.element, this, [...this.path, label]);
  }

  /** The same element, whose parameters cannot be steered. */
  fixed(timing: Timing = "start"): Section {
    return new Section(this.reading, this.element, this, undefined, timing);
  }

  children(name: string): Section[] {
    this.ask(name);
    return childrenNamed(this.element, name).map((child) => new Section(this.reading, child, this));
  }

  /** The first child of that name, which may be absent. */
  child(name: string): Section {
    this.ask(name);
    return new Section(this.reading, childrenNamed(this.element, name)[0], this);
  }

  /** For each type, the last child `name` whose `attribute` names it. They are absent for the other types. */
  byType(name: string, attribute: string, types: readonly { name: string }[]): Section[] {
    const listed = new Map<number, Section>();
    for (const entry of this.children(name)) {
      const type = entry.typeIn(attribute, types);
      listed.get(type)?.skip();
      listed.set(type, entry);
    }
    return types.map((type, i) => (listed.get(i) ?? new Section(this.reading, undefined, this)).under(type.name));
  }

  /** For each pair of types, the last child `name` whose Type1 and Type2 name them in either order. */
  byPair(name: string, types: readonly { name: string }[]): (Section | undefined)[][] {
    const entries = types.map((): (Section | undefined)[] => []);
    for (const entry of this.children(name)) {
      const a = entry.typeIn("Type1", types);
      const b = entry.typeIn("Type2", types);
      entries[a][b]?.skip();
      entries[a][b] = entry;
      entries[b][a] = entry;
    }
    return entries;
  }

  /** The index of the type that an attribute names. */
  typeIn(attribute: string, types: readonly { name: string }[]): number {
    return indexOfType(this.label(attribute), types);
  }

  /** The text of an attribute or a child of that name, or of this element if that is its name. */
  written(name: string): Written | undefined {
    const { element, place } = this;
    if (!element) return undefined;
    const attribute = Object.keys(element.attributes).find((each) => sameName(each, name));
    if (attribute !== undefined) {
      this.reading.seen.get(element)?.add(attribute);
      return { text: element.attributes[attribute].trim(), place };
    }
    const holder = sameName(element.name, name) ? this : this.child(name);
    return holder.element?.children.length === 0 ? { text: holder.element.text, place: holder.place } : undefined;
  }

  /** Text that says what the element is about. It is no parameter. */
  label(name: string): Written {
    const written = this.written(name);
    return written?.text ? written : this.lacks(name);
  }

  lacks(name: string): never {
    const owner = this.element?.name ?? this.path.join(".");
    throw new InputError(this.place, `${owner} lacks its ${name}`, `Add ${name} there.`);
  }

  /** It is shown once, when the run starts. */
  warn(place: Place, problem: string): void {
    this.reading.warnings.push(`${describePlace(place)}: ${problem}.`);
  }

  /** Parts that CompuCell3D accepts here, and does nothing with. */
  ignore(...names: string[]): void {
    for (const name of names) {
      const children = this.children(name);
      for (const child of children) child.skip();
      const place = children[0]?.place ?? this.written(name)?.place;
      if (place) this.warn(place, `${name} has no effect here, as in CompuCell3D`);
    }
  }

  /** Nothing in this element can change the result. */
  skip(): void {
    if (this.element) this.reading.ignored.add(this.element);
  }

  /** Physics that we do not have. */
  refuse(...names: string[]): void {
    for (const name of names) {
      const place = this.child(name).element ? this.child(name).place : this.written(name)?.place;
      if (place) throw new InputError(place, `${name} is not supported`, "Remove it, or write it as a plugin.");
    }
  }

  /** Declares a parameter, and parses its override, or else what the XML has. */
  private parameter<T extends Parameter["value"]>(key: Key, setting: Option<T>, written: Written | undefined): T {
    const [module, ...labels] = this.path;
    const names = [key].flat().map((name) => [...labels, name].join("."));
    const [parameter, override] = this.reading.registry.declare(module, names, this.timing);
    const assignment: Assignment | undefined = override ?? (written && { key: parameter.name, ...written });
    const value = assignment
      ? parseOption(setting, assignment.text, assignment.key, assignment.place)
      : setting.default;
    parameter.value = value;
    return value;
  }

  number<Fallback extends number | undefined>(key: Key, fallback: Fallback, rules?: Bounds): number | Fallback {
    return this.numberFrom(key, this.writtenAs(key), fallback, rules);
  }

  /** A number that the XML keeps elsewhere than under its name. */
  numberFrom<Fallback extends number | undefined>(
    key: Key,
    written: Written | undefined,
    fallback: Fallback,
    rules?: Bounds,
  ): number | Fallback {
    return this.parameter(
      key,
      { ...option.number("", { bounds: rules }), default: fallback } as Option<number | Fallback>,
      written,
    );
  }

  requiredNumber(key: string, rules?: Bounds): number {
    return this.number(key, undefined, rules) ?? this.lacks(key);
  }

  /** An entry that the XML has must give it. For one that is absent it is `fallback`. */
  entryNumber(key: string, fallback = 0, rules?: Bounds): number {
    return this.element ? this.requiredNumber(key, rules) : this.number(key, fallback, rules);
  }

  /** The attributes x, y and z. Without a fallback they are required. */
  vector(fallback?: Vec3, rules: (axis: number) => Bounds = () => ({})): Vec3 {
    const [x, y, z] = [..."xyz"].map((key, axis) => this.number(key, fallback?.[axis], rules(axis)) ?? this.lacks(key));
    return [x, y, z];
  }

  /** The XML turns it on by its mere presence. */
  flag(key: string): boolean {
    const written = this.written(key);
    if (written && tryFlag(written.text) === false) {
      this.warn(written.place, `${key} is on whatever its value, as in CompuCell3D. Remove it to turn it off`);
    }
    return this.flagFrom(key, written !== undefined);
  }

  /** A flag that the XML keeps elsewhere than under its name. */
  flagFrom(key: string, isOn: boolean): boolean {
    return this.parameter(key, option.boolean("", { default: isOn }), undefined);
  }

  /** A module acts at the steps that this divides. */
  frequency(): number {
    return this.number("Frequency", 1, { whole: true, min: 1 });
  }

  /** The first is the default. */
  choice<const Choice extends string>(key: string, choices: readonly Choice[]): Choice {
    return this.parameter<Choice>(key, option.choice("", choices, { default: choices[0] }), this.written(key));
  }

  text(key: Key): Written | undefined {
    let found: Written | undefined;
    const parse = (text: string, _name: string, place = this.place): string => {
      found = { text, place };
      return text;
    };
    this.parameter<string | undefined>(key, { ...option.text(""), parse }, this.writtenAs(key));
    return found;
  }

  /** The indices of the types in a list with commas. */
  typeList(key: Key, types: readonly { name: string }[]): number[] {
    const { text = "", place = this.place } = this.text(key) ?? {};
    const items = text.split(",").map((item) => item.trim());
    return items.filter(Boolean).map((item) => indexOfType({ text: item, place }, types));
  }

  /** The path of a file that the XML names. */
  file({ text, place }: Written): string {
    const { file, folders } = this.reading.document;
    return findProjectFile(text, place.file === file ? folders : [".", ...folders], place);
  }

  private ask(name: string): void {
    const { element, reading } = this;
    if (element) reading.asked.set(element, (reading.asked.get(element) ?? new Set<string>()).add(name));
  }

  private writtenAs(key: Key): Written | undefined {
    return [key]
      .flat()
      .map((name) => this.written(name))
      .find(Boolean);
  }
}
