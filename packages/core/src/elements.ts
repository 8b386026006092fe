// Symbols and standard atomic weights (IUPAC, abridged) in order of atomic number, from hydrogen to plutonium.
const TABLE = `H 1.008 He 4.0026 Li 6.94 Be 9.0122 B 10.81 C 12.011 N 14.007 O 15.999 F 18.998 Ne 20.180 Na 22.990
Mg 24.305 Al 26.982 Si 28.085 P 30.974 S 32.06 Cl 35.45 Ar 39.948 K 39.098 Ca 40.078 Sc 44.956 Ti 47.867 V 50.942
Cr 51.996 Mn 54.938 Fe 55.845 Co 58.933 Ni 58.693 Cu 63.546 Zn 65.38 Ga 69.723 Ge 72.630 As 74.922 Se 78.971 Br 79.904
Kr 83.798 Rb 85.468 Sr 87.62 Y 88.906 Zr 91.224 Nb 92.906 Mo 95.95 Tc 98 Ru 101.07 Rh 102.91 Pd 106.42 Ag 107.87
Cd 112.41 In 114.82 Sn 118.71 Sb 121.76 Te 127.60 I 126.90 Xe 131.29 Cs 132.91 Ba 137.33 La 138.91 Ce 140.12 Pr 140.91
Nd 144.24 Pm 145 Sm 150.36 Eu 151.96 Gd 157.25 Tb 158.93 Dy 162.50 Ho 164.93 Er 167.26 Tm 168.93 Yb 173.05 Lu 174.97
Hf 178.49 Ta 180.95 W 183.84 Re 186.21 Os 190.23 Ir 192.22 Pt 195.08 Au 196.97 Hg 200.59 Tl 204.38 Pb 207.2 Bi 208.98
Po 209 At 210 Rn 222 Fr 223 Ra 226 Ac 227 Th 232.04 Pa 231.04 U 238.03 Np 237 Pu 244`.split(/\s+/);

export interface Element {
  readonly symbol: string;
  readonly atomicNumber: number;
  readonly mass: number;
}

const ELEMENTS: readonly Element[] = Array.from({ length: TABLE.length / 2 }, (_, i) => ({
  symbol: TABLE[2 * i],
  atomicNumber: i + 1,
  mass: Number(TABLE[2 * i + 1]),
}));

export function findElement(symbol: string): Element | undefined {
  return ELEMENTS.find((element) => element.symbol === symbol);
}

export function elementOfNumber(atomicNumber: number): Element | undefined {
  return ELEMENTS[atomicNumber - 1];
}

/** How many hydrogens an atom of this mass carries as a united atom of `element`, if the mass fits one. */
export function unitedHydrogens(element: Element, mass: number): number | undefined {
  const hydrogens = Math.round((mass - element.mass) / 1.008);
  return hydrogens >= 0 && hydrogens <= 4 && Math.abs(mass - element.mass - 1.008 * hydrogens) < 0.3
    ? hydrogens
    : undefined;
}

/** The elements whose symbol starts the name: CA may be calcium or an α carbon, but Ca is calcium first. */
function readings(name: string): Element[] {
  const [first = "", second = ""] = /[A-Za-z]{1,2}/.exec(name)?.[0] ?? "";
  const one = findElement(first.toUpperCase());
  const two = second ? findElement(first.toUpperCase() + second.toLowerCase()) : undefined;
  const isIon = /^[A-Za-z]{2}\d*[+-]/.test(name);
  const twoFirst = isIon || /^[A-Z][a-z]/.test(first + second);
  return (twoFirst ? [two, one] : [one, two]).filter((element) => element !== undefined);
}

/**
 * The element of an atom type such as O_SPCE, CH2 or Na+, from its name, its base types' names and its mass.
 * A massless site, or a coarse bead that is no element, is "X".
 */
export function guessElement(names: readonly string[], mass?: number): string {
  if (mass === 0) return "X";
  const candidates = names.flatMap(readings);
  if (mass === undefined) return candidates[0]?.symbol ?? "X";
  const byName = candidates.find((element) => unitedHydrogens(element, mass) !== undefined);
  // A united CH₂ is nearly as heavy as nitrogen.
  const isMethylene = Math.abs(mass - 14.027) < 0.01;
  const byMass = isMethylene ? undefined : ELEMENTS.find((element) => Math.abs(element.mass - mass) < 0.02);
  const isDeuterium = Math.abs(mass - 2.014) < 0.01;
  return (byName ?? byMass)?.symbol ?? (isDeuterium ? "H" : (findElement(names[0])?.symbol ?? "X"));
}
