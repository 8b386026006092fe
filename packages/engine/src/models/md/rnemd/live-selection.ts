import { compileSelection, type Frame, type Place, stuntDoublesOf } from "@simpipe/core";
import { gatherColumns } from "../system/columns.ts";
import { headerOf } from "../system/members.ts";
import type { System } from "../system/system.ts";

export interface LiveSelection {
  readonly dynamic: boolean;
  /** 1 for each of this rank's objects that it holds now. A member of a rigid body stands for the body. */
  mask(): Uint8Array;
}

/** The present state of the whole system on rank 0. The other ranks get no columns. */
function presentFrame(system: System): Frame {
  return { step: 0, time: 0, box: system.box, stats: {}, columns: gatherColumns(system, false) };
}

/** `start` is the frame that the run starts from. Every rank makes the same calls. */
export function liveSelection(system: System, start: Frame, text: string, place: Place): LiveSelection {
  const { topology, world, objects, census } = system;
  const selection = compileSelection(text, headerOf(system), place);

  function wholeMask(frame: Frame): Uint8Array {
    const { object } = stuntDoublesOf(topology, frame);
    const mask = new Uint8Array(census.objects);
    for (const index of selection.select(frame)) mask[object[index]] = 1;
    return mask;
  }

  const ownPart = (whole: Uint8Array): Uint8Array => Uint8Array.from(objects.globalIndex, (row) => whole[row]);
  const first = ownPart(wholeMask(start));
  return {
    dynamic: selection.dynamic,
    mask() {
      if (!selection.dynamic) return first;
      const frame = presentFrame(system);
      return ownPart(world.broadcast(world.rank === 0 ? wholeMask(frame) : new Uint8Array(0)));
    },
  };
}
