import {
  asFloat64,
  type Column,
  type Frame,
  type Header,
  isSameColumn,
  nearestImageOf,
  objectCount,
} from "@simpipe/core";
import { type Step, withColumns } from "./transform.ts";

/** Of each object: where it was last stored, and where it was last in truth. */
const REMEMBERED = 6;

/**
 * Undoes wrapping by adding up minimum-image steps, each in its later frame's box. Counting crossings and multiplying
 * by the present box would not do under a barostat: every change of the box would move far-travelled objects.
 */
export function unwrapping(header: Header): Step {
  const slotOfId = new Map<number, number>();
  let memory = new Float64Array(0);
  let slots = new Int32Array(0);
  let ids: Column | undefined;

  function assignSlots(frame: Frame): void {
    ids = frame.columns.id;
    slots = Int32Array.from({ length: objectCount(frame) }, (_, row) => {
      const id = ids?.[row] ?? row;
      if (!slotOfId.has(id)) slotOfId.set(id, slotOfId.size);
      return slotOfId.get(id) as number;
    });
    if (memory.length >= REMEMBERED * slotOfId.size) return;
    const larger = new Float64Array(Math.max(REMEMBERED * slotOfId.size, 2 * memory.length));
    larger.set(memory);
    memory = larger;
  }

  function apply(frame: Frame): Frame {
    const known = slotOfId.size;
    if (known === 0 || !isSameColumn(frame.columns.id, ids)) assignSlots(frame);
    const toNearestImage = nearestImageOf(header, frame);
    const stored = asFloat64(frame.columns.position);
    const position = new Float64Array(stored.length);
    for (let row = 0; row < slots.length; row++) {
      const at = REMEMBERED * slots[row];
      for (let axis = 0; axis < 3; axis++) position[3 * row + axis] = stored[3 * row + axis] - memory[at + axis];
      if (slots[row] < known) toNearestImage(position, 3 * row);
      for (let axis = 0; axis < 3; axis++) {
        position[3 * row + axis] += memory[at + 3 + axis];
        memory[at + axis] = stored[3 * row + axis];
        memory[at + 3 + axis] = position[3 * row + axis];
      }
    }
    return withColumns(frame, { position });
  }
  return { header: { ...header, wrapped: false }, apply };
}
