// A table's notes in words, with units and rounded figures.
import type { Table } from "./table.ts";
import { inPowers } from "./text.ts";

/** The axes show these. */
const SHOWN_BY_AXES = /^(n\w*bins\w*|length|along|min|max|qmax|lmax)$/;

const PHRASES: ReadonlyMap<string, (value: string) => string> = new Map(
  Object.entries<(value: string) => string>({
    sele1: (text) => `Selection: ${text}`,
    sele2: (text) => `Second selection: ${text}`,
    sele3: (text) => `Third selection: ${text}`,
    sele4: (text) => `Fourth selection: ${text}`,
    "frames used": (count) => `${count} ${count === "1" ? "frame" : "frames"}`,
    frames: (count) => `${count} frames`,
    rows: (count) => `${count} rows`,
    objects: (count) => `${count} ${count === "1" ? "object" : "objects"}`,
    blocks: (count) => `Standard errors from ${count} blocks of frames`,
    groups: (count) => `Standard errors from ${count} groups of molecules`,
    rcut: (distance) => `Cutoff: ${distance}`,
    OOcut: (distance) => `Donor to acceptor: up to ${distance}`,
    OHcut: (distance) => `Hydrogen to acceptor: up to ${distance}`,
    q: (lengths) => `q: ${lengths.replace(/\s*,\s*/g, ", ")}`,
    thetacut: (angle) => `Largest angle: ${angle}°`,
    qvectors: (count) => `Up to ${count} wave vectors a bin`,
    exclude: () => "Without pairs inside a molecule",
    unwrap: (method) => `Unwrapping: ${method}`,
  }),
);

/** "potentialEnergy" and "mean_size" as words. Short names, such as "Tpx", are symbols and stay. */
export function inWords(name: string): string {
  return name
    .replace(/(?<=[a-z]{2})[A-Z](?=[a-z])/g, (capital) => ` ${capital.toLowerCase()}`)
    .replace(/(?<=[a-z]{3})(?=[A-Z])/g, " ")
    .replace(/(?<=[a-z]{3})[_-](?=[a-z])/g, " ");
}

/** A phrase for each note that the plot does not show otherwise. */
export function notesInWords({ notes, columns, figure }: Table): string[] {
  return Object.entries(notes).flatMap(([name, value]) => {
    const isRepeat = name === "sele2" && value === notes.sele1;
    const isError = name.startsWith("error of ") && name.slice("error of ".length) in notes;
    if (figure?.told?.includes(name)) return [];
    if (value === false || value == null || isRepeat || isError || SHOWN_BY_AXES.test(name)) return [];
    const averaged = columns.find((column) => name === `mean ${column.name}`);
    const words = averaged ? `mean ${averaged.label ?? inWords(averaged.name)}` : inWords(name);
    const heading = words.replace(/^[a-z](?=[a-z]{2})/, (first) => first.toUpperCase());
    if (value === true) return heading;
    let text = String(value).replace(/^-(?=\d)/, "−");
    if (typeof value === "number") {
      const error = notes[`error of ${name}`];
      const figures = Number.isInteger(value) && error === undefined ? text : inPowers(value, Number(error));
      text = `${figures} ${figure?.noteUnits?.[name] ?? averaged?.unit ?? ""}`.trimEnd();
    }
    return PHRASES.get(name)?.(text) ?? `${heading}: ${text}`;
  });
}
