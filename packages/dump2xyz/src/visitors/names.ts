import { type Frame, type Header, option, tryNumber, warn } from "@simpipe/core";
import { findKeyword, type OpenMdSettings } from "@simpipe/io";
import { remembered, renameSites, type SiteLayout } from "../layout.ts";
import { rearranging, type Visitor } from "../visitor.ts";

export const baseNames: Visitor = {
  name: "base names",
  priority: 200,
  flags: { basetype: option.boolean("Name each site by its base type: C for CH2", { aliases: ["b"] }) },
  start({ basetype }) {
    if (!basetype) return undefined;
    return rearranging((layout) =>
      renameSites(layout, ({ name, from }) => {
        const isStandIn = name !== from.name;
        return isStandIn ? name : (layout.all.topology.atomTypes[from.atomType]?.baseTypes?.at(-1) ?? name);
      }),
    );
  },
};

function constrainedMolecules({ settings }: Header): Set<number | undefined> {
  const blocks = (settings as Partial<OpenMdSettings>).system?.metadata?.blocks;
  const constraints = Array.isArray(blocks) ? blocks.filter(({ name }) => name === "zconstraint") : [];
  return new Set(constraints.map(({ keywords }) => tryNumber(findKeyword(keywords, "molIndex")?.text ?? "")));
}

/** Those that the run last reported as held at their height. */
function heldMolecules({ series }: Frame): string | undefined {
  const { time, molecule } = series?.zconstraint ?? {};
  return molecule?.filter((_, row) => time[row] === time.at(-1)).join();
}

export const zConstraintNames: Visitor = {
  name: "z-constraint names",
  priority: 180,
  flags: {
    zconstraint: option.boolean("Prefix z-constrained names: ZF if held, ZM if moving", { aliases: ["z"] }),
  },
  start({ zconstraint }, header) {
    if (!zconstraint) return undefined;
    const constrained = constrainedMolecules(header);
    if (constrained.size === 0) warn("--zconstraint changes nothing: the trajectory has no z-constraints.");
    const arrange = remembered((layout: SiteLayout, heldList: string): SiteLayout => {
      const held = new Set(heldList.split(",").map(tryNumber));
      const { all, kinds, kind, source } = layout;
      const stateOf = (molecule: number): number => (held.has(molecule) ? 2 : Number(constrained.has(molecule)));
      return {
        ...layout,
        kinds: ["", "ZM", "ZF"].flatMap((prefix) => kinds.map((each) => ({ ...each, name: prefix + each.name }))),
        kind: kind.map((k, site) => k + kinds.length * stateOf(all.molecule[source[site]])),
      };
    });
    let held = "";
    return {
      arrange(layout, frame) {
        held = heldMolecules(frame) ?? held;
        return arrange(layout, held);
      },
    };
  },
};
