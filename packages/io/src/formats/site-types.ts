import { type Frame, findElement, type Header, isAtom, kindOf, stuntDoublesOf } from "@simpipe/core";
import { sitesOf } from "./frame-sites.ts";
import type { Sites } from "./sites.ts";

/** What a file that starts a simulation says of an atom, besides its place. */
export interface SiteType {
  /** Index in the topology's `atomTypes`. */
  readonly index: number;
  readonly name: string;
  readonly number?: number;
  /** The force field's name for it. */
  readonly baseType: string;
  /** The type's, or else its element's. */
  readonly mass?: number;
  readonly charge?: number;
}

/** A frame's atoms, with the type of each. */
export function typedSites(header: Header, frame: Frame): { sites: Sites; types: SiteType[] } {
  const sites = sitesOf(header, frame);
  const all = stuntDoublesOf(header.topology, frame);
  const charges = sites.columns?.find(({ name }) => name === "charge")?.values;
  const types: SiteType[] = [];
  for (let object = 0; object < all.count; object++) {
    if (!isAtom(all, object)) continue;
    const { atomType: index, template, indexInMolecule } = kindOf(all, object);
    const { name, number, baseTypes, element, mass, charge } = all.topology.atomTypes[index];
    types.push({
      index,
      name,
      number,
      baseType: header.topology.hierarchy ? (baseTypes?.[0] ?? name) : name,
      mass: mass ?? findElement(element)?.mass,
      charge: charges?.[types.length] ?? template?.atoms[indexInMolecule]?.charge ?? charge,
    });
  }
  return { sites, types };
}
