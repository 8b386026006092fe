import type { Heap } from "@simpipe/compute";
import { RunError } from "@simpipe/core";
import { CELL_PARAMETER_NAMES, CELL_PARAMETERS, type CellHost, LatticeCell } from "./cell.ts";
import type { Kernel } from "./kernel/kernel.ts";
import { FROZEN, GRAVE, RECORD_LENGTH, WALL } from "./kernel/layout.as.ts";

const MAX_CELLS = 5_000_000;

interface InventoryHost extends CellHost {
  readonly heap: Heap;
  readonly kernel: Kernel;
  readonly temperature: number;
}

/** The cells, and their slots in the kernels' memory. Nothing that a run does depends on which slot a cell has. */
export class Inventory {
  /** In order of id. */
  readonly byId = new Map<number, LatticeCell>();
  readonly bySlot: (LatticeCell | null)[] = [null, null, null];
  /** Their values in a new cell. */
  readonly attributes: Readonly<Record<string, number>>;
  nextId = 1;
  /** Above every cluster that there has been. */
  nextCluster = 1;
  /** Counts the cells that have changed their cluster. */
  regroupings = 0;
  /** The modules' parameters, by slot. */
  values: Float64Array;
  records: Float64Array;
  types: Int32Array;
  /** One above each cell's cluster, which may be 0, so that the medium and the wall share theirs with no cell. */
  clusters: Int32Array;
  private readonly freeSlots: number[] = [];
  private readonly lattice: InventoryHost;

  constructor(lattice: InventoryHost, attributes: Readonly<Record<string, number>>) {
    const { heap, kernel } = lattice;
    this.lattice = lattice;
    this.attributes = attributes;
    this.records = heap.f64(this.bySlot.length * RECORD_LENGTH);
    this.types = heap.i32(this.bySlot.length);
    this.clusters = heap.i32(this.bySlot.length);
    this.values = heap.f64(this.bySlot.length * lattice.rules.cellValues.length);
    this.records[WALL * RECORD_LENGTH + FROZEN] = 1;
    this.types[WALL] = -1;
    kernel.configure({
      records: this.records,
      types: this.types,
      clusters: this.clusters,
      cellValues: this.values,
      valueCount: lattice.rules.cellValues.length,
    });
  }

  all(): LatticeCell[] {
    return [...this.byId.values()];
  }

  /** A cell without sites. A cluster is known by the id of its first cell, unless a plugin has taken that. */
  add(typeIndex: number, cluster = Math.max(this.nextId, this.nextCluster)): LatticeCell {
    this.nextCluster = Math.max(this.nextCluster, cluster + 1);
    const slot = this.freeSlots.pop() ?? this.newSlot();
    const cell = new LatticeCell(this.lattice, slot, this.nextId++, cluster, typeIndex);
    this.byId.set(cell.id, cell);
    this.bySlot[slot] = cell;
    this.records.fill(0, slot * RECORD_LENGTH, (slot + 1) * RECORD_LENGTH);
    this.refresh(cell);
    return cell;
  }

  remove(cell: LatticeCell): void {
    this.byId.delete(cell.id);
    this.bySlot[cell.slot] = null;
    this.freeSlots.push(cell.slot);
    cell.slot = GRAVE;
  }

  setCluster(cell: LatticeCell, cluster = Math.max(this.nextId, this.nextCluster)): void {
    this.nextCluster = Math.max(this.nextCluster, cluster + 1);
    cell.clusterId = cluster;
    this.regroupings++;
    this.refresh(cell);
  }

  /** After the rules have changed. */
  refreshAll(): void {
    this.values.set(this.lattice.rules.cellValues.map(({ byType }) => byType[0]));
    for (const cell of this.byId.values()) this.refresh(cell);
  }

  /** Writes what the kernels need of a cell's type and its own parameters. */
  refresh({ slot, typeIndex, cluster, own, ownValues }: LatticeCell): void {
    const { cellValues } = this.lattice.rules;
    for (const [i, { name, byType }] of cellValues.entries()) {
      this.values[slot * cellValues.length + i] = ownValues.get(name) ?? byType[typeIndex];
    }
    const { frozen, parameters } = this.lattice.rules.types[typeIndex];
    const start = slot * RECORD_LENGTH;
    this.types[slot] = typeIndex;
    this.clusters[slot] = cluster + 1;
    this.records[start + FROZEN] = Number(frozen);
    for (const name of CELL_PARAMETER_NAMES) {
      const fallback = name === "fluctuationAmplitude" ? this.lattice.temperature : 0;
      this.records[start + CELL_PARAMETERS[name][0]] = own[name] ?? parameters[name] ?? fallback;
    }
  }

  private newSlot(): number {
    if (this.byId.size >= MAX_CELLS) {
      throw new RunError(`the model has more than ${MAX_CELLS} cells`, "Use larger cells or a smaller lattice.");
    }
    const { heap, kernel } = this.lattice;
    const slots = this.bySlot.push(null);
    this.records = heap.grown(this.records, slots * RECORD_LENGTH);
    this.types = heap.grown(this.types, slots);
    this.clusters = heap.grown(this.clusters, slots);
    this.values = heap.grown(this.values, slots * this.lattice.rules.cellValues.length);
    kernel.configure({ records: this.records, types: this.types, clusters: this.clusters, cellValues: this.values });
    return slots - 1;
  }
}
