// CompuCell3D's two text formats that list sites: PIF for cells, and concentration files for fields.
import { InputError, type Place, parseInteger, parseNumber, type Vec3 } from "@simpipe/core";

/** The sites from `low` to `high`, both included. */
export interface PifBox {
  readonly cluster?: number;
  readonly cell: number;
  readonly type: string;
  readonly low: Vec3;
  readonly high: Vec3;
  readonly place: Place;
}

interface Row {
  readonly words: string[];
  readonly place: Place;
}

function* rowsOf(text: string, file: string): Generator<Row> {
  for (let start = 0, line = 1; start < text.length; line++) {
    const newline = text.indexOf("\n", start);
    const end = newline < 0 ? text.length : newline;
    const content = text.slice(start, end).trim();
    if (content && !content.startsWith("#")) yield { words: content.split(/\s+/, 32), place: { file, line } };
    start = end + 1;
  }
}

function checkLayout({ words, place }: Row, layout: readonly string[]): void {
  if (words.length === layout.length || words[layout.length]?.startsWith("#")) return;
  const problem = `the line has ${words.length} entries, not ${layout.length}`;
  throw new InputError(place, problem, `Write, with spaces between them: ${layout.join(" ")}`);
}

function coordinate(word: string, name: string, length: number, place: Place): number {
  const value = parseInteger(word, place, name);
  if (value >= 0 && value < length) return value;
  const remedy = `Sites run from 0 to ${length - 1} along that axis. Move it, or enlarge Dimensions.`;
  throw new InputError(place, `${name} is ${value}, outside the lattice`, remedy);
}

const BOUNDS = ["xlo", "xhi", "ylo", "yhi", "zlo", "zhi"];

function pifBox(row: Row, clustered: boolean, size: Vec3): PifBox {
  checkLayout(row, [...(clustered ? ["cluster"] : []), "id", "type", ...BOUNDS]);
  const { place } = row;
  const [id, type, ...words] = row.words.slice(Number(clustered));
  const bounds = BOUNDS.map((name, i) => coordinate(words[i], name, size[i >> 1], place));
  const reversed = [0, 2, 4].find((i) => bounds[i] > bounds[i + 1]);
  if (reversed !== undefined) {
    throw new InputError(place, `${BOUNDS[reversed]} is above ${BOUNDS[reversed + 1]}`, "Swap the two bounds.");
  }
  return {
    cluster: clustered ? parseInteger(row.words[0], place, "the cluster's id") : undefined,
    cell: parseInteger(id, place, "the cell's id"),
    type,
    low: [bounds[0], bounds[2], bounds[4]],
    high: [bounds[1], bounds[3], bounds[5]],
    place,
  };
}

export function* parsePif(text: string, file: string, size: Vec3): Generator<PifBox> {
  let clustered: boolean | undefined;
  for (const row of rowsOf(text, file)) {
    const isHeading = clustered === undefined && /^include clusters$/i.test(row.words.join(" "));
    clustered ??= isHeading;
    if (!isHeading) yield pifBox(row, clustered, size);
  }
}

export function* parseConcentrations(text: string, file: string, size: Vec3): Generator<[site: Vec3, value: number]> {
  const layout = ["x", "y", "z", "concentration"];
  for (const row of rowsOf(text, file)) {
    checkLayout(row, layout);
    const [x, y, z] = size.map((length, axis) => coordinate(row.words[axis], layout[axis], length, row.place));
    yield [[x, y, z], parseNumber(row.words[3], row.place, "the concentration")];
  }
}
