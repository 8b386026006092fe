// The links between cells. Each cell's springs are also written to a block of the kernels' memory: see layout.as.ts.
import type { Heap } from "@simpipe/compute";
import { norm, RunError, type Vec3 } from "@simpipe/core";
import type { Link, LinkKind, LinkParameters } from "./api.ts";
import type { CellHost, LatticeCell } from "./cell.ts";
import type { Kernel } from "./kernel/kernel.ts";
import * as layout from "./kernel/layout.as.ts";
import { refuseWrites } from "./read-only.ts";

/** A frame gives a link's kind by its index here. The first three are the kernel's own numbers. */
export const LINK_KINDS: readonly LinkKind[] = ["external", "internal", "elastic", "anchor", "curvature"];
export const LINK_PARAMETERS = ["lambda", "targetLength", "maxLength"] as const;

interface LinkHost extends CellHost {
  readonly heap: Heap;
  readonly kernel: Kernel;
}

function checkedAnchor(anchor: unknown): Vec3 {
  if (Array.isArray(anchor) && anchor.length === 3 && anchor.every(Number.isFinite)) {
    return Object.freeze([...anchor]) as unknown as Vec3;
  }
  throw new RunError(`${anchor} is no position for an anchor`, "Give [x, y, z].");
}

/** The parameters become accessors at the end of this file. */
const WithParameters = class {} as new () => LinkParameters;

export class LatticeLink extends WithParameters implements Link {
  /** The parameters that were assigned to this link. */
  readonly own: Partial<LinkParameters> = {};
  readonly id: number;
  readonly kind: LinkKind;
  readonly cells: readonly [LatticeCell, LatticeCell | null];
  #anchor: Vec3 | undefined;
  readonly #links: Links;

  constructor(links: Links, id: number, kind: LinkKind, cell: LatticeCell, to: LatticeCell | Vec3) {
    super();
    this.#links = links;
    this.id = id;
    this.kind = kind;
    this.#anchor = kind === "anchor" ? checkedAnchor(to) : undefined;
    this.cells = Object.freeze([cell, kind === "anchor" ? null : (to as LatticeCell)] as const);
    Object.freeze(this);
  }

  get alive(): boolean {
    return this.#links.byId.has(this.id);
  }

  get anchor(): Vec3 | undefined {
    return this.#anchor;
  }

