// What `protein`, `backbone`, `water` and `ions` stand for.
import { atomNamed, type ResidueMembers, residuesOf } from "../residues.ts";
import { kindOf } from "../selected-objects.ts";
import type { StuntDoubles } from "../stunt-doubles.ts";
import type { ClassName } from "./syntax.ts";

const setOf = (names: string): Set<string> => new Set(names.split(/\s+/));

/** The standard ones, the force fields' names for their protonation states, and the caps of a chain. */
const AMINO_ACIDS = setOf(`ALA ARG ASN ASP CYS GLN GLU GLY HIS ILE LEU LYS MET PHE PRO SER THR TRP TYR VAL MSE SEC PYL
  HID HIE HIP HSD HSE HSP HISA HISB HISD HISE HISH ASH ASPH GLH GLUH LYN LYSH CYX CYM CYSH CYS2 ACE NME NMA NH2`);
const BACKBONE = setOf("N CA C O");
const WATERS = setOf("HOH H2O DOD WAT SOL TIP TIP3 TIP4 TIP5 TIP3P TIP4P TIP5P T3P T4P SPC SPCE OPC");
const IONS = setOf(`LI NA K RB CS MG CA SR BA MN FE FE2 CO NI CU CU1 ZN ZN2 CD HG F CL BR I IOD
  LIT SOD POT RUB CES CAL BAR CLA`);

/** A modified amino acid is known by its backbone. */
function isAminoAcid(all: StuntDoubles, residue: ResidueMembers): boolean {
  const table = residuesOf(all);
  const hasBackbone = ["N", "CA", "C"].every((name) => atomNamed(table, residue, name) !== undefined);
  return hasBackbone || AMINO_ACIDS.has(residue.name.toUpperCase());
}

/** By name, or as H₂O with any number of sites that are no element, or as a single-site water. */
function isWater(all: StuntDoubles, { name, atoms }: ResidueMembers): boolean {
  if (WATERS.has(name.toUpperCase())) return true;
  const types = atoms.map((atom) => all.topology.atomTypes[kindOf(all, atom).atomType]);
  if (types.length === 1) return types[0].sticky === true;
  const elements = types.map(({ element }) => element).filter((element) => element !== "X");
  return elements.sort().join("") === "HHO";
}

function isIon(all: StuntDoubles, { name, atoms }: ResidueMembers): boolean {
  if (atoms.length !== 1) return false;
  const isCharged = Math.abs(kindOf(all, atoms[0]).charge) >= 0.5;
  if (!all.topology.hierarchy) return isCharged;
  // A coarse-grained amino acid may be one charged bead.
  const upper = name.toUpperCase();
  return isCharged ? !AMINO_ACIDS.has(upper) : IONS.has(upper.replace(/\d?[+-]$/, ""));
}

const RESIDUE_TESTS = { protein: isAminoAcid, backbone: isAminoAcid, water: isWater, ions: isIon };

/** Says of each StuntDouble whether it belongs to the class. */
export function classTest(name: ClassName, all: StuntDoubles): (index: number) => boolean {
  const { residues, residue, names } = residuesOf(all);
  const belongs = residues.map((each) => RESIDUE_TESTS[name](all, each));
  return (index) => belongs[residue[index]] && (name !== "backbone" || BACKBONE.has(names[index]));
}
