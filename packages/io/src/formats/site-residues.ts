import { residueOfAtoms } from "@simpipe/core";
import type { Sites } from "./sites.ts";
import { asWord } from "./text/print.ts";

/** For columns that are counted in bytes. */
export function asciiWord(text: string, length = Infinity): string {
  return asWord(text)
    .replace(/[^!-~]/g, "_")
    .slice(0, length);
}

export interface SiteResidue {
  readonly name: string;
  readonly number: number;
  readonly segment: string;
}

/** From 1, for sites without a hierarchy. Those that come from no structure file have a molecule to a residue. */
export function countedResidue({ residue, molecule }: Sites, site: number): number {
  return Math.abs((residue ?? molecule)?.[site] ?? site) + 1;
}

/** Looks up a site's residue. */
export function residueLookup(sites: Sites): (site: number) => SiteResidue {
  const { hierarchy, kinds, kind } = sites;
  if (!hierarchy) {
    return (site) => {
      const { name, residue = name } = kinds[kind[site]];
      return { name: residue, number: countedResidue(sites, site), segment: "" };
    };
  }
  const { residues, chains, segments } = hierarchy;
  const residueOf = residueOfAtoms(hierarchy);
  return (site) => {
    const { name, number, chain } = residues[residueOf[site]];
    return { name, number, segment: segments[chains[chain].segment] || chains[chain].name };
  };
}
