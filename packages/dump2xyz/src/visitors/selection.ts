import { compileWithQuantities } from "@simpipe/analysis";
import { option, shownBySelection } from "@simpipe/core";
import { keepSites, remembered, type SiteLayout } from "../layout.ts";
import type { Visitor } from "../visitor.ts";

export const selection: Visitor = {
  name: "selection",
  priority: 600,
  flags: { selection: option.text("Write only these objects", { aliases: ["s"] }) },
  start({ selection: text, rigidbody }, header) {
    if (text === undefined) return undefined;
    const { select } = compileWithQuantities(text, header, { file: "--selection" });
    const arrange = remembered((layout: SiteLayout, selected: Int32Array) => {
      // With -r a rigid body has a site of its own to stand for it.
      const isShown = shownBySelection(layout.all, selected, !rigidbody);
      return keepSites(layout, (site) => isShown[layout.source[site]] === 1);
    });
    return { arrange: (layout, frame) => arrange(layout, select(frame)) };
  },
};
