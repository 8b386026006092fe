// The model's data: what is fixed about a specimen, and what changes as it is pulled.
import { filterIndices, pickRows } from "@simpipe/core";

/** A node's role, which is also its index in the dump's atom types. */
export const FREE = 0;
export const BOTTOM = 1;
export const TOP = 2;
export const ROLE_NAMES = ["free", "bottom", "top"] as const;

export const MAX_LINKS = 5_000_000;

export type Specimen = {
  readonly ids: Int32Array;
  readonly roles: Uint8Array;
  /** x and y of each node before loading, in µm. */
  readonly start: Float64Array;
  readonly width: number;
  readonly height: number;
  /** How far along x a periodic link's second node is from its image; 0 without such links. */
  readonly period: number;
  /** Counts those that cracks removed too. */
  readonly linksMade: number;
  /** α L̄, the contour length of a chain whose sacrificial bonds have all opened. */
  readonly openLength: number;
};

/** The intact chains. */
export interface Links {
  /** Two node indices for each. */
  readonly ends: Int32Array;
  /** 1 where the second end is its node's periodic image. */
  readonly image: Uint8Array;
  /** The contour length L, in µm. */
  readonly contour: Float64Array;
  /** D: the chain breaks above 1. */
  readonly damage: Float64Array;
  /** m, the sacrificial bonds that are still closed. */
  readonly bonds: Uint8Array;
  /** S: a bond opens above 1. */
  readonly bondDamage: Float64Array;
}

export interface Network {
  readonly specimen: Specimen;
  /** x and y of each node, in µm. */
  readonly position: Float64Array;
  /** The mean over the last step, in µm/s. */
  readonly velocity: Float64Array;
  readonly links: Links;
}

/** The end-to-end distance s of a link. */
export function spanOf({ ends, image }: Links, link: number, position: Float64Array, period: number): number {
  const a = 2 * ends[2 * link];
  const b = 2 * ends[2 * link + 1];
  const x = position[b] - position[a] + image[link] * period;
  const y = position[b + 1] - position[a + 1];
  return Math.sqrt(x * x + y * y);
}

export function selectLinks(links: Links, chosen: Int32Array): Links {
  return {
    ends: pickRows(links.ends, chosen, 2),
    image: pickRows(links.image, chosen),
    contour: pickRows(links.contour, chosen),
    damage: pickRows(links.damage, chosen),
    bonds: pickRows(links.bonds, chosen),
    bondDamage: pickRows(links.bondDamage, chosen),
  };
}

/** Gives one and the same node for all that links join, by union and find. */
function piecesOf({ specimen: { roles }, links: { ends } }: Network): (node: number) => number {
  const parent = new Int32Array(roles.length).map((_, node) => node);
  const rootOf = (node: number): number => {
    let root = node;
    while (parent[root] !== root) {
      parent[root] = parent[parent[root]];
      root = parent[root];
    }
    return root;
  };
  for (let i = 0; i < ends.length; i += 2) parent[rootOf(ends[i])] = rootOf(ends[i + 1]);
  return rootOf;
}

/** Whether no path of links joins the plates. */
export function isSevered(network: Network): boolean {
  const { roles } = network.specimen;
  const pieceOf = piecesOf(network);
  const grounded = new Set(filterIndices(roles.length, (node) => roles[node] === BOTTOM).map(pieceOf));
  return !roles.some((role, node) => role === TOP && grounded.has(pieceOf(node)));
}

/** The number of links from which no path leads to either plate. */
export function countLooseLinks(network: Network): number {
  const { roles } = network.specimen;
  const { ends } = network.links;
  const pieceOf = piecesOf(network);
  const held = new Set(filterIndices(roles.length, (node) => roles[node] !== FREE).map(pieceOf));
  return filterIndices(ends.length / 2, (link) => !held.has(pieceOf(ends[2 * link]))).length;
}
