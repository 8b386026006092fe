// Van der Waals radii in Å, for atoms that no force field sizes. The main groups are from Mantina et al.,
// J. Phys. Chem. A 113, 5806 (2009), through the tables of OpenMD and ASE. The other metals are as OpenMD has them.
const TABLE = `H 1.10 He 1.40 Li 1.81 Be 1.53 B 1.92 C 1.70 N 1.55 O 1.52 F 1.47 Ne 1.54 Na 2.27 Mg 1.73 Al 1.84 Si 2.10
P 1.80 S 1.80 Cl 1.75 Ar 1.88 K 2.75 Ca 2.31 Ga 1.87 Ge 2.11 As 1.85 Se 1.90 Br 1.83 Kr 2.02 Rb 3.03 Sr 2.49 In 1.93
Sn 2.17 Sb 2.06 Te 2.06 I 1.98 Xe 2.16 Cs 3.43 Ba 2.68 Tl 1.96 Pb 2.02 Bi 2.07 Po 1.97 At 2.02 Rn 2.20 Fr 3.48 Ra 2.83
Ti 2.15 Cr 2.05 Mn 2.05 Fe 2.05 Zn 2.10 Mo 2.10 Ru 2.05 Pd 2.05 Ag 2.10 Cd 2.20 W 2.10 Pt 2.05 Au 2.10 Hg 2.05`.split(
  /\s+/,
);
const OTHER_ELEMENTS = 2;

/** Undefined for "X", which is no element. */
export function tabulatedRadius(element: string): number | undefined {
  if (element === "X") return undefined;
  return TABLE.includes(element) ? Number(TABLE[TABLE.indexOf(element) + 1]) : OTHER_ELEMENTS;
}
