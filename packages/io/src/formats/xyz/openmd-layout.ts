import type { ByteSink } from "../../bytes/sink.ts";
import type { Sites, SiteWriter } from "../sites.ts";
import { asWord, numberField, printRows, shortNumber, textField } from "../text/print.ts";

/** XYZ as OpenMD's Dump2XYZ writes it: type names in place of elements, under "time; three rows of the box matrix". */
export function writeOpenmdXyz(sink: ByteSink): SiteWriter {
  async function write({ time, box, kinds, kind, position, columns = [] }: Sites): Promise<void> {
    // The lattice vectors are the matrix's columns.
    const rows = [0, 1, 2].map((row) => [0, 3, 6].map((vector) => shortNumber(box?.[vector + row] ?? 0)).join(" "));
    const names = kinds.map(({ name }) => asWord(name));
    const further = columns.map(({ values, width }) => numberField(values, width));
    const fields = [textField(names, kind), numberField(position, 3), ...further];
    const title = `${kind.length}\n${[shortNumber(time), ...rows].join("; ")}\n`;
    for (const bytes of printRows(title, fields, kind.length)) await sink.write(bytes);
  }
  return { write, close: () => sink.close() };
}
