import { findElement } from "@simpipe/core";
import { type Color, categoryColor } from "../../draw/index.ts";

// Covalent radii in pm by atomic number, from hydrogen to plutonium: Cordero et al. (2008), as tabulated in ASE.
const COVALENT_PM = `31 28 128 96 84 76 71 66 57 58 166 141 121 111 107 105 102 106 203 176 170 160 153 139 139 132 126
124 132 122 122 120 119 120 120 116 220 195 190 175 164 154 147 146 142 139 145 144 142 139 139 138 139 140 244 215 207
204 203 201 199 198 198 196 194 192 192 189 190 187 187 175 170 162 151 144 141 136 136 132 145 146 148 140 150 150 260
221 215 206 200 196 190 187`.split(/\s+/);

const BOND_FORMERS = new Set("H B C N O F Si P S Cl As Se Br I".split(" "));
const NOBLE_GASES = new Set("He Ne Ar Kr Xe Rn".split(" "));

/** The customary hues, a little softer, so that shading shows. Metals look like themselves but differ in an alloy. */
const COLORS = new Map(
  `H f5f5f5 He a9ecec Li c08af0 B f0a9a0 C 7d858e N 4169e8 O e8392f F 9bdc62 Ne 86d3ee Na a066e0 Mg 7fd13b Al b9a9ad
Si e0bd8e P f58a1f S f2d53c Cl 45cc52 Ar 62b8dc K 8a4fcf Ca 5fb83c Ti a9b2bd Fe d0683a Co e08aa0 Ni 6cbf7a Cu d98648
Zn 858bb8 Br a8392f Kr 4aa3c2 Pd 3f93a8 Ag c9ced6 I 93329e Xe 4a86b8 Pt 9fb0d0 Au f5c53a Pb 6b7080`
    .split(/\s+/)
    .flatMap((word, i, words) => (i % 2 ? [] : [[word, Number.parseInt(words[i + 1], 16)] as const])),
);

/** In Å. NaN for what is no element. */
export function covalentRadius(symbol: string): number {
  return Number(COVALENT_PM[(findElement(symbol)?.atomicNumber ?? 0) - 1]) / 100;
}

export function formsBonds(symbol: string): boolean {
  return BOND_FORMERS.has(symbol);
}

/** In Å: metal atoms just touch, bonded atoms merge, and molecules stay apart. */
export function elementRadius(symbol: string): number {
  const covalent = covalentRadius(symbol);
  return formsBonds(symbol) || NOBLE_GASES.has(symbol) ? covalent + 0.42 : 1.04 * covalent;
}

export function elementColor(symbol: string): Color {
  return COLORS.get(symbol) ?? categoryColor(findElement(symbol)?.atomicNumber ?? 0);
}
