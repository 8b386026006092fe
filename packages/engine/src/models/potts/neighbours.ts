import type { CellHost, LatticeCell } from "./cell.ts";
import { MEDIUM, WALL } from "./kernel/layout.as.ts";

/** The faces that each cell shares with each other cell and with the medium, kept up to date on each copy. */
export class NeighbourTracker {
  /** By slot, and then by the neighbour's slot. */
  private readonly faces: Map<number, number>[] = [];
  private readonly lattice: CellHost;

  constructor(lattice: CellHost) {
    const { grid, owners } = lattice;
    this.lattice = lattice;
    for (const start of grid.rowStarts) {
      for (let site = start; site < start + grid.size[0]; site++) {
        for (const offset of grid.faceOffsets) this.count(owners[site], owners[site + offset], 1);
      }
    }
  }

  copied(target: number, gainer: number, loser: number): void {
    const { grid, owners } = this.lattice;
    for (const offset of grid.faceOffsets) {
      const neighbour = owners[target + offset];
      this.count(loser, neighbour, -1);
      this.count(neighbour, loser, -1);
      this.count(gainer, neighbour, 1);
      this.count(neighbour, gainer, 1);
    }
  }

  of({ slot }: LatticeCell): Map<LatticeCell | null, number> {
    const { bySlot } = this.lattice.cells;
    const shared = Array.from(this.faces[slot] ?? [], ([other, faces]) => [bySlot[other], faces] as const);
    return new Map(shared.sort(([a], [b]) => (a?.id ?? 0) - (b?.id ?? 0)));
  }

  private count(slot: number, other: number, change: number): void {
    if (slot === other || slot === MEDIUM || slot === WALL || other === WALL) return;
    this.faces[slot] ??= new Map();
    const faces = (this.faces[slot].get(other) ?? 0) + change;
    if (faces === 0) this.faces[slot].delete(other);
    else this.faces[slot].set(other, faces);
  }
}
