// The plugins' view of a run. It checks what they hand it, as the kernels check nothing.

import { type Data, RunError, suggest, type Vec3 } from "@simpipe/core";
import type { Cell, Field, Link, LinkKind, Site, Tissue, Verdict } from "../api.ts";
import { living } from "../cell.ts";
import { divide } from "../division.ts";
import { WALL } from "../kernel/layout.as.ts";
import type { Lattice } from "../lattice.ts";
import { LatticeLink, LINK_KINDS, LINK_PARAMETERS } from "../links.ts";
import { refuseWrites } from "../read-only.ts";
import type { PottsState } from "../rules.ts";

/** What a plugin can ask of the run itself. */
export interface Controls {
  get(name: string): number;
  set(name: string, text: string): void;
  stop(): void;
}

const LINK_MODULES = { elastic: "Elasticity", curvature: "Curvature" } as Partial<Record<LinkKind, string>>;

function checkedKind(kind: LinkKind): LinkKind {
  if (LINK_KINDS.includes(kind)) return kind;
  throw new RunError(`${kind} is no kind of link`, suggest(String(kind), LINK_KINDS));
}

function isNormal(normal: unknown): boolean {
  if (!Array.isArray(normal)) return normal === "long" || normal === "random";
  return normal.length === 3 && normal.every(Number.isFinite) && normal.some(Boolean);
}

export class TissueView implements Tissue {
  readonly size: Vec3;
  readonly periodic: Tissue["periodic"];
  readonly hexagonal: boolean;
  readonly modules: readonly string[];
  readonly fields: readonly string[];
  readonly cellValues: readonly string[];
  readonly types: readonly string[];
  readonly random: Tissue["random"];
  readonly memory: Record<string, Data> = {};
  readonly #state: PottsState;
  readonly #lattice: Lattice;
  readonly #controls: Controls;

  constructor(state: PottsState, controls: Controls) {
    const { size, periodic, hexagonal, modules, fieldNames, cellValues, types } = state.lattice.rules;
    this.#state = state;
    this.#lattice = state.lattice;
    this.#controls = controls;
    this.size = Object.freeze([...size]) as Vec3;
    this.periodic = Object.freeze([...periodic]) as Tissue["periodic"];
    this.types = Object.freeze(types.map(({ name }) => name));
    this.hexagonal = hexagonal;
    this.modules = Object.freeze([...modules]);
    this.fields = Object.freeze([...fieldNames]);
    this.cellValues = Object.freeze(cellValues.map(({ name }) => name));
    this.random = state.random;
    // A write to any member, or to a misspelt one, is then an error.
    Object.freeze(this);
  }

  get step(): number {
    return this.#state.step;
  }

