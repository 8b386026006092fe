// What the XML has and no module has read. Unless it is known to change nothing, it is refused.
import { describePlace, InputError, nearestName, sameName } from "@simpipe/core";
import type { XmlElement } from "@simpipe/io";
import type { Reading } from "./section.ts";

/** Elements and attributes that are about logging, threads, devices, testing or the graphical player. */
const INERT = new Set(
  `metadata debugoutputfrequency numberofprocessors units testrun testoutputgenerate gpudeviceindex showstats
  id source version revision`.split(/\s+/),
);

function refusal(
  what: string,
  name: string,
  owner: XmlElement,
  line: number | undefined,
  reading: Reading,
): InputError {
  const meant = nearestName(name, [...(reading.asked.get(owner) ?? [])]);
  const { Name, Type } = owner.attributes;
  const module = sameName(owner.name, "Plugin") || sameName(owner.name, "Steppable") ? (Name ?? Type) : undefined;
  return new InputError(
    { file: reading.document.file, line },
    `${what} ${name} of ${module ?? owner.name} is unknown or not supported, and could change the result`,
    meant ? `Did you mean "${meant}"?` : "Remove it if the model does without it.",
  );
}

/** The errors for all that is unread in `element`. A repeat only gets a warning: the first holds, as in CompuCell3D. */
export function unreadParts(element: XmlElement, reading: Reading): InputError[] {
  const { seen, ignored, document, warnings } = reading;
  if (ignored.has(element)) return [];
  const errors = Object.keys(element.attributes)
    .filter((name) => !seen.get(element)?.has(name) && !INERT.has(name.toLowerCase()) && !/^xmlns|:/.test(name))
    .map((name) => refusal("the attribute", name, element, element.line, reading));
  const read = new Set(element.children.filter((child) => seen.has(child)).map(({ name }) => name.toLowerCase()));
  for (const child of element.children) {
    const name = child.name.toLowerCase();
    if (INERT.has(name)) continue;
    if (seen.has(child)) errors.push(...unreadParts(child, reading));
    else if (read.has(name)) {
      const place = describePlace({ file: document.file, line: child.line });
      warnings.push(`${place}: ${child.name} is repeated, and the first holds.`);
    } else errors.push(refusal("the element", child.name, element, child.line, reading));
  }
  return errors;
}
