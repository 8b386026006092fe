// The text of a LAMMPS data file: a title, header lines of numbers and a keyword, and sections of rows.
import { InputError, LIMITS, type Place, parseInteger, parseNumber } from "@simpipe/core";
import type { Scanner } from "../text/scanner.ts";

export interface Row {
  readonly fields: readonly string[];
  /** What follows a #. */
  readonly comment: string;
  readonly place: Place;
}

export interface Section {
  readonly title: Row;
  readonly rows: Row[];
}

export interface DataFile {
  readonly name: string;
  readonly title: string;
  /** The numbers before each keyword, such as "xlo xhi". */
  readonly header: ReadonlyMap<string, Row>;
  readonly sections: ReadonlyMap<string, Section>;
}

const USED = ["Atoms", "Velocities", "Masses", "Bonds", "Atom Type Labels"];
const NUMERIC = /^[\d.+-]/;
/** A row may start with a type's label, but then a number follows. */
const SECTION_TITLE = /^[A-Z][A-Za-z]*(?: [A-Za-z]+)*$/;

export async function readDataFile(scanner: Scanner): Promise<DataFile> {
  await scanner.more();
  const title = scanner.rest();
  const header = new Map<string, Row>();
  const sections = new Map<string, Section>();
  let current: Section | "unused" | undefined;
  for (scanner.endLine(); scanner.hasLine || (await scanner.more()); scanner.endLine()) {
    const [text, comment = ""] = scanner.rest().split("#", 2);
    if (text.trim() === "") continue;
    const fields = text.trim().split(/\s+/);
    const row = { fields, comment: comment.trim(), place: scanner.place };
    const words = NUMERIC.test(fields[0]) ? "" : fields.join(" ");
    if (SECTION_TITLE.test(words)) {
      if (sections.has(words)) throw new InputError(row.place, `${words} comes twice`, "Keep one system to a file.");
      current = USED.includes(words) ? { title: row, rows: [] } : "unused";
      if (current !== "unused") sections.set(words, current);
    } else if (current === undefined) header.set(fields.filter((field) => !NUMERIC.test(field)).join(" "), row);
    else if (current !== "unused") current.rows.push(row);
  }
  return { name: scanner.name, title, header, sections };
}

export function headerNumbers({ header }: DataFile, keyword: string, count: number): number[] | undefined {
  const row = header.get(keyword);
  return row && Array.from({ length: count }, (_, k) => parseNumber(row.fields[k], row.place, keyword));
}

/** The rows of a section, which must be as many as the header's `keyword` says. */
export function countedRows(file: DataFile, title: string, keyword: string): readonly Row[] {
  const stated = file.header.get(keyword);
  const count = stated ? parseInteger(stated.fields[0], stated.place, `the number of ${keyword}`) : 0;
  const section = file.sections.get(title);
  const rows = section?.rows ?? [];
  if (rows.length === count && count <= LIMITS.objects) return rows;
  const place = section?.title.place ?? stated?.place ?? { file: file.name };
  const problem = `${title} has ${rows.length} rows, but the header has ${count} ${keyword}`;
  throw new InputError(place, problem, "Check that the file is whole.");
}
