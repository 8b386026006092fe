// `get_xml_element`: Python names a place in the XML, and steering names a parameter. Reading the model with that place
// changed shows which parameter it is, so no module needs to know.
import { quote, RunError, SimpipeError, tryNumber } from "@simpipe/core";
import type { XmlElement } from "@simpipe/io";
import type { Tissue } from "../api.ts";
import type { Steering } from "../steering.ts";

/** Stands for an element's text among its attributes. */
const TEXT = "cdata";

function findById(element: XmlElement, id: string): XmlElement | undefined {
  if (element.attributes.id === id) return element;
  return element.children.map((child) => findById(child, id)).findLast(Boolean);
}

function edited(element: XmlElement, target: XmlElement, key: string, text: string): XmlElement {
  if (element !== target) {
    return { ...element, children: element.children.map((child) => edited(child, target, key, text)) };
  }
  return key === TEXT ? { ...element, text } : { ...element, attributes: { ...element.attributes, [key]: text } };
}

export class XmlSteering {
  private readonly steering: Steering;
  private readonly tissue: Tissue;
  /** By id and key. Those that fall back on a parameter come after it. */
  private readonly names = new Map<string, string[]>();

  constructor(steering: Steering, tissue: Tissue) {
    this.steering = steering;
    this.tissue = tissue;
  }

  keys(id: string): string[] | null {
    const element = findById(this.steering.document.root, id);
    return element ? [TEXT, ...Object.keys(element.attributes)] : null;
  }

  /** As it stands now, after `--set` and steering. */
  read(id: string, key: string): string {
    const [name] = this.parametersAt(id, key);
    return this.steering.assigned[name] ?? this.written(id, key);
  }

  write(id: string, key: string, text: string): void {
    const names = this.parametersAt(id, key, text);
    const valueNamed = (name: string): unknown => this.steering.model.registry.parameters.get(name)?.value;
    for (const name of names) {
      if (name === names[0] || valueNamed(name) !== valueNamed(names[0])) this.tissue.set(name, text);
    }
    if (names.length > 0 || text === this.written(id, key)) return;
    const { name, line } = this.element(id);
    const word = key === TEXT ? name : key;
    if (this.steering.model.warnings.some((warning) => warning.includes(`:${line}: ${word} has no effect`))) return;
    throw new RunError(`steering ${quote(word)} of ${name} is not supported`, "Give it its value in the XML.");
  }

  private element(id: string): XmlElement {
    return findById(this.steering.document.root, id) as XmlElement;
  }

  private written(id: string, key: string): string {
    const { text, attributes } = this.element(id);
    return key === TEXT ? text : attributes[key];
  }

  private parametersAt(id: string, key: string, wanted?: string): string[] {
    const known = this.names.get(`${id} ${key}`);
    if (known) return known;
    const { document } = this.steering;
    const value = tryNumber(this.written(id, key));
    const trials = value === undefined ? [wanted ?? []].flat() : [value + 1, value / 2, value + 1e-6].map(String);
    const before = this.steering.valuesIn(document);
    for (const text of trials) {
      try {
        const after = this.steering.valuesIn({ ...document, root: edited(document.root, this.element(id), key, text) });
        const names = [...before.keys()].filter((name) => before.get(name) !== after.get(name));
        if (names.length === 0) continue;
        this.names.set(`${id} ${key}`, names);
        return names;
      } catch (error) {
        // A trial may be out of the parameter's bounds.
        if (!(error instanceof SimpipeError) || text === wanted) throw error;
      }
    }
    return [];
  }
}
