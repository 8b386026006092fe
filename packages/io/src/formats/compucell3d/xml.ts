import { createRequire } from "node:module";
import { InputError, LIMITS, quote, sameName } from "@simpipe/core";

/** Plain JSON, so that a dump's header can carry the whole model. */
export type XmlElement = {
  readonly name: string;
  readonly line: number;
  readonly attributes: Readonly<Record<string, string>>;
  readonly text: string;
  readonly children: readonly XmlElement[];
};

const XML_LIMITS = { characters: 20_000_000, entities: 1000, entityLength: 10_000, expansion: 1_000_000 };

/** A node of fast-xml-parser's ordered output: `{ TAG: children, ":@": attributes }`, or `{ "#text": text }`. */
type OrderedNode = Record<string | symbol, unknown>;

function lineFinder(text: string): (index: number) => number {
  let line = 1;
  let next = text.indexOf("\n");
  // Elements are met in the order of the text, so one pass over it serves them all.
  return (index) => {
    for (; next >= 0 && next < index; line++) next = text.indexOf("\n", next + 1);
    return line;
  };
}

function toElements(nodes: OrderedNode[], lineOf: (node: OrderedNode) => number): XmlElement[] {
  return nodes.flatMap((node) => {
    const name = Object.keys(node).find((key) => key !== ":@" && Array.isArray(node[key]));
    if (name === undefined) return [];
    const inside = node[name] as OrderedNode[];
    const text = inside.map((child) => child["#text"] ?? "").join("");
    const attributes = { ...(node[":@"] as Record<string, string>) };
    return [{ name, line: lineOf(node), attributes, text: text.trim(), children: toElements(inside, lineOf) }];
  });
}

/** The validator reports elements that are still open at the end as a list, on line 1. */
function malformed(text: string, file: string, { msg, line }: { msg: string; line: number }): InputError {
  const unclosed = /^Invalid '\[.*"([^"]*)"\s*\]' found/s.exec(msg)?.[1];
  const remedy = "Mend the XML there.";
  if (unclosed === undefined) return new InputError({ file, line }, `malformed XML: ${msg.slice(0, 200)}`, remedy);
  const place = { file, line: lineFinder(text)(text.trimEnd().length) };
  return new InputError(place, `malformed XML: the file ends inside the element ${quote(unclosed)}`, remedy);
}

function refused(text: string, file: string, { message }: Error): InputError {
  const line = lineFinder(text)(/entit|doctype|expan/i.test(message) ? text.indexOf("<!DOCTYPE") : 0);
  const { entities, entityLength } = XML_LIMITS;
  return new InputError(
    { file, line },
    `the XML cannot be read: ${message.slice(0, 200)}`,
    `Elements may nest ${LIMITS.nesting} deep, with ${entities} internal entities of ${entityLength} characters.`,
  );
}

/** The root element. Nothing outside the text is ever read: external entities are refused. */
export function parseXml(source: string, file: string): XmlElement {
  if (source.length > XML_LIMITS.characters) {
    const problem = `it holds more than ${XML_LIMITS.characters / 1e6} MB of XML`;
    throw new InputError({ file }, problem, "Check that it is the right file.");
  }
  // Blank lines before the declaration are harmless, but not well-formed.
  const text = source.replace(/^(\s*)<\?xml\s[^>\n]*\?>/, "$1");
  // Required, because steering parses between two steps and cannot wait for an import.
  const { XMLParser, XMLValidator }: typeof import("fast-xml-parser") = createRequire(import.meta.url)(
    "fast-xml-parser",
  );
  const verdict = XMLValidator.validate(text);
  if (verdict !== true) throw malformed(text, file, verdict.err);
  const parser = new XMLParser({
    preserveOrder: true,
    ignoreAttributes: false,
    attributeNamePrefix: "",
    parseTagValue: false,
    ignorePiTags: true,
    captureMetaData: true,
    htmlEntities: true,
    maxNestedTags: LIMITS.nesting,
    processEntities: {
      maxEntityCount: XML_LIMITS.entities,
      maxEntitySize: XML_LIMITS.entityLength,
      maxExpandedLength: XML_LIMITS.expansion,
    },
  });
  let nodes: OrderedNode[];
  try {
    nodes = parser.parse(text);
  } catch (error) {
    throw refused(text, file, error as Error);
  }
  const lineAt = lineFinder(text);
  const metaData = XMLParser.getMetaDataSymbol() as symbol;
  const startOf = (node: OrderedNode): number => (node[metaData] as { startIndex?: number })?.startIndex ?? 0;
  const [root, second] = toElements(nodes, (node) => lineAt(startOf(node)));
  if (root && !second) return root;
  const place = { file, line: second?.line ?? 1 };
  throw new InputError(place, "malformed XML: it needs exactly one root element", "Mend the XML there.");
}

/** In any letter case. */
export function childrenNamed(element: XmlElement | undefined, name: string): XmlElement[] {
  return element?.children.filter((child) => sameName(child.name, name)) ?? [];
}
