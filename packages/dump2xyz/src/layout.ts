import { type Frame, indicesWhere, kindOf, type StuntDoubleKind, type StuntDoubles, type Vec3 } from "@simpipe/core";
import { bondsAmong, type SiteKind, siteKinds } from "@simpipe/io";

/** A kind of site, and how it comes from a kind of StuntDouble. */
export interface LayoutKind extends SiteKind {
  readonly from: StuntDoubleKind;
  /** Its place in the StuntDouble's own frame. Absent: at the centre. */
  readonly offset?: Vec3;
  /** It is bonded to the site this many places on, if that comes from the same StuntDouble. */
  readonly bondAhead?: number;
}

/** Which sites a frame has, and in what order, but not where they are. Most trajectories need only one. */
export interface SiteLayout {
  readonly all: StuntDoubles;
  readonly kinds: readonly LayoutKind[];
  /** For each site: its index in `kinds`. */
  readonly kind: Int32Array;
  /** …and the index of the StuntDouble that it comes from. Sites of one StuntDouble stand together. */
  readonly source: Int32Array;
}

/** Calls `compute` only when its arguments are other objects than the last time. */
export function remembered<Inputs extends readonly unknown[], Output>(
  compute: (...inputs: Inputs) => Output,
): (...inputs: Inputs) => Output {
  let last: { inputs: Inputs; output: Output } | undefined;
  return (...inputs) => {
    if (!last?.inputs.every((input, i) => input === inputs[i])) last = { inputs, output: compute(...inputs) };
    return last.output;
  };
}

/** A site for each object that moves on its own, in the order of the frame's columns. */
export function layoutOfObjects(all: StuntDoubles): SiteLayout {
  const kinds = siteKinds(all).map((kind, k): LayoutKind => ({ ...kind, from: all.kinds[k] }));
  const source = indicesWhere(all, (index) => !kindOf(all, index).member);
  return { all, kinds, source, kind: gather(all.kind, source) };
}

/** values[indices[n]] for each n. It may run on every frame, and unlike `pickRows` it meets one kind of array. */
export function gather(values: Int32Array, indices: Int32Array): Int32Array {
  const out = new Int32Array(indices.length);
  for (let n = 0; n < indices.length; n++) out[n] = values[indices[n]];
  return out;
}

export function keepSites(layout: SiteLayout, isKept: (site: number) => boolean): SiteLayout {
  const kept = new Int32Array(layout.kind.length);
  let count = 0;
  for (let site = 0; site < kept.length; site++) if (isKept(site)) kept[count++] = site;
  const sites = kept.subarray(0, count);
  return { ...layout, kind: gather(layout.kind, sites), source: gather(layout.source, sites) };
}

/** Puts sites of the kinds that `replace` gives in place of each site. Undefined leaves a kind as it is. */
export function replaceSites(layout: SiteLayout, replace: (kind: LayoutKind) => LayoutKind[] | undefined): SiteLayout {
  const replacements = layout.kinds.map(replace);
  if (!replacements.some(Boolean)) return layout;
  const kinds: LayoutKind[] = [];
  const indices = layout.kinds.map((old, k) => {
    const standing = replacements[k] ?? [old];
    const first = kinds.length;
    kinds.push(...standing);
    return standing.map((_, n) => first + n);
  });
  const count = layout.kind.reduce((total, k) => total + indices[k].length, 0);
  const kind = new Int32Array(count);
  const source = new Int32Array(count);
  for (let old = 0, site = 0; old < layout.kind.length; old++) {
    const { from } = layout.kinds[layout.kind[old]];
    for (const k of indices[layout.kind[old]]) {
      kind[site] = k;
      // A replacement may come from another StuntDouble of the molecule, as a rigid body's members do.
      source[site++] = layout.source[old] + kinds[k].from.indexInMolecule - from.indexInMolecule;
    }
  }
  return { ...layout, kinds, kind, source };
}

export function renameSites(layout: SiteLayout, nameOf: (kind: LayoutKind) => string): SiteLayout {
  return { ...layout, kinds: layout.kinds.map((kind) => ({ ...kind, name: nameOf(kind) })) };
}

export function bondsOf({ all, kinds, kind, source }: SiteLayout, frame: Frame): Int32Array {
  const pairs = [...bondsAmong(all, frame, source)];
  for (let site = 0; site < kind.length; site++) {
    const { bondAhead } = kinds[kind[site]];
    if (bondAhead && source[site + bondAhead] === source[site]) pairs.push(site, site + bondAhead);
  }
  return Int32Array.from(pairs);
}
