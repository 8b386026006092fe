import { moleculeNumbers } from "../geometry/molecules.ts";
import { residuesOf } from "../residues.ts";
import { classTest } from "./classes.ts";
import { markBonded, markSame } from "./connected.ts";
import { markHull } from "./hulls.ts";
import { enclosingBox } from "./images.ts";
import { labelTest } from "./labels.ts";
import { hasName } from "./names.ts";
import { holds, propertyValues, type SelectionContext } from "./properties.ts";
import type { Expression, Source } from "./syntax.ts";
import { markWithin } from "./within.ts";

/** 1 for each StuntDouble that is selected. */
export type Mask = Uint8Array;

function marked(count: number, test: (index: number) => boolean): Mask {
  const mask = new Uint8Array(count);
  for (let i = 0; i < count; i++) mask[i] = test(i) ? 1 : 0;
  return mask;
}

/** The mask of one node, given those of its operands. */
export function evaluate(node: Expression, operands: readonly Mask[], context: SelectionContext, source: Source): Mask {
  const { count, kinds, kind } = context.all;
  switch (node.kind) {
    case "all":
    case "none":
      return new Uint8Array(count).fill(Number(node.kind === "all"));
    case "name": {
      const named = kinds.map((each) => hasName(node, each));
      return marked(count, (i) => named[kind[i]]);
    }
    case "molecules": {
      const molecule = moleculeNumbers(context.all, context.frame);
      return marked(count, (i) => molecule[i] >= node.from && molecule[i] < node.to);
    }
    case "compare": {
      const values = propertyValues(node, context, source);
      return marked(count, (i) => holds(node, values(i)));
    }
    case "label":
      return marked(count, labelTest(node, context.all));
    case "class":
      return marked(count, classTest(node.name, context.all));
    case "resid": {
      const { residues, residue } = residuesOf(context.all);
      const listed = residues.map(({ number }) =>
        node.ranges.some(({ first, last }) => first <= number && number <= last),
      );
      return marked(count, (i) => listed[residue[i]]);
    }
    case "same":
      return markSame(node.group, operands[0], context);
    case "bonded":
      return markBonded(operands[0], context, source);
    case "within": {
      const box = enclosingBox(context.header, context.frame, [context.positions()], node.distance);
      return markWithin(box, context.positions(), operands[0], node.distance);
    }
    case "hull":
      return markHull(node, operands.at(0), context, source);
    case "not":
      return operands[0].map((selected) => 1 - selected);
    case "and":
      return operands.reduce((a, b) => a.map((selected, i) => selected & b[i]));
    case "or":
      return operands.reduce((a, b) => a.map((selected, i) => selected | b[i]));
  }
}