  set anchor(position: Vec3 | undefined) {
    if (!this.#anchor) throw new RunError("the link is no anchor", "Check link.kind first.");
    this.#anchor = checkedAnchor(position);
    this.#links.changed(this);
  }

  get length(): number {
    const [cell, other] = this.cells;
    return norm(this.#links.lattice.grid.between(cell.centre, this.#anchor ?? other?.centre ?? cell.centre));
  }

  otherThan(cell: LatticeCell): LatticeCell | null {
    return this.cells[this.cells[0] === cell ? 1 : 0];
  }

  read(name: keyof LinkParameters): number {
    const [cell, other] = this.cells;
    const rule = this.#links.lattice.rules.links[this.kind];
    return this.own[name] ?? rule?.springOf(cell.typeIndex, other?.typeIndex ?? 0)[name] ?? 0;
  }

  assign(name: keyof LinkParameters, value: number): void {
    checkParameter(name, value);
    this.own[name] = value;
    this.#links.changed(this);
  }
}

function checkParameter(name: string, value: number): void {
  if (Number.isFinite(value) && (value >= 0 || name !== "maxLength")) return;
  throw new RunError(`link.${name} cannot be ${value}`, "Assign a finite number, and for maxLength none below 0.");
}

export class Links {
  /** Oldest first. */
  readonly byId = new Map<number, LatticeLink>();
  readonly lattice: LinkHost;
  nextId = 1;
  /** Both by slot. A block passes to the next cell in its slot. */
  private readonly lists: (readonly LatticeLink[])[] = [];
  private readonly blocks: Float64Array[] = [];

  constructor(lattice: LinkHost) {
    this.lattice = lattice;
  }

  all(...kinds: LinkKind[]): LatticeLink[] {
    return [...this.byId.values()].filter(({ kind }) => kinds.length === 0 || kinds.includes(kind));
  }

  of({ slot }: LatticeCell): readonly LatticeLink[] {
    return this.lists[slot] ?? [];
  }

  between(cell: LatticeCell, other: LatticeCell, kind: LinkKind): LatticeLink | undefined {
    return this.of(cell).find((link) => link.kind === kind && link.otherThan(cell) === other);
  }

  add(kind: LinkKind, cell: LatticeCell, to: LatticeCell | Vec3, own: Partial<LinkParameters> = {}): LatticeLink {
    const link = new LatticeLink(this, this.nextId++, kind, cell, to);
    for (const name of LINK_PARAMETERS) {
      const value = own[name] ?? (this.lattice.rules.links[kind]?.isLocal ? link.read(name) : undefined);
      if (value === undefined) continue;
      checkParameter(name, value);
      link.own[name] = value;
    }
    this.byId.set(link.id, link);
    for (const end of link.cells) if (end) this.lists[end.slot] = [...this.of(end), link];
    this.changed(link);
    return link;
  }

  remove(link: LatticeLink): void {
    this.byId.delete(link.id);
    for (const end of link.cells) if (end) this.lists[end.slot] = this.of(end).filter((each) => each !== link);
    this.changed(link);
  }

  /** Those in its block, in their order there. */
  springsOf(cell: LatticeCell): LatticeLink[] {
    const links = this.of(cell);
    const focal = links.filter(({ kind }) => kind !== "curvature" && kind !== "elastic");
    return [...focal, ...links.filter(({ kind }) => kind === "elastic")];
  }

  changed({ cells }: LatticeLink): void {
    for (const cell of cells) if (cell?.alive) this.write(cell);
  }

  /** After the rules have changed, or the cells' sums were set directly. */
  refresh(): void {
    if (this.byId.size === 0) return;
    for (const cell of this.lattice.cells.bySlot) if (cell && this.of(cell).length) this.write(cell);
  }

  private write(cell: LatticeCell): void {
    const { heap, kernel, rules, cells } = this.lattice;
    const springs = this.springsOf(cell);
    const counts = rules.types.length + 1;
    const length = counts + springs.length * layout.LINK_LENGTH;
    const block = heap.grown(this.blocks[cell.slot] ?? heap.f64(length + 4 * layout.LINK_LENGTH), length).fill(0);
    const words = new Int32Array(block.buffer, block.byteOffset, 2 * length);
    for (const [i, link] of springs.entries()) {
      const other = link.otherThan(cell);
      const kind = other ? LINK_KINDS.indexOf(link.kind) : layout.EXTERNAL;
      const entry = counts + i * layout.LINK_LENGTH;
      words[2 * entry + layout.LINK_OTHER] = other?.slot ?? layout.MEDIUM;
      words[2 * entry + layout.LINK_KIND] = kind;
      block[entry + layout.LINK_LAMBDA] = link.lambda;
      block[entry + layout.LINK_TARGET] = link.targetLength;
      block[entry + layout.LINK_MAX] = link.maxLength;
      block.set(link.anchor ?? [], entry + layout.LINK_ANCHOR);
      if (!other || kind === layout.ELASTIC) continue;
      words[kind * counts]++;
      words[kind * counts + 1 + other.typeIndex]++;
    }
    const { records } = cells;
    const record = cell.slot * layout.RECORD_LENGTH;
    this.blocks[cell.slot] = block;
    const elasticLength = springs.filter(({ kind }) => kind === "elastic").length * layout.LINK_LENGTH;
    const pointers = [0, counts, length - elasticLength, length].map((doubles) => block.byteOffset + 8 * doubles);
    new Uint32Array(records.buffer, records.byteOffset + 8 * record + 4 * layout.LINK_POINTERS, 4).set(pointers);
    records[record + layout.LINK_COUNT] = springs.length;
    kernel.keepCentre(cell.slot);
  }
}

for (const name of LINK_PARAMETERS) {
  Object.defineProperty(LatticeLink.prototype, name, {
    get(this: LatticeLink): number {
      return this.read(name);
    },
    set(this: LatticeLink, value: number): void {
      this.assign(name, value);
    },
  });
}

refuseWrites(LatticeLink.prototype, "link", ["alive", "length"]);
