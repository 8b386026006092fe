import { Heap } from "@simpipe/compute";
import { quote, type Random, RunError, suggest, sum } from "@simpipe/core";
import type { Attempt, Site, Verdict } from "./api.ts";
import type { LatticeCell } from "./cell.ts";
import type { Grid } from "./grid.ts";
import { Inventory } from "./inventory.ts";
import { type Kernel, loadKernel } from "./kernel/kernel.ts";
import { MEDIUM, WALL } from "./kernel/layout.as.ts";
import { KernelTables } from "./kernel/tables.ts";
import type { LatticeRules } from "./lattice-rules.ts";
import { type LatticeLink, LINK_KINDS, Links } from "./links.ts";
import { NeighbourTracker } from "./neighbours.ts";
import type { LatticeCopy, Term } from "./term.ts";

export interface LatticeListeners {
  readonly watchers: readonly ((copy: LatticeCopy) => void)[];
  readonly steppers: readonly ((attempt: Attempt) => void)[];
  died(cell: LatticeCell): void;
}

/** Who owns each site, and the copies that change that. */
export class Lattice {
  readonly heap = new Heap();
  readonly kernel: Kernel;
  readonly tables: KernelTables;
  readonly grid: Grid;
  /** The slot of each site's owner. */
  readonly owners: Int32Array;
  readonly cells: Inventory;
  readonly links = new Links(this);
  /** A link's energy, where FocalPointPlasticity has a law of its own. */
  linkLaw: (lambda: number, length: number, target: number) => number = () => 0;
  rules: LatticeRules;
  /** The amplitude of the cells whose type has none. */
  temperature = 0;
  terms: readonly Term[] = [];
  /** A term or a watcher is at work, and the lattice must stay as it is. */
  busy = false;
  private listeners: LatticeListeners = { watchers: [], steppers: [], died: () => {} };
  private weighed?: LatticeCopy & Verdict;
  /** The terms that the kernel does not weigh. */
  private hostTerms: readonly Term[] = [];
  private tracker?: NeighbourTracker;
  private readonly copy: { -readonly [Key in keyof LatticeCopy]: LatticeCopy[Key] };

  constructor(rules: LatticeRules, attributes: Readonly<Record<string, number>>) {
    this.rules = rules;
    this.copy = { source: 0, target: 0, gainer: null, loser: null };
    this.kernel = loadKernel(this.heap, {
      hostEnergy: (source, target, gainer, loser) => this.hostEnergy(this.describe(source, target, gainer, loser)),
      hostCopied: (source, target, gainer, loser) => this.copied(source, target, gainer, loser),
      hostWeigh: (source, target) => this.observe(this.grid.home(source), target),
      hostAttempted: (accepted) => this.attempted(accepted !== 0),
      hostProbability: (temperature, change) => this.rules.acceptance?.(temperature, change) ?? 0,
      hostLinkLaw: (lambda, length, target) => this.linkLaw(lambda, length, target),
      hostLink: (slot, partner, kind) => this.links.add(LINK_KINDS[kind], this.cellIn(slot), this.cellIn(partner)),
      hostUnlink: (slot, entry) => this.links.remove(this.links.springsOf(this.cellIn(slot))[entry]),
    });
    this.tables = new KernelTables(this.heap, this.kernel, rules);
    this.grid = this.tables.grid;
    this.owners = this.heap.i32(this.grid.length).fill(WALL);
    this.cells = new Inventory(this, attributes);
    const { size, periodic, margin } = this.grid;
    const low = margin.map((width, axis) => (periodic[axis] ? -width : 0));
    const high = size.map((length, axis) => length - low[axis]);
    this.grid.fillBox(this.owners, MEDIUM, low, high);
    this.kernel.configure({ owners: this.owners });
  }

  /** Puts rules into force. They may differ from the first ones in whatever can be steered. */
  obey(rules: LatticeRules, temperature: number, terms: readonly Term[]): void {
    this.rules = rules;
    this.temperature = temperature;
    this.terms = terms;
    this.tables.update(rules);
    this.hostTerms = terms.filter(({ bit }) => !bit);
    this.kernel.configure({ hasHostTerms: this.hostTerms.length > 0, terms: sum(terms.map(({ bit = 0 }) => bit)) });
    this.cells.refreshAll();
    this.links.refresh();
    this.prepare();
  }

  listen(listeners: LatticeListeners): void {
    this.listeners = listeners;
    this.kernel.configure({
      hasWatchers: listeners.watchers.length > 0 || this.tracker !== undefined,
      hasSteppers: listeners.steppers.length > 0,
    });
  }

  /** Measures the cells after their sites were written directly, and drops those that have none. */
  census(): void {
    this.kernel.census();
    for (const cell of this.cells.all()) if (cell.volume === 0) this.cells.remove(cell);
  }

