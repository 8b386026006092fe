import type { ByteSink } from "../../bytes/sink.ts";
import type { SiteColumn, Sites, SitesHeader, SiteWriter } from "../sites.ts";
import { asWord, isIntegerArray, numberField, printRows, shortNumber, textField } from "../text/print.ts";
import { UNKNOWN_UNIT } from "../titles.ts";
import { XYZ_NAMES, XYZ_UNITS } from "./properties.ts";

function property({ name, values, width }: SiteColumn): string {
  const written = XYZ_NAMES.get(name)?.[0] ?? name.replace(/[^\w.-]/g, "_");
  return `${written}:${isIntegerArray(values) ? "I" : "R"}:${width}`;
}

function commentLine(sites: Sites, columns: readonly SiteColumn[], header: SitesHeader): string {
  const { box, origin, time, step } = sites;
  const { units, periodic = [true, true, true], wrapped } = header;
  const pairs = [
    box && `Lattice="${box.map(shortNumber).join(" ")}"`,
    box && origin && `Origin="${origin.map(shortNumber).join(" ")}"`,
    `Properties=${["species:S:1:pos:R:3:name:S:1", ...columns.map(property)].join(":")}`,
    `Time=${shortNumber(time)} Step=${step}`,
    `pbc="${periodic.map((repeats) => (box && repeats ? "T" : "F")).join(" ")}"`,
    box && wrapped === false && "Wrapped=F",
    units.length !== XYZ_UNITS.length && `LengthUnit="${asWord(units.length ?? UNKNOWN_UNIT)}"`,
    units.time !== XYZ_UNITS.time && `TimeUnit="${asWord(units.time ?? UNKNOWN_UNIT)}"`,
    units.velocity && units.velocity !== `${units.length}/${units.time}` && `VelocityUnit="${asWord(units.velocity)}"`,
  ];
  return pairs.filter(Boolean).join(" ");
}

/** Extended XYZ: the element, the position, the type's name, further columns, and the molecule if there is one. */
export function writeXyz(sink: ByteSink, header: SitesHeader): SiteWriter {
  async function write(sites: Sites): Promise<void> {
    const { kinds, kind, position, molecule } = sites;
    const columns = [...(sites.columns ?? []), ...(molecule ? [{ name: "molecule", values: molecule, width: 1 }] : [])];
    const elements = kinds.map(({ element }) => asWord(element));
    const names = kinds.map(({ name }) => ` ${asWord(name)}`);
    const fields = [textField(elements, kind), numberField(position, 3), textField(names, kind)];
    fields.push(...columns.map(({ values, width }) => numberField(values, width)));
    const title = `${kind.length}\n${commentLine(sites, columns, header)}\n`;
    for (const bytes of printRows(title, fields, kind.length)) await sink.write(bytes);
  }
  return { write, close: () => sink.close() };
}
