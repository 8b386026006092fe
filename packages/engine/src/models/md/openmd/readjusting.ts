// Density-readjusting EAM in OpenMD's force fields: the functions that DREAM2 takes, and what cannot be combined.
import { InputError } from "@simpipe/core";
import type { ForceField, PairEntry } from "@simpipe/io";
import type { Numbers, PairParameters } from "../description.ts";

type AtomType = ForceField["atomTypes"][number];

/** In kcal/mol, at 1 Å. */
const WALL = 0.02;

/** DREAM2 takes Zhou's exponentials without the factors that end them, and adds a wall. */
export function zhouParametersIn({ options }: ForceField, parameters: Numbers): Numbers {
  if (options.eamMixingMethod !== "dream2") return parameters;
  const { kappa: _kappa, lambda: _lambda, nu: _nu, ...kept } = parameters;
  return { ...kept, wall: WALL };
}

/** With the functions of their mixing method. Types that share an element still do. */
export function readjustedTypes(forceField: ForceField): readonly AtomType[] {
  if (forceField.options.eamMixingMethod !== "dream2") return forceField.atomTypes;
  const elements = new Map<AtomType["eam"], AtomType["eam"]>();
  return forceField.atomTypes.map((type) => {
    const { eam } = type;
    if (!eam || !("parameters" in eam)) return type;
    if (!elements.has(eam)) elements.set(eam, { ...eam, parameters: zhouParametersIn(forceField, eam.parameters) });
    return { ...type, eam: elements.get(eam) };
  });
}

/** Ci belongs to the type that the entry names first. If either could be that one, both take the mean. */
export function oxidePair(forceField: ForceField, entry: PairEntry, a: number, b: number): PairParameters {
  const { Ci, Cj, ...repulsion } = entry.parameters;
  const isNamed = (type: number, name: string): boolean => {
    const { name: own, baseTypes } = forceField.atomTypes[type];
    return [own, ...baseTypes, "X"].includes(name);
  };
  const [first, second] = entry.types;
  const isInOrder = isNamed(a, first) && isNamed(b, second);
  const isReversed = isNamed(b, first) && isNamed(a, second);
  const eam = zhouParametersIn(forceField, { ...repulsion, B: 0, beta: 0 });
  if (isInOrder && isReversed) return { eam, oxideWeights: [(Ci + Cj) / 2, (Ci + Cj) / 2] };
  return { eam, oxideWeights: isInOrder ? [Ci, Cj] : [Cj, Ci] };
}

export function checkReadjusting({ atomTypes, pairs, options }: ForceField): void {
  const method = options.eamMixingMethod;
  const oxide = pairs.find(({ form }) => form === "EAMOxides");
  if (oxide && method !== "dream2") {
    throw new InputError(
      oxide.place,
      "EAMOxides is a part of DREAM2",
      "Set EAMMixingMethod to DREAM2, or use EAMZhou.",
    );
  }
  const metal = atomTypes.find(({ eam, fluctuatingCharge }) => eam && fluctuatingCharge?.electrons);
  if (metal && method === "daw") {
    const problem = `the density of ${metal.name} follows its charge, and Daw's mixing rule has no form for that`;
    throw new InputError(metal.place, problem, "Set EAMMixingMethod to DREAM1.");
  }
  const table = atomTypes.find(({ eam }) => eam && !("parameters" in eam));
  if (table && (metal || oxide) && method === "dream2") {
    const problem = `DREAM2 needs the attraction and the repulsion of ${table.name} apart, and its table has only their sum`;
    throw new InputError(table.place, problem, "Use one of Zhou's forms, or set EAMMixingMethod to DREAM1.");
  }
}