  /** The kernel's generators are seeded anew each time, so that `random` is all the state there is to save. */
  sweep(attempts: number, random: Random): void {
    const { generators } = this.tables;
    for (let i = 0; i < generators.length; i++) generators[i] = random.uint32();
    this.prepare();
    this.whileBusy(() => this.kernel.sweep(attempts));
  }

  give(site: Site, cell: LatticeCell | null): void {
    const gainer = cell?.slot ?? MEDIUM;
    const loser = this.owners[site];
    if (gainer === loser) return;
    this.kernel.give(site, gainer);
    this.whileBusy(() => this.copied(site, site, gainer, loser));
  }

  /** As an accepted attempt does. */
  makeCopy(source: Site, target: Site): void {
    const { kernel, owners } = this;
    if (owners[source] === owners[target]) return;
    this.whileBusy(() => kernel.copy(source, target, owners[source], owners[target], true));
  }

  weigh(source: Site, target: Site): Verdict {
    const { kernel, owners, cells } = this;
    const gainer = owners[source];
    const loser = owners[target];
    if (gainer === loser) return { changes: {}, probability: 0, vetoed: false };
    this.prepare();
    const copy = { source, target, gainer: cells.bySlot[gainer], loser: cells.bySlot[loser] };
    const changes: Record<string, number> = {
      Contact: kernel.contactChange(target, gainer, loser),
      Volume: kernel.volumeChange(gainer, loser),
      Surface: kernel.surfaceChange(target, gainer, loser),
    };
    for (const term of this.terms) changes[term.name] = (changes[term.name] ?? 0) + term.change(copy);
    const change = sum(Object.values(changes));
    const frozen = [gainer, loser].some((slot) => this.rules.types[cells.types[slot]].frozen);
    return {
      changes,
      probability: frozen ? 0 : kernel.probability(change, kernel.amplitude(gainer, loser)),
      vetoed: kernel.isVetoed(source, target, gainer, loser) !== 0,
    };
  }

  /** Neighbours are tracked from the first time that they are asked for. */
  neighboursOf(cell: LatticeCell): Map<LatticeCell | null, number> {
    if (!this.tracker) {
      this.tracker = new NeighbourTracker(this);
      this.listen(this.listeners);
    }
    return this.tracker.of(cell);
  }

  linksOf(cell: LatticeCell): LatticeLink[] {
    return [...this.links.of(cell)];
  }

  retyped(cell: LatticeCell): void {
    this.cells.refresh(cell);
    for (const link of this.links.of(cell)) this.links.changed(link);
  }

  /** The index of a type other than the medium. */
  cellTypeNamed(name: string): number {
    const names = this.rules.types.map((type) => type.name);
    const index = names.indexOf(name, 1);
    if (index > 0) return index;
    throw new RunError(`there is no cell type ${quote(String(name))}`, suggest(String(name), names.slice(1)));
  }

  private cellIn(slot: number): LatticeCell {
    return this.cells.bySlot[slot] as LatticeCell;
  }

  private prepare(): void {
    for (const term of this.terms) term.prepare?.();
  }

  private whileBusy(work: () => void): void {
    this.busy = true;
    try {
      work();
    } finally {
      this.busy = false;
    }
  }

  private describe(source: number, target: Site, gainer: number, loser: number): LatticeCopy {
    const { copy, cells } = this;
    copy.source = this.grid.home(source);
    copy.target = target;
    copy.gainer = cells.bySlot[gainer];
    copy.loser = cells.bySlot[loser];
    return copy;
  }

  private observe(source: Site, target: Site): number {
    const { bySlot } = this.cells;
    const gainer = bySlot[this.owners[source]];
    const loser = bySlot[this.owners[target]];
    this.weighed = { source, target, gainer, loser, ...this.weigh(source, target) };
    return sum(Object.values(this.weighed.changes));
  }

  /** The lattice is at rest between two attempts. */
  private attempted(accepted: boolean): void {
    if (!this.weighed) return;
    const attempt = { ...this.weighed, accepted };
    this.busy = false;
    for (const stepper of this.listeners.steppers) stepper(attempt);
    this.busy = true;
  }

  private hostEnergy(copy: LatticeCopy): number {
    let change = 0;
    for (let i = 0; i < this.hostTerms.length; i++) change += this.hostTerms[i].change(copy);
    return change;
  }

  private copied(source: number, target: Site, gainer: number, loser: number): void {
    const copy = this.describe(source, target, gainer, loser);
    this.tracker?.copied(target, gainer, loser);
    if (copy.loser?.volume === 0) {
      for (const link of this.links.of(copy.loser)) this.links.remove(link);
      this.cells.remove(copy.loser);
      this.listeners.died(copy.loser);
    }
    for (const watcher of this.listeners.watchers) watcher(copy);
  }
}
