// Formats that are known but not read as a trajectory, so that a refusal can name them and say what to do.

import { InputError } from "@simpipe/core";
import type { ByteSource } from "../bytes/source.ts";
import { startsPrmtop } from "./amber/recognise.ts";
import { startsPsf } from "./psf/format.ts";
import { startsWith } from "./text/recognise.ts";
import { startsTpr } from "./tpr/format.ts";

interface UnreadFormat {
  readonly what: string;
  readonly remedy: string;
  /** Absent: it is known only by its name. */
  recognises?(head: Buffer): boolean;
  readonly name?: RegExp;
}

const hasBytes =
  (at: number, hex: string) =>
  (head: Buffer): boolean =>
    head.toString("hex", at, at + hex.length / 2) === hex;

const AS_TOPOLOGY = "It names atoms: give it to --topology, beside a file of coordinates.";
const BY_GROMACS = "Convert it to XTC or GRO with gmx trjconv.";
const BY_BABEL = "Convert it to PDB or XYZ, as Open Babel does.";
const BY_VMD = "Convert it to DCD or PDB, as VMD or MDAnalysis does.";
const BY_ASE = "Convert it to extended XYZ with ase convert.";

const UNREAD_FORMATS: readonly UnreadFormat[] = [
  { what: "GROMACS's run input (TPR)", remedy: AS_TOPOLOGY, recognises: startsTpr },
  { what: "AMBER's topology (prmtop)", remedy: AS_TOPOLOGY, recognises: startsPrmtop },
  { what: "a structure file (PSF)", remedy: AS_TOPOLOGY, recognises: startsPsf },
  {
    what: "HDF5, as in NetCDF-4, H5MD and MDTraj's .h5",
    remedy: "nccopy -k nc6 converts NetCDF-4. MDAnalysis or mdconvert writes the others as XTC or DCD.",
    recognises: hasBytes(0, "894844460d0a1a0a"),
  },
  { what: "GROMACS's TNG", remedy: BY_GROMACS, recognises: startsWith(/^.{40}GENERAL INFO\0/s) },
  { what: "GROMACS's checkpoint", remedy: BY_GROMACS, recognises: hasBytes(0, "00029f29") },
  {
    what: "GROMACS's energy file",
    remedy: "It holds no atoms. gmx energy reads it.",
    recognises: hasBytes(0, "ffff26fd"),
  },
  {
    what: "a GROMACS topology",
    remedy: "Give --topology the TPR or GRO file instead.",
    recognises: startsWith(/^[ \t]*\[[ \t]*(?:defaults|moleculetype|atomtypes|system)[ \t]*\]/m),
  },
  {
    what: "GROMOS's format",
    remedy: BY_GROMACS,
    recognises: startsWith(/^TITLE[ \t]*\r?\n.*^END\s+(?:TIMESTEP|POSITION)/ms),
  },
  { what: "Tripos's mol2", remedy: BY_BABEL, recognises: startsWith(/^@<TRIPOS>/m) },
  {
    what: "an SDF or MOL file",
    remedy: BY_BABEL,
    recognises: startsWith(/^(?:.*\r?\n){3}.*V[23]000\s/),
    name: /\.(?:sdf|mol)$/,
  },
  {
    what: "a binary LAMMPS dump",
    remedy: "LAMMPS's binary2txt converts it.",
    recognises: startsWith(/^.{8}DUMP(?:ATOM|CUSTOM)/s),
  },
  {
    what: "a LAMMPS restart file",
    remedy: "lmp -restart2data converts it.",
    recognises: startsWith(/^LammpS RestartT/),
  },
  { what: "ASE's trajectory", remedy: BY_ASE, recognises: startsWith(/^(?:- of Ulm|AFFormat)/) },
  { what: "a tar archive", remedy: "Unpack it with tar -xf.", recognises: startsWith(/^.{257}ustar/s) },
  { what: "a zip archive", remedy: "Unpack it, or pipe it in with unzip -p.", recognises: hasBytes(0, "504b0304") },
  {
    what: "a pointer of Git LFS",
    remedy: "Get the file with git lfs pull.",
    recognises: startsWith(/^version https:\/\/git-lfs/),
  },
  { what: "CHARMM's coordinate card", remedy: BY_VMD, recognises: startsWith(/^(?:\*.*\r?\n)+ *\d+(?: +EXT)? *\r?\n/) },
  { what: "MMTF or BinaryCIF", remedy: "Get the entry as mmCIF.", name: /\.(?:mmtf|bcif)$/ },
  { what: "Tinker's XYZ", remedy: BY_VMD, name: /\.(?:arc|txyz)$/ },
  { what: "a file of Desmond", remedy: BY_VMD, name: /\.(?:dtr|dms|cms|mae)$/ },
  { what: "NAMD's or AMBER's binary coordinates", remedy: BY_VMD, name: /\.(?:coor|namdbin|binpos)$/ },
  { what: "a file of DL_POLY", remedy: BY_ASE, name: /(?:^|[/_.])(?:history|config|revcon)$/ },
  { what: "VASP's output", remedy: "Give the XDATCAR or CONTCAR of the run.", name: /(?:outcar|vasprun\.xml)$/ },
  { what: "a file of small molecules", remedy: BY_BABEL, name: /\.(?:cml|smi|cssr|molden|cube)$/ },
];

/** For a file that no reader knows. Its content counts before its name. */
export function refuseKnownFormat({ name, head }: ByteSource): void {
  const plainName = name.toLowerCase().replace(/\.(?:gz|bz2|xz|zst)$/, "");
  const found =
    UNREAD_FORMATS.find((format) => format.recognises?.(head)) ??
    UNREAD_FORMATS.find((format) => format.name?.test(plainName));
  if (!found) return;
  const verb = found.recognises?.(head) ? "this is" : "by its name this is";
  throw new InputError({ file: name }, `${verb} ${found.what}, which is not read as a trajectory`, found.remedy);
}
