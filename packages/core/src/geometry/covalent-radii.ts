import { findElement } from "../elements.ts";

// Covalent radii in pm by atomic number, from hydrogen to plutonium: Cordero et al. (2008), as tabulated in ASE.
const COVALENT_PM = `31 28 128 96 84 76 71 66 57 58 166 141 121 111 107 105 102 106 203 176 170 160 153 139 139 132 126
124 132 122 122 120 119 120 120 116 220 195 190 175 164 154 147 146 142 139 145 144 142 139 139 138 139 140 244 215 207
204 203 201 199 198 198 196 194 192 192 189 190 187 187 175 170 162 151 144 141 136 136 132 145 146 148 140 150 150 260
221 215 206 200 196 190 187`.split(/\s+/);

const BOND_SLACK = 1.2;

/** In Å. NaN for what is no element. */
export function covalentRadius(symbol: string): number {
  return Number(COVALENT_PM[(findElement(symbol)?.atomicNumber ?? 0) - 1]) / 100;
}

/** Two atoms count as bonded while they are closer than the sum of their reaches, in Å. */
export function bondReach(symbol: string): number {
  return BOND_SLACK * covalentRadius(symbol);
}
