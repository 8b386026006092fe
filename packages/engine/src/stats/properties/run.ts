// What a formula may know of a run: its conditions, and its stats in SI units.
import {
  DEBYE_PER_E_A,
  type Frame,
  findNamed,
  InputError,
  quote,
  sameName,
  suggest,
  type Trajectory,
  UsageError,
} from "@simpipe/core";
import { conditionsOf } from "../../models/md/conditions.ts";
import type { ChosenEnsemble } from "../../models/md/ensembles.ts";
import { ENSEMBLE_CHOICES } from "../../models/md/modules.ts";
import type { Rows } from "../rows.ts";
import type { PropertyOptions } from "./options.ts";
import { AVOGADRO, KG_PER_AMU, PASCAL_PER_ATM, type Run, type Variable } from "./property.ts";

const JOULE_PER_KCAL_PER_MOL = 4184 / AVOGADRO;
const ELEMENTARY_CHARGE = 1.602176634e-19;

/** By the stat's name: the keyword that stores it, and the size in SI of each unit that it may have. */
const STATS: readonly { name: RegExp; keyword?: string; sizes: Readonly<Record<string, number>> }[] = [
  { name: /^time$/, sizes: { fs: 1e-15, ps: 1e-12 } },
  { name: /^temperature$/, sizes: { K: 1 } },
  { name: /Energy$/, sizes: { "kcal/mol": JOULE_PER_KCAL_PER_MOL } },
  { name: /^volume$/, sizes: { "Å³": 1e-30 } },
  { name: /^pressure/, sizes: { atm: PASCAL_PER_ATM } },
  { name: /^density$/, keyword: "printBox", sizes: { "g/cm³": 1000 } },
  { name: /^area$/, keyword: "printBox", sizes: { "Å²": 1e-20 } },
  {
    name: /dipole/i,
    keyword: "accumulateBoxDipole",
    sizes: { D: (ELEMENTARY_CHARGE * 1e-10) / DEBYE_PER_E_A, "C m": 1, "C*m": 1 },
  },
  { name: /^current/, keyword: "printCurrent", sizes: { "e Å/fs": ELEMENTARY_CHARGE * 1e5 } },
  {
    name: /^heatFlux/,
    keyword: "printHeatFlux",
    sizes: {
      "kcal/(mol Å² fs)": JOULE_PER_KCAL_PER_MOL * 1e35,
      "amu/fs^3": KG_PER_AMU * 1e45,
      "amu*fs^-3": KG_PER_AMU * 1e45,
    },
  },
];

function ensembleNamed(name: string): ChosenEnsemble {
  const { ensembles } = ENSEMBLE_CHOICES;
  const ensemble = findNamed(ensembles, name);
  const known = ensembles.flatMap(({ names }) => names);
  if (!ensemble) throw new UsageError(`there is no ensemble ${quote(name)}`, suggest(name, known));
  return { ...ensemble, kicksObjects: ensemble.noise === "onEachObject", isRandom: ensemble.noise !== undefined };
}

/** `current` gives the rows that are being read, to which a variable's row number refers. */
export function runOf(
  { name: file, header }: Omit<Trajectory, "frames">,
  first: Frame | undefined,
  current: () => Rows,
  options: PropertyOptions,
): Omit<Run, "doubt"> {
  const refusal = (problem: string, remedy: string): InputError => new InputError({ file }, problem, remedy);
  if (header.model !== "md") throw refusal(`its model is ${header.model}`, "--property is for molecular dynamics.");
  if (header.units.time === "iterations") throw refusal("it is a minimization", "Run dynamics from its last frame.");
  const conditions = first && conditionsOf(header, first);
  const own = conditions?.ensemble;
  const named = options.ensemble === undefined ? undefined : ensembleNamed(options.ensemble);
  if (own && named && !sameName(own.names[0], named.names[0])) {
    throw refusal(`its ensemble is ${own.names[0]}, and not ${named.names[0]}`, "Leave --ensemble out.");
  }
  if (conditions?.ramp) throw refusal(`it follows a ${conditions.ramp}`, "Run at one temperature and pressure.");
  if (conditions?.hasFlux) throw refusal("RNEMD keeps it out of equilibrium", "Fit its gradient with: simpipe rnemd");
  if (conditions?.isPeriodic === false) throw refusal("it has no periodic box, and so no bulk", "Run it in one.");

  function stat(name: string): Variable {
    const { keyword, sizes = {} } = STATS.find((each) => each.name.test(name)) ?? {};
    if (!current().has(name)) {
      const inSimpipe = keyword ? `Run with --set ${keyword}=true.` : "simpipe run stores it.";
      throw refusal(`it has no stat ${name}`, conditions ? inSimpipe : `${inSimpipe} In OpenMD, see statFileFormat.`);
    }
    const unit = header.units[name];
    if (!Object.hasOwn(sizes, unit ?? "")) {
      throw refusal(`the unit of ${name} is ${unit ?? "not known"}`, `It must be ${Object.keys(sizes).join(" or ")}.`);
    }
    const size = sizes[unit];
    return (row) => size * (current().get(name)?.[row] ?? Number.NaN);
  }

  return {
    name: file,
    topology: header.topology,
    box: first?.box ?? null,
    conditions,
    options,
    ensemble() {
      const ensemble = own ?? named;
      if (ensemble) return ensemble;
      throw refusal("it does not say its ensemble, on which the formula depends", "Give --ensemble, such as NVT.");
    },
    has: (name) => current().has(name),
    stat,
  };
}
