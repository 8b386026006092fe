import { type Box, FS_PER_PS, RunError } from "@simpipe/core";
import type { ByteSink } from "../../bytes/sink.ts";
import {
  ANGSTROMS_PER_NM,
  GROMACS_VELOCITY,
  hasFemtoseconds,
  requireAngstroms,
  uprightFrames,
} from "../fixed-units.ts";
import { asciiWord, residueLookup } from "../site-residues.ts";
import type { Sites, SitesHeader, SiteWriter } from "../sites.ts";
import { type Field, fixedField, printRows, shortNumber, textField } from "../text/print.ts";
import { BOX_ORDER } from "./layout.ts";

/** Numbers start again when their columns are full. */
const SERIALS = 100_000;
const WIDTH = 8;

function nameFields(sites: Sites): Field[] {
  const { kinds, kind } = sites;
  const residueOf = residueLookup(sites);
  const residues = Array.from(kind, (_, site) => {
    const { name, number } = residueOf(site);
    return String(number % (number < 0 ? SERIALS / 10 : SERIALS)).padStart(5) + asciiWord(name, 5).padEnd(5);
  });
  const names = kinds.map(({ name }) => asciiWord(name, 5).padStart(5));
  const rows = kind.map((_, site) => site);
  const serials = rows.map((site) => (site + 1) % SERIALS);
  return [textField(residues, rows), textField(names, kind), fixedField(serials, 1, 5, 0)];
}

function vectorField(values: Float64Array, unit: number, decimals: number, what: string): Field {
  const scaled = values.map((value) => value / unit);
  const bound = 10 ** (WIDTH - decimals - 1);
  const slack = 10 ** -decimals;
  const misfit = scaled.find((value) => !(value < bound - slack && value > slack - bound / 10));
  if (misfit === undefined) return fixedField(scaled, 3, WIDTH, decimals);
  throw new RunError(`${misfit} ${what} does not fit GRO's columns`, "Write TRR or extended XYZ instead.");
}

function boxLine(box: Box | null): string {
  const values = BOX_ORDER.map((k) => (box?.[k] ?? 0) / ANGSTROMS_PER_NM);
  const shown = values.slice(3).some((value) => value !== 0) ? values : values.slice(0, 3);
  return `${shown.map((value) => ` ${value.toFixed(5).padStart(9)}`).join("")}\n`;
}

export function writeGro(sink: ByteSink, header: SitesHeader): SiteWriter {
  requireAngstroms(header, "GRO");
  const hasTime = hasFemtoseconds(header, "GRO");
  const upright = uprightFrames(sink, header, "GRO", ["velocity"]);

  async function write(sites: Sites): Promise<void> {
    const { box, position, velocity } = upright(sites);
    const fields = [...nameFields(sites), vectorField(position, ANGSTROMS_PER_NM, 3, "nm")];
    if (velocity) fields.push(vectorField(velocity, GROMACS_VELOCITY, 4, "nm/ps"));
    const when = hasTime ? ` t= ${shortNumber(sites.time / FS_PER_PS)} step= ${sites.step}` : "";
    const count = sites.kind.length;
    const above = `Written by simpipe${when}\n${String(count).padStart(5)}\n`;
    for (const bytes of printRows(above, fields, count)) await sink.write(bytes);
    await sink.write(boxLine(box));
  }
  return { write, close: () => sink.close() };
}
