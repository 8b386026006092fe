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

/** Looks up a site's residue. Sites that come from no structure file have a molecule to a residue. */
export function residueLookup({ hierarchy, kinds, kind, molecule }: Sites): (site: number) => SiteResidue {
  if (!hierarchy) {
    return (site) => {
      const { name, residue = name } = kinds[kind[site]];
      return { name: residue, number: Math.abs(molecule?.[site] ?? site) + 1, segment: "" };
    };
  }
  const { residues, chains, segments } = hierarchy;
  const residueOf = residueOfAtoms(hierarchy);
  return (site) => {
    const { name, number, chain } = residues[residueOf[site]];
    return { name, number, segment: segments[chains[chain].segment] || chains[chain].name };
  };
}
