import { FS_PER_PS, RADIANS_PER_DEGREE, RunError, residueOfAtoms, warn } from "@simpipe/core";
import type { ByteSink } from "../../bytes/sink.ts";
import { countedResidue } from "../site-residues.ts";
import type { SiteKind, Sites, SitesHeader, SiteWriter } from "../sites.ts";
import { asWord, type Field, fixedField, largestMagnitude, printRows, shortNumber, textField } from "../text/print.ts";
import { UNKNOWN_UNIT } from "../titles.ts";
import { inUnitCell, type UnitCell } from "../unit-cell.ts";

/** Serial and residue numbers start again when their columns are full. */
const SERIALS = 100_000;
const RESIDUES = 10_000;

/** Columns are counted in bytes, so names are kept to ASCII. */
function ascii(text: string, length: number): string {
  return asWord(text)
    .replace(/[^!-~]/g, "_")
    .slice(0, length);
}

/** Columns 18 to 21. */
function residueName(name: string): string {
  return ascii(name, 4).padStart(3).padEnd(4);
}

/** Columns 12 to 17. By custom a one-letter element's name starts in the second of its four. */
function namesOf({ name, element }: SiteKind): string {
  const atom = ascii(name, 4);
  const aligned = atom.length < 4 && element.length < 2 ? ` ${atom}` : atom;
  return ` ${aligned.padEnd(4)} `;
}

/** Three decimals, or as many as the largest value leaves room for in eight columns. */
function coordinateField(position: Float64Array): Field {
  const least = position.reduce((a, b) => Math.min(a, b), 0);
  const largest = largestMagnitude(position);
  const decimals = [3, 2, 1, 0].find((each) => [least, largest].every((value) => value.toFixed(each).length <= 8));
  if (decimals !== undefined && largest < 1e8) return fixedField(position, 3, 8, decimals);
  throw new RunError(`a coordinate of ${largest} does not fit PDB's columns`, "Write extended XYZ or DCD instead.");
}

function cellRecord({ lengths, cosines }: UnitCell): string {
  const sides = lengths.map((length) => length.toFixed(3).slice(0, 9).padStart(9));
  const angles = cosines.map((cosine) => (Math.acos(cosine) / RADIANS_PER_DEGREE).toFixed(2).padStart(7));
  return `CRYST1${sides.join("")}${angles.join("")} P 1           1\n`;
}

/** Columns 18 to 30 and 55 to 76. Sites that come from no structure file are all of chain A, a molecule to a residue. */
function residueFields(sites: Sites): { before: Field[]; after: Field } {
  const { kinds, kind, hierarchy } = sites;
  const always = (text: string): Field => textField([text], new Uint8Array(kind.length));
  const occupancy = "  1.00  0.00      ";
  if (!hierarchy) {
    const numbers = kind.map((_, site) => countedResidue(sites, site) % RESIDUES);
    const names = textField(
      kinds.map(({ name, residue = name }) => residueName(residue)),
      kind,
    );
    return {
      before: [names, always("A"), fixedField(numbers, 1, 4, 0), always("    ")],
      after: always(`${occupancy}    `),
    };
  }
  const { residues, chains, segments } = hierarchy;
  const padded = (text: string, length: number): string => (text && ascii(text, length)).padEnd(length);
  const places = residues.map(({ name, chain, number, insertion = "" }) => {
    const digits = String(number < -999 ? -number % RESIDUES : number % RESIDUES);
    return `${residueName(name)}${padded(chains[chain].name, 1)}${digits.padStart(4)}${padded(insertion, 1)}   `;
  });
  const tails = residues.map(({ chain }) => occupancy + padded(segments[chains[chain].segment], 4));
  const residueOf = residueOfAtoms(hierarchy);
  return { before: [textField(places, residueOf)], after: textField(tails, residueOf) };
}

function atomFields(sites: Sites, position: Float64Array): Field[] {
  const { kinds, kind } = sites;
  const serials = kind.map((_, site) => (site + 1) % SERIALS);
  const { before, after } = residueFields(sites);
  const elements = kinds.map(({ element }) => `${ascii(element, 2).toUpperCase().padStart(2)}  `);
  return [
    textField(["ATOM  "], new Uint8Array(kind.length)),
    fixedField(serials, 1, 5, 0),
    textField(kinds.map(namesOf), kind),
    ...before,
    coordinateField(position),
    after,
    textField(elements, kind),
  ];
}

/** Each bond from both its ends, four partners a record. */
function connectionRecords(bonds: Int32Array): string {
  const partners: number[][] = [];
  bonds.forEach((site, k) => {
    partners[site] ??= [];
    partners[site].push(bonds[k ^ 1]);
  });
  const record = (sites: number[]): string => `CONECT${sites.map((site) => String(site + 1).padStart(5)).join("")}\n`;
  const records = partners.flatMap((others, site) =>
    Array.from({ length: Math.ceil(others.length / 4) }, (_, k) => record([site, ...others.slice(4 * k, 4 * k + 4)])),
  );
  return records.join("");
}

/**
 * A model for each frame. The format has one list of bonds: that of the first frame. VMD reads no further than the first
 * ENDMDL, and Jmol gives every model only those bonds that follow the last, so they stand in both places.
 * There is no END record, which ASE would take for one more model, without atoms.
 */
export function writePdb(sink: ByteSink, { units, wrapped }: SitesHeader): SiteWriter {
  let first: { bonds: Int32Array; count: number } | undefined;
  let models = 0;
  let bondsChange = false;

  async function write(sites: Sites): Promise<void> {
    const { box, time, step, kind, bonds = new Int32Array(0) } = sites;
    first ??= { bonds: bonds.slice(), count: kind.length };
    bondsChange ||= bonds.length !== first.bonds.length || first.bonds.some((site, k) => site !== bonds[k]);
    const turned = box && inUnitCell(box, sites.position);
    const when = `t= ${shortNumber(time)} ${asWord(units.time ?? UNKNOWN_UNIT)} step= ${step}`;
    // GROMACS takes the first "t=" that follows a word, in ps.
    const forGromacs = units.time === "fs" ? ` (in ps, t= ${shortNumber(time / FS_PER_PS)} )` : "";
    const title = `TITLE     ${when}${wrapped === false ? " unwrapped" : ""}${forGromacs}\n`;
    models += 1;
    // Jmol would give a cell that stands before MODEL to the model before.
    const above = `${title}MODEL ${String(models).padStart(8)}\n${turned ? cellRecord(turned.cell) : ""}`;
    for (const bytes of printRows(above, atomFields(sites, turned?.position ?? sites.position), kind.length))
      await sink.write(bytes);
    if (models === 1 && kind.length < SERIALS) await sink.write(connectionRecords(bonds));
    await sink.write("ENDMDL\n");
  }

  async function close(): Promise<void> {
    if (bondsChange) warn(`${sink.name}: the bonds change, and PDB holds only those of the first frame.`);
    if (first?.bonds.length && first.count >= SERIALS)
      warn(`${sink.name}: PDB cannot number bonds among ${first.count} atoms, so it has none.`);
    else if (first && models > 1) await sink.write(connectionRecords(first.bonds));
    await sink.close();
  }
  return { write, close };
}
