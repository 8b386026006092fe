// The fields of PDB records, which stand in fixed columns.
import { type Box, type Place, parseNumber, tryNumber } from "@simpipe/core";
import { elementOfName } from "../atom-names.ts";
import type { ListedAtom } from "../residues.ts";
import { numberInTitle } from "../titles.ts";
import { elementOfSymbol } from "../type-table.ts";
import { boxOfCell, cosineOfDegrees } from "../unit-cell.ts";

/** Columns count from 1, and include the last, as the format's description has them. */
function field(line: string, first: number, last: number): string {
  return line.slice(first - 1, last).trim();
}

export function recordName(line: string): string {
  return /^[A-Z]*1?/.exec(line.slice(0, 6).toUpperCase())?.[0].replace("ATOM1", "ATOM") ?? "";
}

export function parseCoordinates(line: string, place: Place): number[] {
  return ["x", "y", "z"].map((axis, k) => {
    const end = 38 + 8 * k;
    return parseNumber(
      line.length < end ? undefined : field(line, end - 7, end),
      place,
      `${axis} (columns ${end - 7}-${end})`,
    );
  });
}

/** Tells whether a record is a further location of an atom that has come, or of a residue that another stands for. */
export function alternativeFinder(): (line: string) => boolean {
  let place = "";
  let residueName = "";
  const firstLocations = new Map<string, string>();
  return (line) => {
    const location = field(line, 17, 17);
    if (!location) return false;
    const residue = line.slice(21, 27) + field(line, 73, 76);
    if (residue !== place) [place, residueName] = [residue, field(line, 18, 21)];
    if (field(line, 18, 21) !== residueName) return true;
    const atom = residue + field(line, 13, 16);
    if (!firstLocations.has(atom)) firstLocations.set(atom, location);
    return firstLocations.get(atom) !== location;
  };
}

export function serialOf(line: string): string {
  return field(line, 7, 11);
}

export function parseAtom(line: string): ListedAtom {
  const name = field(line, 13, 16);
  const residueName = field(line, 18, 21);
  const symbol = field(line, 77, 78);
  // A symbol of one letter starts in column 14, unless the name needs all four.
  const symbolLength = /[A-Z]/i.test(line[12]) && name.length < 4 ? 2 : 1;
  const isStated = /^[A-Z]+$/i.test(symbol);
  const element = isStated ? elementOfSymbol(symbol) : elementOfName(name, { residue: residueName, symbolLength });
  return {
    type: { name, element: element ?? "X" },
    residueName: residueName || "UNK",
    residueNumber: field(line, 23, 27),
    chain: field(line, 22, 22),
    segment: field(line, 73, 76),
  };
}

/** An atom's serial number, and those of up to four that it is bonded to. */
export function parseConnections(line: string): string[] {
  return [7, 12, 17, 22, 27].map((first) => field(line, first, first + 4));
}

/** A cube of 1 Å stands for no cell. */
export function parseCell(line: string, place: Place): Box | null {
  const [a, b, c] = [7, 16, 25].map((first) =>
    parseNumber(field(line, first, first + 8), place, "a length of the cell"),
  );
  const [alpha, beta, gamma] = [34, 41, 48].map((first) =>
    cosineOfDegrees(parseNumber(field(line, first, first + 6) || "90", place, "an angle of the cell")),
  );
  return a === 1 && b === 1 && c === 1 ? null : boxOfCell({ lengths: [a, b, c], cosines: [alpha, beta, gamma] });
}

export interface Title {
  readonly time?: number;
  readonly unit?: string;
  readonly step?: number;
  readonly unwrapped?: boolean;
}

/** As GROMACS writes it ("t= 2.0 step= 1000", in ps), or with the unit after the time, as we do. */
const TIME_TITLE = /\bt=\s*(\S+)(?:\s(?!step=)(\S+))?(?:\s+step=\s*(\d+))?(\sunwrapped)?/i;

export function parseTitle(line: string, place: Place): Title {
  const [, written, unit = "ps", step = "", unwrapped] = TIME_TITLE.exec(line) ?? [];
  const time = numberInTitle(written, place, "the time");
  return time === undefined ? {} : { time, unit, step: tryNumber(step), unwrapped: unwrapped !== undefined };
}
