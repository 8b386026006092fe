// The links, into a frame and back.
import type { Column, DataObject, Frame } from "@simpipe/core";
import { checkSaved } from "../saved.ts";
import type { LatticeCell } from "./cell.ts";
import type { Lattice } from "./lattice.ts";
import { type LatticeLink, LINK_KINDS, LINK_PARAMETERS } from "./links.ts";

/** A link's id, kind, the ids of its two cells, its own three parameters or NaN, and its anchor. */
const WIDTH = 10;

function hasLinks({ rules }: Lattice): boolean {
  return Object.keys(rules.links).length > 0;
}

/** The pairs of rows that are linked, each once, for the analyses and the pictures. */
export function linkColumns(lattice: Lattice, cells: readonly LatticeCell[]): Record<string, Column> {
  if (!hasLinks(lattice)) return {};
  const rowOf = new Map(cells.map((cell, row) => [cell, row]));
  const pairs = new Map<string, number[]>();
  for (const {
    cells: [cell, other],
  } of lattice.links.all()) {
    const rows = other ? [rowOf.get(cell) ?? 0, rowOf.get(other) ?? 0].sort((a, b) => a - b) : [];
    pairs.set(rows.join(), rows);
  }
  return { links: Int32Array.from([...pairs.values()].flat()) };
}

function rowOfLink({ id, kind, cells: [cell, other], own, anchor = [0, 0, 0] }: LatticeLink): number[] {
  return [
    id,
    LINK_KINDS.indexOf(kind),
    cell.id,
    other?.id ?? 0,
    ...LINK_PARAMETERS.map((name) => own[name] ?? Number.NaN),
    ...anchor,
  ];
}

export function savedLinks(lattice: Lattice): DataObject | undefined {
  const { links } = lattice;
  return hasLinks(lattice)
    ? { nextId: links.nextId, rows: Float64Array.from(links.all().flatMap(rowOfLink)) }
    : undefined;
}

export function restoreLinks(lattice: Lattice, { state }: Frame): void {
  if (!hasLinks(lattice)) return;
  const { links, cells, rules } = lattice;
  const { nextId, rows } = (state?.links ?? {}) as DataObject;
  checkSaved(typeof nextId === "number" && ArrayBuffer.isView(rows) && rows.length % WIDTH === 0, "links");
  for (let at = 0; at < rows.length; at += WIDTH) {
    const [id, index, first, second, lambda, targetLength, maxLength, x, y, z] = rows.subarray(at, at + WIDTH);
    const kind = LINK_KINDS[index];
    const cell = cells.byId.get(first);
    const to = kind === "anchor" ? ([x, y, z] as const) : cells.byId.get(second);
    checkSaved(rules.links[kind] && cell && to && to !== cell && id >= links.nextId && id < nextId, "links");
    const own = Object.entries({ lambda, targetLength, maxLength }).filter(([, value]) => !Number.isNaN(value));
    links.nextId = id;
    links.add(kind, cell, to, Object.fromEntries(own));
  }
  links.nextId = nextId;
}
