// The parameters of a virtual site whose row has none, as `gmx pdb2gmx -vsite` writes them. They put the site where the
// molecule's bonds and angles would have it at rest.
import { InputError, type Place, RADIANS_PER_DEGREE } from "@simpipe/core";
import { eitherWay } from "./force-field.ts";
import type { FormName } from "./forms.ts";
import type { Interactions } from "./system.ts";

export interface UnsetSite {
  readonly form: FormName;
  /** The site, and then its parents. */
  readonly atoms: readonly number[];
  readonly isMirrored: boolean;
  readonly place: Place;
}

const LENGTHS = ["bond", "g96Bond", "morseBond", "cubicBond", "spring", "constraint", "looseConstraint"] as const;
const ANGLES = ["angle", "g96Angle", "ureyBradley", "quarticAngle", "restrictedAngle"] as const;
/** The types of the two masses that stand for a CH₃ or NH₃ group. */
const DUMMY_MASS = /^M(CH|NH)/i;

/** A molecule's lengths in nm, and angles in radians. */
interface Geometry {
  length(a: number, b: number): number;
  angle(a: number, b: number, c: number): number;
  /** The atom of a CH₃ or NH₃ group that is not a hydrogen: the site itself, or else the one that it is bonded to. */
  heavyAtomOf(site: number, anchor: number): number;
}

/**
 * Two masses k and l hang from the anchor j, on either side of the axis from j to the group's heavy atom. The site's
 * place along and across that axis is given in units of theirs.
 */
function inRotor([i, j, k, l]: readonly number[], geometry: Geometry): { along: number; across: number; area: number } {
  const { length, angle, heavyAtomOf } = geometry;
  const halfWidth = length(k, l) / 2;
  const height = Math.sqrt(length(j, k) ** 2 - halfWidth ** 2);
  const heavy = heavyAtomOf(i, j);
  const [arm, bend] = heavy === i ? [0, 0] : [length(heavy, i), angle(j, heavy, i)];
  return {
    along: (length(j, heavy) - arm * Math.cos(bend)) / height,
    across: (arm * Math.sin(bend)) / halfWidth,
    area: 2 * height,
  };
}

/** The site's projections on two bonds from j give its place in their plane, and its own bond the height above that. */
function abovePlane([i, j, k, l]: readonly number[], { length, angle }: Geometry): number[] {
  const [onK, onL] = [k, l].map((atom) => length(i, j) * Math.cos(angle(i, j, atom)));
  const [cosine, sine] = [Math.cos(angle(k, j, l)), Math.sin(angle(k, j, l))];
  const alongK = (onK - cosine * onL) / sine ** 2;
  const alongL = (onL - cosine * onK) / sine ** 2;
  const height = Math.sqrt(length(i, j) ** 2 - alongK * onK - alongL * onL);
  return [alongK / length(j, k), alongL / length(j, l), -height / (length(j, k) * length(j, l) * sine)];
}

function parametersOf({ form, atoms, isMirrored }: UnsetSite, geometry: Geometry, isRotor: boolean): number[] {
  const { length, angle } = geometry;
  const [i, j, k, l, m] = atoms;
  const sign = isMirrored ? -1 : 1;
  if (form === "site3fad") return [(sign * angle(i, j, k)) / RADIANS_PER_DEGREE, length(i, j)];
  if (form === "site3fd") {
    const [toK, toL] = [k, l].map((atom) => length(j, atom) * Math.sin(angle(i, j, atom)));
    return [toK / (toK + toL), -length(i, j)];
  }
  if (form === "site4fdn") {
    const [onK, onL, onM] = [k, l, m].map((atom) => length(j, atom) * Math.cos(angle(i, j, atom)));
    return [onK / onL, onK / onM, length(i, j)];
  }
  if (!isRotor)
    return form === "site3out" ? abovePlane(atoms, geometry).map((x, n) => (n === 2 ? sign * x : x)) : [Number.NaN];
  const { along, across, area } = inRotor(atoms, geometry);
  if (form === "site3") return [(along + across) / 2, (along - across) / 2];
  // The other two hydrogens are turned by 120° about the axis.
  return [(along - across / 2) / 2, (along + across / 2) / 2, (sign * across * Math.sin(Math.PI / 3)) / area];
}

export function siteParameters(
  sites: readonly UnsetSite[],
  interactions: Interactions,
  typeNames: readonly string[],
): number[][] {
  if (sites.length === 0) return [];
  const keyOf = (atoms: readonly number[]): string => eitherWay(atoms.map((atom) => String(atom + 1)));
  const bonds = LENGTHS.flatMap((name) => interactions[name] ?? []);
  const angles = ANGLES.flatMap((name) => interactions[name] ?? []);
  const known = new Map([
    ...bonds.map(([a, b, length]) => [keyOf([a, b]), length] as const),
    ...angles.map(([a, b, c, degrees]) => [keyOf([a, b, c]), degrees * RADIANS_PER_DEGREE] as const),
  ]);
  const partner = new Map(bonds.flatMap(([a, b]) => [[a, b] as const, [b, a] as const]));
  return sites.map((site) => {
    const refusal = (problem: string): InputError =>
      new InputError(site.place, problem, "Add the site's parameters to this row.");
    const measure = (...atoms: number[]): number => {
      const value = known.get(keyOf(atoms));
      if (value === undefined)
        throw refusal(`this site needs a bond or angle of the atoms ${keyOf(atoms)}, and there is none`);
      return value;
    };
    const heavyAtomOf = (atom: number, anchor: number): number =>
      known.has(keyOf([atom, anchor])) ? atom : (partner.get(atom) ?? atom);
    const isRotor = site.atoms.slice(2).every((atom) => DUMMY_MASS.test(typeNames[atom]));
    const values = parametersOf(site, { length: measure, angle: measure, heavyAtomOf }, isRotor);
    if (values.every(Number.isFinite)) return values;
    throw refusal("the bonds and angles do not say where this site lies");
  });
}
