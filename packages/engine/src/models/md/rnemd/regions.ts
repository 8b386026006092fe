// Which objects lie in A and in B. Atoms that fixed distances join count as one body, at their centre of mass.
import { type Frame, InputError, quote } from "@simpipe/core";
import type { Rattle } from "../constraints/rattle.ts";
import { placeOf } from "../settings.ts";
import type { System } from "../system/system.ts";
import { type Geometry, isInRange, type Side } from "./geometry.ts";
import type { RnemdBlock } from "./keywords.ts";
import { type LiveSelection, liveSelection } from "./live-selection.ts";

export const SIDES: readonly Side[] = ["A", "B"];

/** This rank's objects. */
export type Members = Readonly<Record<Side, readonly number[]>>;

export interface RegionSetup {
  readonly system: System;
  readonly rattle?: Rattle;
  readonly frame: Frame;
  readonly block: RnemdBlock;
  readonly geometry: Geometry;
  /** Of a region that is not the geometry's own. */
  readonly selections: Partial<Readonly<Record<Side, string>>>;
}

export class Regions {
  readonly geometry: Geometry;
  /** As of the last `update`: each object's place, its coordinate across the regions, and who takes part where. */
  centres: Float64Array;
  readonly coordinates: Float64Array;
  members: Members = { A: [], B: [] };
  private readonly setup: RegionSetup;
  private readonly taking: () => Uint8Array;
  private readonly selected: Partial<Record<Side, () => Uint8Array>> = {};

  constructor(setup: RegionSetup) {
    const { system, block, selections } = setup;
    this.setup = setup;
    this.geometry = setup.geometry;
    this.centres = system.objects.position;
    this.coordinates = new Float64Array(system.objects.count);
    this.taking = this.selection(block.values.objectSelection, "objectSelection");
    for (const side of SIDES) {
      const text = selections[side];
      if (text !== undefined) this.selected[side] = this.selection(text, `selection${side}`);
    }
  }

  /** Gives 1 for each of this rank's objects that `text` holds. */
  selection(text: string, key: keyof RnemdBlock["values"]): () => Uint8Array {
    const { system, frame, block } = this.setup;
    const live: LiveSelection = liveSelection(system, frame, text, placeOf(block, key));
    let known: Uint8Array | undefined;
    return () => {
      if (live.dynamic || !known) known = this.withWholeClusters(live.mask());
      return known;
    };
  }

  isSelected(side: Side): boolean {
    return side in this.selected;
  }

  describe(side: Side): string {
    return this.setup.selections[side] ?? this.geometry.describe(side);
  }

  update(): void {
    const { system, rattle } = this.setup;
    const { position } = system.objects;
    const internal = rattle?.internalParts(position);
    if (internal) this.centres = position.map((value, k) => value - internal[k]);
    this.geometry.locate(this.centres, this.coordinates);
    this.members = this.among(this.taking());
  }

  /** Those of `mask` in each region. An object that both regions hold is in neither. */
  among(mask: Uint8Array): Members {
    const [isInA, isInB] = SIDES.map((side) => this.testOf(side));
    const members: Record<Side, number[]> = { A: [], B: [] };
    for (let i = 0; i < mask.length; i++) {
      if (!mask[i]) continue;
      const inA = isInA(i);
      if (inA !== isInB(i)) members[inA ? "A" : "B"].push(i);
    }
    return members;
  }

  /** A region that no object takes part in, on any rank. */
  emptySide(): Side | undefined {
    const counts = Float64Array.from(SIDES, (side) => this.members[side].length);
    this.setup.system.world.sum(counts);
    return SIDES.find((_, k) => counts[k] === 0);
  }

  /** Call it before the first exchange. */
  check(): void {
    const { system, block } = this.setup;
    this.update();
    const [isInA, isInB] = SIDES.map((side) => this.testOf(side));
    const shared = Float64Array.of(this.coordinates.filter((_, i) => isInA(i) && isInB(i)).length);
    system.world.sum(shared);
    if (shared[0] > 0) {
      const problem = `the regions of RNEMD overlap: ${shared[0]} objects lie in both`;
      throw new InputError(
        block.place,
        problem,
        `A is ${quote(this.describe("A"))}, and B ${quote(this.describe("B"))}.`,
      );
    }
    const side = this.emptySide();
    if (!side) return;
    const keys = this.isSelected(side)
      ? `selection${side}`
      : system.periodic
        ? `slab${side}center or slabWidth`
        : `sphere${side}radius`;
    throw new InputError(
      block.place,
      `region ${side} of RNEMD is empty: no object of ${quote(block.values.objectSelection)} lies in "${this.describe(side)}"`,
      `Change objectSelection, or move the region with ${keys}.`,
    );
  }

  private testOf(side: Side): (object: number) => boolean {
    const mask = this.selected[side]?.();
    if (mask) return (object) => mask[object] === 1;
    const range = this.geometry.range(side);
    return (object) => isInRange(range, this.coordinates[object]);
  }

  /** One atom stands for all that fixed distances join it to. */
  private withWholeClusters(mask: Uint8Array): Uint8Array {
    const { system, rattle } = this.setup;
    if (!rattle) return mask;
    // The kernels see only the heap, so the marks borrow the velocities' place in it.
    const { velocity } = system.objects;
    const kept = velocity.slice();
    for (let i = 0; i < mask.length; i++) velocity[3 * i] = mask[i];
    const internal = rattle.internalParts(velocity);
    velocity.set(kept);
    return mask.map((mark, i) => Number(mark - internal[3 * i] > 1e-9));
  }
}
