import { type FluctuatingCharge, InputError, knownName, parseInteger, parseNumber } from "@simpipe/core";
import { namedNumbers, type Row, type Scalings } from "./sections.ts";

const BOHR_PER_A = 1.88972612;
const HIGHEST_POWER = 20;
const HIGHEST_SHELL = 7;

type Law = Omit<FluctuatingCharge, "mass">;

function positive(value: number, name: string, { words, place }: Row): number {
  if (value > 0) return value;
  throw new InputError(place, `${name} of ${words[0]} is ${value}`, "It must be above 0.");
}

/** χ q + ½ J q². The file gives Slater's exponent in 1/bohr. */
function readHardness(row: Row, scalings: Scalings): Law {
  const { chargeEnergy, charge } = scalings;
  const layout = "electronegativity hardness slaterN slaterZeta:perLength";
  const { electronegativity, hardness, slaterN, slaterZeta } = namedNumbers(row, 3, layout, scalings);
  if (!Number.isInteger(slaterN) || slaterN < 1 || slaterN > HIGHEST_SHELL) {
    const remedy = `It is a principal quantum number, from 1 to ${HIGHEST_SHELL}.`;
    throw new InputError(row.place, `slaterN of ${row.words[0]} is ${slaterN}`, remedy);
  }
  return {
    selfEnergy: [0, (electronegativity * chargeEnergy) / charge, (hardness * chargeEnergy) / (2 * charge ** 2)],
    slater: { n: slaterN, zeta: positive(slaterZeta, "slaterZeta", row) * BOHR_PER_A },
  };
}

/** Pairs of a power and its coefficient, from the word `first` on, of a polynomial in these units. */
function readPolynomial({ words, place }: Row, first: number, energy: number, charge: number): number[] {
  const coefficients: number[] = [];
  for (let at = first; at < Math.max(words.length, first + 1); at += 2) {
    const power = parseInteger(words[at], place, `a power of the charge of ${words[0]}`);
    if (power < 0 || power > HIGHEST_POWER) {
      const remedy = `Write pairs of a power, from 0 to ${HIGHEST_POWER}, and its coefficient.`;
      throw new InputError(place, `the charge of ${words[0]} has the power ${power}`, remedy);
    }
    const coefficient = parseNumber(words[at + 1], place, `the coefficient of power ${power}`);
    coefficients[power] = (coefficient * energy) / charge ** power;
  }
  return Array.from(coefficients, (coefficient = 0) => coefficient);
}

function readEamPoly(row: Row, scalings: Scalings): Law {
  const valence = positive(namedNumbers(row, 3, "nValence", scalings).nValence, "nValence", row);
  return {
    selfEnergy: readPolynomial(row, 4, scalings.chargeEnergy, scalings.charge),
    electrons: { valence, mobile: valence },
  };
}

/** Its numbers are for whole oxidation states, of which each carries the charge OxidationStateScaling. */
function readDream2(row: Row, scalings: Scalings): Law {
  const { chargeEnergy, charge, oxidation } = scalings;
  const { nValence, nMobile } = namedNumbers(row, 3, "nValence:oxidation nMobile:oxidation", scalings);
  if (nMobile < 0) throw new InputError(row.place, `nMobile of ${row.words[0]} is negative`, "It must be at least 0.");
  return {
    selfEnergy: readPolynomial(row, 5, oxidation ** 2 * chargeEnergy, oxidation * charge),
    electrons: { valence: positive(nValence, "nValence", row), mobile: nMobile },
  };
}

const FORMS: Readonly<Record<string, (row: Row, scalings: Scalings) => Law>> = {
  Hardness: readHardness,
  EAMPoly: readEamPoly,
  DREAM2: readDream2,
};

/** A line of FluctuatingChargeAtomTypes. */
export function readFluctuatingCharge(row: Row, scalings: Scalings): FluctuatingCharge {
  const mass = positive(namedNumbers(row, 1, "chargeMass", scalings).chargeMass, "chargeMass", row);
  const form = knownName(row.words[2] ?? "", Object.keys(FORMS), "kind of fluctuating charge", row.place);
  return { mass, ...FORMS[form](row, scalings) };
}
