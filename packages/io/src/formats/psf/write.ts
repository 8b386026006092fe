import { type Frame, type Header, warn } from "@simpipe/core";
import type { ByteSink } from "../../bytes/sink.ts";
import type { FrameWriter } from "../format.ts";
import { asciiWord, residueLookup } from "../site-residues.ts";
import { typedSites } from "../site-types.ts";
import { writeLines } from "../text/write-lines.ts";

const ATOMS_PER_BOND_LINE = 8;
/** By this a later conversion knows that it may replace the file. */
export const PSF_SIGNATURE = "REMARKS Written by simpipe";
const EMPTY_SECTIONS = ["NTHETA: angles", "NPHI: dihedrals", "NIMPHI: impropers", "NDON: donors", "NACC: acceptors"];

function integer(value: number): string {
  return String(value).padStart(10);
}

/** CHARMM's extended layout, with named types. NAMD in the first line says that blanks separate the fields too. */
async function writeStructure(sink: ByteSink, header: Header, frame: Frame): Promise<void> {
  const { sites, types } = typedSites(header, frame);
  const { bonds = new Int32Array(0) } = sites;
  const residueOf = residueLookup(sites);
  for (const property of ["mass", "charge"] as const) {
    const lacking = types.find((type) => type[property] === undefined);
    if (lacking) warn(`${sink.name}: atoms such as ${lacking.name} have no known ${property}, so it is written as 0.`);
  }
  await sink.write(`PSF EXT NAMD\n\n${integer(1)} !NTITLE\n ${PSF_SIGNATURE}\n\n`);
  await sink.write(`${integer(types.length)} !NATOM\n`);
  await writeLines(sink, types.length, (site) => {
    const { name, baseType, charge = 0, mass = 0 } = types[site];
    const residue = residueOf(site);
    const names = [residue.segment || "SYS", String(residue.number), residue.name, name];
    const words = [...names.map((word) => asciiWord(word, 8).padEnd(8)), asciiWord(baseType, 6).padEnd(6)];
    const numbers = `${charge.toFixed(6).padStart(10)}${mass.toFixed(4).padStart(14)}`;
    return `${integer(site + 1)} ${words.join(" ")} ${numbers}           0`;
  });
  await sink.write(`\n${integer(bonds.length / 2)} !NBOND: bonds\n`);
  await writeLines(sink, Math.ceil(bonds.length / ATOMS_PER_BOND_LINE), (line) => {
    const ends = bonds.subarray(line * ATOMS_PER_BOND_LINE, (line + 1) * ATOMS_PER_BOND_LINE);
    return Array.from(ends, (site) => integer(site + 1)).join("");
  });
  await sink.write(EMPTY_SECTIONS.map((title) => `\n${integer(0)} !${title}\n\n`).join(""));
}

/** The atoms and bonds of the first frame. */
export async function writePsf(sink: ByteSink, header: Header): Promise<FrameWriter> {
  let isWritten = false;
  async function write(frame: Frame): Promise<void> {
    if (!isWritten) await writeStructure(sink, header, frame);
    isWritten = true;
  }
  return { write, close: () => sink.close() };
}
