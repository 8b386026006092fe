import { localFrames, seenFrom } from "@simpipe/analysis";
import { type Column, option, UsageError } from "@simpipe/core";
import { frameOfSites, movedTo } from "../site-frames.ts";
import type { Visitor } from "../visitor.ts";
import { wrapSites } from "./wrapping.ts";

export const reorigin: Visitor = {
  name: "origin and rotation",
  priority: 500,
  flags: {
    originsele: option.text("Put this object at the origin, with its axis along z"),
    refsele: option.text("With --originsele: turn this object into the y-z plane"),
  },
  start({ originsele, refsele }, header) {
    if (originsele === undefined && refsele === undefined) return undefined;
    if (originsele === undefined || refsele === undefined) {
      throw new UsageError("--originsele and --refsele go together", "Give both, or neither.");
    }
    const localFrameOf = localFrames(originsele, refsele, header);
    return {
      place(sites, layout, frame) {
        const local = localFrameOf(frame);
        const wrapped = wrapSites(sites, layout, header, frame, local.centre);
        const vectors = (sites.columns ?? []).filter(({ width }) => width === 3);
        const given = Object.fromEntries(vectors.map(({ name, values }) => [name, values as Column]));
        const seen = seenFrom(local, frameOfSites(wrapped, given));
        const columns = sites.columns?.map((each) =>
          each.name in given ? { ...each, values: seen.columns[each.name] } : each,
        );
        return { ...movedTo(sites, seen), columns };
      },
    };
  },
};