  cells(...types: string[]): Cell[] {
    const wanted = types.map((name) => this.#lattice.cellTypeNamed(name));
    const all = this.#lattice.cells.all();
    return types.length ? all.filter(({ typeIndex }) => wanted.includes(typeIndex)) : all;
  }

  cell(id: number): Cell | undefined {
    return this.#lattice.cells.byId.get(id);
  }

  compartments(cluster: number): Cell[] {
    return this.#lattice.cells.all().filter((cell) => cell.cluster === cluster);
  }

  links(...kinds: LinkKind[]): Link[] {
    return this.#lattice.links.all(...kinds.map(checkedKind));
  }

  field(name: string): Field {
    return this.#state.fields.named(name);
  }

  siteAt(x: number, y: number, z = 0): Site | undefined {
    return this.#lattice.grid.siteAt([Math.round(x), Math.round(y), Math.round(z)]);
  }

  coordinates(site: Site): Vec3 {
    return this.#lattice.grid.coordinates(this.#checked(site));
  }

  position(site: Site): Vec3 {
    return this.#lattice.grid.position(this.#checked(site));
  }

  owners(): Int32Array {
    const { grid, owners, cells } = this.#lattice;
    const idOfSlot = cells.bySlot.map((cell) => cell?.id ?? 0);
    const ids = new Int32Array(grid.sites);
    let filled = 0;
    grid.forEachSite((site) => {
      ids[filled++] = idOfSlot[owners[site]];
    });
    return ids;
  }

  sitesAround(site: Site): Site[] {
    const { grid, owners } = this.#lattice;
    const around = Array.from(grid.faceOffsets, (offset) => this.#checked(site) + offset);
    return around.filter((index) => owners[index] !== WALL).map((index) => grid.home(index));
  }

  cellAt(site: Site): Cell | null {
    return this.#lattice.cells.bySlot[this.#lattice.owners[this.#checked(site)]];
  }

  weigh(source: Site, target: Site): Verdict {
    return this.#lattice.weigh(this.#checked(source), this.#checked(target));
  }

  createCell(type: string, sites: Iterable<Site>): Cell {
    const lattice = this.#atRest("createCell");
    const listed = Array.from(sites, (site) => this.#checked(site));
    if (listed.length === 0) throw new RunError("a new cell has no site", "Give it at least one.");
    const cell = lattice.cells.add(lattice.cellTypeNamed(type));
    for (const site of listed) lattice.give(site, cell);
    return cell;
  }

  giveSite(site: Site, cell: Cell | null): void {
    this.#atRest("giveSite").give(this.#checked(site), cell === null ? null : living(cell));
  }

  copy(source: Site, target: Site): void {
    this.#atRest("copy").makeCopy(this.#checked(source), this.#checked(target));
  }

  setCluster(cell: Cell, cluster?: number): void {
    if (cluster !== undefined && !(Number.isInteger(cluster) && cluster > 0 && cluster < 2 ** 30)) {
      throw new RunError(`${cluster} is no cluster`, "Give a whole number from 1.");
    }
    this.#atRest("setCluster").cells.setCluster(living(cell), cluster);
  }

  link(cell: Cell, to: Cell | Vec3, options: Parameters<Tissue["link"]>[2] = {}): Link {
    const { links, rules } = this.#atRest("link");
    const other = Array.isArray(to) ? undefined : living(to as Cell);
    const usual = other ? (other.cluster === living(cell).cluster ? "internal" : "external") : "anchor";
    const { kind = usual, ...own } = options;
    if (!rules.links[checkedKind(kind)]) {
      throw new RunError(
        "the link would have no effect",
        `Add <Plugin Name="${LINK_MODULES[kind] ?? "FocalPointPlasticity"}"/> to the XML.`,
      );
    }
    const unknown = Object.keys(own).find((name) => !LINK_PARAMETERS.some((known) => known === name));
    if (unknown) throw new RunError(`a link has no ${unknown}`, suggest(unknown, LINK_PARAMETERS));
    if (other === cell || (kind === "anchor") === (other !== undefined)) {
      throw new RunError("the link has no other end", "Give another cell, or for an anchor a position.");
    }
    if (other && links.between(living(cell), other, kind)) {
      throw new RunError(`cells ${cell.id} and ${other.id} are linked already`, "Look in cell.links() first.");
    }
    return links.add(kind, living(cell), other ?? (to as Vec3), own);
  }

  unlink(link: Link): void {
    if (!(link instanceof LatticeLink && link.alive))
      throw new RunError("that is not a living link", "Check link.alive first.");
    this.#atRest("unlink").links.remove(link);
  }

  removeCell(cell: Cell): void {
    const lattice = this.#atRest("removeCell");
    for (const site of living(cell).sites()) lattice.give(site, null);
  }

  divide(cell: Cell, normal: "long" | "random" | Vec3 = "long"): Cell {
    this.#atRest("divide");
    if (!isNormal(normal)) throw new RunError(`${normal} is no direction`, 'Give "long", "random" or [x, y, z].');
    if (living(cell).volume < 2) throw new RunError("a cell of one site cannot divide", "Check cell.volume first.");
    return divide(this.#state, living(cell), normal);
  }

  set(name: string, value: number | string | boolean): void {
    this.#atRest("set");
    this.#controls.set(name, String(value));
  }

  report(table: string, row: Readonly<Record<string, number>>): void {
    const isRow =
      row instanceof Object && !("time" in row) && Object.values(row).every((value) => typeof value === "number");
    if (typeof table !== "string" || !table || table === "stats" || !isRow) {
      throw new RunError(
        "that is no row for a table",
        'Give a name other than "stats", and numbers by names other than "time".',
      );
    }
    this.#state.series.add(table, this.step, [row]);
  }

  stop(): void {
    this.#controls.stop();
  }

  get(name: string): number {
    return this.#controls.get(name);
  }

  #checked(site: Site): Site {
    const { owners, grid } = this.#lattice;
    if (typeof site === "number" && (owners[site] ?? WALL) !== WALL && grid.home(site) === site) return site;
    throw new RunError(`${site} is not a site`, "Sites come from tissue.siteAt, which gives undefined beyond a wall.");
  }

  #atRest(method: string): Lattice {
    if (!this.#lattice.busy) return this.#lattice;
    throw new RunError(`tissue.${method} was called in the midst of a copy`, "Call it from a steppable.");
  }
}

refuseWrites(TissueView.prototype, "tissue", ["step"]);
