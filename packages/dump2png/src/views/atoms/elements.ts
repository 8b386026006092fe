import { covalentRadius, findElement } from "@simpipe/core";
import { type Color, categoryColor } from "../../draw/index.ts";

const BOND_FORMERS = new Set("H B C N O F Si P S Cl As Se Br I".split(" "));
const NOBLE_GASES = new Set("He Ne Ar Kr Xe Rn".split(" "));

/** The customary hues, a little softer, so that shading shows. Metals look like themselves but differ in an alloy. */
const COLORS = new Map(
  `H f5f5f5 He a9ecec Li c08af0 B f0a9a0 C 8c959f N 4169e8 O e8392f F 9bdc62 Ne 86d3ee Na a066e0 Mg 7fd13b Al b9a9ad
Si e0bd8e P f58a1f S f2d53c Cl 45cc52 Ar 62b8dc K 8a4fcf Ca 5fb83c Ti a9b2bd Fe d0683a Co e08aa0 Ni 6cbf7a Cu d98648
Zn 858bb8 Br a8392f Kr 4aa3c2 Pd 3f93a8 Ag c9ced6 I 93329e Xe 4a86b8 Pt 9fb0d0 Au f5c53a Pb 6b7080`
    .split(/\s+/)
    .flatMap((word, i, words) => (i % 2 ? [] : [[word, Number.parseInt(words[i + 1], 16)] as const])),
);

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
