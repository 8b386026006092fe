// A network from two plain lists: of nodes as `id x y`, and of edges as `id id` with or without a contour length.
import { InputError, type Place, quote, tryNumber } from "@simpipe/core";
import { readText } from "@simpipe/io";
import type { Graph } from "./graph.ts";

interface Row {
  readonly numbers: number[];
  readonly place: Place;
}

/** Columns are parted by blanks, commas or semicolons. `#` starts a comment, and a first line of words is a heading. */
function rowsOf(file: string, widths: readonly number[], form: string): Row[] {
  const lines = readText(file).split(/\r\n?|\n/);
  const listed = lines.flatMap((line, index) => {
    const text = line.replace(/#.*/, "").trim();
    return text ? [{ words: text.split(/\s*[,;]\s*|\s+/), place: { file, line: index + 1 } }] : [];
  });
  if (listed[0]?.words.every((word) => tryNumber(word) === undefined)) listed.shift();
  if (listed.length === 0) throw new InputError({ file }, "the list is empty", `Write lines of ${form}.`);
  return listed.map(({ words, place }) => {
    const numbers = words.flatMap((word) => tryNumber(word) ?? []);
    const fits = widths.includes(words.length) && words.length === listed[0].words.length;
    if (fits && numbers.length === words.length) return { numbers, place };
    throw new InputError(
      place,
      `${quote(words.join(" "))} does not fit the list`,
      `Write ${form}, alike on all lines.`,
    );
  });
}

function nodesById(file: string): Map<number, Row> {
  const nodes = new Map<number, Row>();
  for (const row of rowsOf(file, [3], "id x y")) {
    const [id] = row.numbers;
    if (id !== (id | 0) || id < 0 || nodes.has(id)) {
      throw new InputError(row.place, `the id ${id} is taken, or no whole number from 0`, "Give each node its own.");
    }
    nodes.set(id, row);
  }
  return nodes;
}

/** Nodes without an edge are left out. An edge that is listed twice is two chains. */
export function listedGraph(nodeFile: string, edgeFile: string): Graph {
  const nodes = nodesById(nodeFile);
  const edges = rowsOf(edgeFile, [2, 3], "id id, or id id contour");
  for (const { numbers, place } of edges) {
    const [a, b, contour = 1] = numbers;
    const unknown = [a, b].find((id) => !nodes.has(id));
    if (unknown !== undefined) throw new InputError(place, `there is no node ${unknown}`, `List it in ${nodeFile}.`);
    if (a === b) throw new InputError(place, `the edge joins node ${a} to itself`, "Remove it.");
    if (!(contour > 0)) throw new InputError(place, `the contour length is ${contour}`, "Give one above 0, in µm.");
  }
  const ends = edges.flatMap(({ numbers }) => numbers.slice(0, 2));
  const ids = Int32Array.from(new Set(ends)).sort();
  const indexOf = new Map(Array.from(ids, (id, index) => [id, index]));
  return {
    ids,
    start: Float64Array.from(Array.from(ids).flatMap((id) => nodes.get(id)?.numbers.slice(1) ?? [])),
    edges: Int32Array.from(ends, (id) => indexOf.get(id) ?? 0),
    contours: edges[0].numbers.length === 3 ? Float64Array.from(edges, ({ numbers }) => numbers[2]) : undefined,
  };
}
