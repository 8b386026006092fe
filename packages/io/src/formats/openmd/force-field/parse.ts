import { InputError, parseNumber } from "@simpipe/core";
import { PROPERTY_SECTIONS, readAtomTypes } from "./atom-types.ts";
import { type BondedKind, bondedParameterNames, checkBondedForm } from "./bonded-forms.ts";
import { readOptions } from "./options.ts";
import { readPair } from "./pairs.ts";
import { type Row, readSections } from "./sections.ts";
import type { BondedEntry, ForceField } from "./types.ts";

const SECTIONS = [
  ...["Options", "BaseAtomTypes", "AtomTypes", ...Object.keys(PROPERTY_SECTIONS)],
  ...["BondTypes", "BendTypes", "TorsionTypes", "InversionTypes", "NonBondedInteractions"],
];
const ATOMS: Readonly<Record<BondedKind, number>> = { bond: 2, bend: 3, torsion: 4, inversion: 4 };
/** The forms whose k is multiplied by BondForceConstantScaling or BendForceConstantScaling. */
const SCALED_FORMS = ["Harmonic", "GhostBend", "CosineSeries", "HarmonicSine"];

/** As in OpenMD, words after the last parameter are commentary. */
function readBonded({ words, place }: Row, kind: BondedKind, scaling = 1): BondedEntry {
  const [name = "", ...rest] = words.slice(ATOMS[kind]);
  const names = bondedParameterNames(kind, name, rest.length, place);
  const values = names.map((each, i) => parseNumber(rest[i], place, `${each} of this ${name} ${kind}`));
  const { form } = checkBondedForm(kind, name, values, place);
  const parameters = values.map((value, i) => (names[i] === "k" && SCALED_FORMS.includes(form) ? scaling : 1) * value);
  return { types: words.slice(0, ATOMS[kind]), form, parameters, place };
}

export function parseForceField(text: string, file: string): ForceField {
  const section = readSections(text, file, SECTIONS);
  const { options, scalings, forceConstantScalings } = readOptions(section("Options"));
  const atomTypes = readAtomTypes(section, scalings);
  if (atomTypes.length === 0) {
    throw new InputError({ file }, "the force field has no atom type", "Add a BaseAtomTypes section.");
  }
  return {
    file,
    options,
    atomTypes,
    bonds: section("BondTypes").map((row) => readBonded(row, "bond", forceConstantScalings.bond)),
    bends: section("BendTypes").map((row) => readBonded(row, "bend", forceConstantScalings.bend)),
    torsions: section("TorsionTypes").map((row) => readBonded(row, "torsion")),
    inversions: section("InversionTypes").map((row) => readBonded(row, "inversion")),
    pairs: section("NonBondedInteractions").map((row) => readPair(row, scalings)),
  };
}
