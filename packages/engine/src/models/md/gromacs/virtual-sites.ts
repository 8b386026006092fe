// A molecule's virtual sites, and the bonded terms that they make idle.
import { InputError, quote, RADIANS_PER_DEGREE } from "@simpipe/core";
import type { SiteRule, VirtualSite } from "../virtual-sites/rules.ts";
import { neighboursOf, pairsOf } from "./connectivity.ts";
import { FORM_NAMES, type FormName, formOf } from "./forms.ts";
import type { Interactions, ResolvedMolecule } from "./system.ts";
import { NM } from "./units.ts";

const RULES: { readonly [Name in FormName]?: (values: readonly number[]) => SiteRule } = {
  site1: () => ({ form: "linear", weights: [] }),
  site2: (weights) => ({ form: "linear", weights }),
  site2fd: ([d]) => ({ form: "fixedDistance", weights: [1], distance: d * NM }),
  site3: (weights) => ({ form: "linear", weights }),
  site3fd: ([a, d]) => ({ form: "fixedDistance", weights: [1 - a, a], distance: d * NM }),
  site3fad: ([degrees, d]) => ({
    form: "fixedAngle",
    along: d * NM * Math.cos(degrees * RADIANS_PER_DEGREE),
    across: d * NM * Math.sin(degrees * RADIANS_PER_DEGREE),
  }),
  site3out: ([a, b, c]) => ({ form: "outOfPlane", a, b, c: c / NM }),
  site4fdn: ([a, b, d]) => ({ form: "normal", a, b, distance: d * NM }),
};

interface Site extends VirtualSite {
  readonly name: FormName;
}

function listedSites(interactions: Interactions): Site[] {
  const centres = new Map<number, (readonly number[])[]>();
  for (const row of interactions.siteN ?? []) centres.set(row[0], [...(centres.get(row[0]) ?? []), row]);
  const ofCentres = [...centres].map(([atom, rows]): Site => {
    const weights = rows.slice(1).map(([, , weight]) => weight);
    return { name: "siteN", atom, parents: rows.map(([, parent]) => parent), rule: { form: "linear", weights } };
  });
  const others = FORM_NAMES.flatMap((name) => {
    const ruleOf = RULES[name];
    const { atoms } = formOf(name);
    if (!ruleOf) return [];
    return (interactions[name] ?? []).map((row) => ({
      name,
      atom: row[0],
      parents: row.slice(1, atoms),
      rule: ruleOf(row.slice(atoms)),
    }));
  });
  return [...others, ...ofCentres];
}

/** Each after those that it is built from. */
export function virtualSitesOf({ name, place, atoms, interactions }: ResolvedMolecule): Site[] {
  const refusal = (atom: number, problem: string, remedy: string): InputError =>
    new InputError(place, `atom ${atom + 1} (${atoms[atom].name}) of ${quote(name)} ${problem}`, remedy);
  const waiting = new Map<number, Site>();
  for (const site of listedSites(interactions)) {
    if (waiting.has(site.atom)) throw refusal(site.atom, "is constructed twice", "Keep one of its rows.");
    waiting.set(site.atom, site);
  }
  for (const [atom, { mass }] of atoms.entries()) {
    if (mass === 0 && !waiting.has(atom)) throw refusal(atom, "has no mass", "Give it one, or make it a virtual site.");
    if (mass > 0 && waiting.has(atom)) throw refusal(atom, "is a virtual site, but has a mass", "Give it the mass 0.");
  }
  const ordered: Site[] = [];
  while (waiting.size > 0) {
    const ready = [...waiting.values()].filter(({ parents }) => !parents.some((parent) => waiting.has(parent)));
    if (ready.length === 0)
      throw refusal([...waiting.keys()][0], "is built from sites that run in a circle", "Build it from atoms.");
    for (const site of ready) {
      waiting.delete(site.atom);
      ordered.push(site);
    }
  }
  return ordered;
}

const AT_FIXED_DISTANCE: readonly FormName[] = ["site3fd", "site3fad", "site4fdn"];

/**
 * This drops the bonds, angles and dihedrals whose values the construction of their sites fixes: those
 * among sites of the same parents and those parents, where the parents are held rigid. In a dihedral, grompp compares
 * only sites that have as many parents as the first. So it also drops some that do vary, such as HA-CA-CB-HB1, and so do we.
 */
export function withoutIdleTerms(interactions: Interactions, sites: readonly Site[], atomCount: number): Interactions {
  const siteAt = new Map(sites.flatMap((site) => (site.name === "siteN" ? [] : [[site.atom, site] as const])));
  if (siteAt.size === 0) return interactions;
  const held = neighboursOf(atomCount, pairsOf(interactions, ["constraint", "looseConstraint"]));

  function isIdle(section: string, atoms: readonly number[]): boolean {
    const own = atoms.flatMap((atom) => siteAt.get(atom) ?? []);
    if (own.length === 0) return false;
    const [{ name, parents }] = own;
    const real = atoms.filter((atom) => !siteAt.has(atom));
    const isBond = atoms.length === 2;
    const keepsDistance = AT_FIXED_DISTANCE.includes(name) || (name === "site3out" && section === "constraints");
    if (isBond && keepsDistance && real[0] === parents[0]) return true;
    const hasSameParents = (site: Site): boolean =>
      site.parents.length === parents.length && site.parents.every((parent) => parents.includes(parent));
    const compared = section === "dihedrals" ? own.filter((site) => site.parents.length === parents.length) : own;
    if (!compared.every(hasSameParents) || !real.every((atom) => parents.includes(atom))) return false;
    if (section === "dihedrals") return true;
    const fixesShape = own.every((site) => (isBond ? AT_FIXED_DISTANCE.includes(site.name) : site.name === "site3fad"));
    if (fixesShape && real.every((atom) => parents.indexOf(atom) < 2)) return true;
    return parents.every((parent, k) => held[parent].includes(parents[(k + 1) % parents.length]));
  }

  const result = { ...interactions };
  for (const name of FORM_NAMES) {
    const { section = "", atoms } = formOf(name);
    const isStiff = ["bonds", "constraints", "angles"].includes(section) && name !== "spring";
    if (!isStiff && name !== "proper" && name !== "improper") continue;
    result[name] = interactions[name]?.filter((row) => !isIdle(section, row.slice(0, atoms)));
  }
  return result;
}
