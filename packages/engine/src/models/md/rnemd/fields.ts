// The words of outputFields, and the columns of the profile that each stands for in OpenMD's .rnemd file.
import { InputError, quote, suggest } from "@simpipe/core";
import { placeOf } from "../settings.ts";
import type { RnemdBlock } from "./keywords.ts";

export interface Field {
  readonly word: string;
  readonly title: string;
  readonly unit: string;
  /** Of the names of the profile's columns. */
  readonly columns: RegExp;
}

/** In the order of the file. Titles and units are spelt as its readers expect them. */
const FIELDS: readonly Field[] = [
  { word: "Z", title: "", unit: "Angstroms", columns: /^[xyz]$/ },
  { word: "R", title: "R", unit: "Angstroms", columns: /^r$/ },
  { word: "TEMPERATURE", title: "Temperature", unit: "K", columns: /^temperature$/ },
  { word: "VELOCITY", title: "Velocity", unit: "angstroms/fs", columns: /^velocity/ },
  { word: "ANGULARVELOCITY", title: "AngularVelocity", unit: "1/fs", columns: /^angularVelocity/ },
  { word: "DENSITY", title: "Density", unit: "g cm^-3", columns: /^density$/ },
  { word: "ACTIVITY", title: "Activity", unit: "mol/L", columns: /^concentration_/ },
  { word: "ELECTRICFIELD", title: "Electric Field", unit: "kcal/mol/angstroms/e", columns: /^electricField/ },
  {
    word: "ELECTROSTATICPOTENTIAL",
    title: "Electrostatic Potential",
    unit: "kcal/mol/e",
    columns: /^electrostaticPotential$/,
  },
];

export const NEEDS_FIELD = /ELECTRICFIELD|ELECTROSTATICPOTENTIAL/i;

function usualWords(fluxType: string, periodic: boolean): string[] {
  const ofParticles = /Particle|Current/.test(fluxType);
  return [
    periodic ? "Z" : "R",
    ...(fluxType.includes("KE") ? ["TEMPERATURE"] : []),
    ...(/P[xyzv]/.test(fluxType) ? ["VELOCITY"] : []),
    ...(fluxType.includes("L") ? ["ANGULARVELOCITY"] : []),
    ...(/P[zv]/.test(fluxType) ? ["DENSITY"] : []),
    ...(ofParticles ? ["ACTIVITY"] : []),
  ];
}

export function fieldsOf(block: RnemdBlock, periodic: boolean): Field[] {
  const { outputFields, fluxType = "" } = block.values;
  const words = outputFields?.toUpperCase().match(/[^\s,;|]+/g) ?? usualWords(fluxType, periodic);
  const known = FIELDS.map(({ word }) => word);
  const place = placeOf(block, "outputFields");
  for (const word of words) {
    if (!known.includes(word)) throw new InputError(place, `there is no field ${quote(word)}`, suggest(word, known));
    if (periodic ? word === "R" : word === "Z" || word === "ELECTROSTATICPOTENTIAL") {
      throw new InputError(place, `a profile over ${periodic ? "slabs" : "shells"} has no ${word}`, "Leave it out.");
    }
  }
  return FIELDS.filter(({ word }) => words.includes(word));
}
