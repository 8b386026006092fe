import type { Place } from "../errors.ts";
import { type Frame, type Header, isSameColumn, NO_OBJECTS, objectCount } from "../frame.ts";
import { moleculeNumbers } from "../geometry/molecules.ts";
import { positionsOf } from "../kinematics.ts";
import { filterIndices } from "../rows.ts";
import { type StuntDoubles, stuntDoublesOf } from "../stunt-doubles.ts";
import type { Topology } from "../topology.ts";
import { evaluate, type Mask } from "./evaluate.ts";
import { mayNameLateType, postponeCheck } from "./late-types.ts";
import { selectableNames } from "./names.ts";
import { parseSelection } from "./parse.ts";
import { checkPossible, neverMatches } from "./possible.ts";
import { FIXED_COLUMNS, isFixedProperty, type MoreProperties, type SelectionContext } from "./properties.ts";
import { type Expression, nodesOf, operandsOf } from "./syntax.ts";

export interface Selection {
  readonly text: string;
  /** It depends on coordinates, or on another column that changes, so that objects come and go. */
  readonly dynamic: boolean;
  /**
   * Rising indices into `stuntDoublesOf(header.topology, frame)`. While they stay the same from one frame to the next,
   * the same array comes back. Do not change it.
   */
  select(frame: Frame): Int32Array;
}

/** `nodes` has operands first. */
function dynamicNodes(nodes: readonly Expression[], { hierarchy, components }: Topology): Set<Expression> {
  // Without templates, bonds come and go with each frame's links. With them, links are a structure file's fixed bonds.
  const bondsMayChange = components.length === 0;
  const dynamic = new Set<Expression>();
  for (const node of nodes) {
    const moves =
      node.kind === "within" || node.kind === "hull" || (node.kind === "compare" && !isFixedProperty(node.property));
    const followsBonds =
      node.kind === "bonded" ||
      (node.kind === "same" && node.group === "molecule") ||
      (node.kind === "molecules" && hierarchy !== undefined);
    if (moves || (followsBonds && bondsMayChange) || operandsOf(node).some((operand) => dynamic.has(operand)))
      dynamic.add(node);
  }
  return dynamic;
}

function contextOf(header: Header, frame: Frame, all: StuntDoubles): SelectionContext {
  let known: Float64Array | undefined;
  const positions = (): Float64Array => {
    known ??= positionsOf(
      all,
      frame,
      new Int32Array(all.count).map((_, index) => index),
    );
    return known;
  };
  return { header, frame, all, positions };
}

/** Whether two frames hold the same objects, so that all but the dynamic nodes keep their masks. */
function hasSameObjects({ topology }: Header, a: Frame, b: Frame): boolean {
  if (topology.components.length > 0) return isSameColumn(a.columns.links, b.columns.links);
  return (
    objectCount(a) === objectCount(b) && FIXED_COLUMNS.every((name) => isSameColumn(a.columns[name], b.columns[name]))
  );
}

/**
 * Reads a selection in OpenMD's language (docs/selections.md). `place` says where the user wrote it, such as
 * `{ file: "--sele1" }`. A syntax error, or a selection other than `none` that can never match, is an InputError.
 */
export function compileSelection(
  text: string,
  header: Header,
  place: Place = { file: "selection" },
  more?: MoreProperties,
): Selection {
  const source = { text, place };
  const root = parseSelection(source, selectableNames(stuntDoublesOf(header.topology, NO_OBJECTS).kinds));
  const nodes = nodesOf(root);
  const check = (topology: Topology): void => checkPossible(nodes, stuntDoublesOf(topology, NO_OBJECTS), source);
  if (header.typesMayGrow && nodes.some((node) => mayNameLateType(node, header.topology))) {
    postponeCheck(header.topology, check);
  } else if (root.kind !== "none") check(header.topology);
  const dynamic = dynamicNodes(nodes, header.topology);
  const masks = new Map<Expression, Mask>();
  let previous: Frame | undefined;
  let selected: Int32Array = new Int32Array(0);

  function select(frame: Frame): Int32Array {
    const stale = previous && hasSameObjects(header, previous, frame) ? [...dynamic] : nodes;
    if (stale.length === 0) return selected;
    const all = stuntDoublesOf(header.topology, frame);
    const context = { ...contextOf(header, frame, all), more };
    for (const node of stale) {
      const operands = operandsOf(node).map((operand) => masks.get(operand) as Mask);
      masks.set(node, evaluate(node, operands, context, source));
    }
    const mask = masks.get(root) as Mask;
    const indices = filterIndices(mask.length, (index) => mask[index]);
    const isFinal = !dynamic.has(root) && header.topology.components.length > 0;
    if (isFinal && indices.length === 0 && root.kind !== "none") {
      throw neverMatches(source, all, { molecules: new Set(moleculeNumbers(all, frame)).size });
    }
    previous = frame;
    if (!isSameColumn(indices, selected)) selected = indices;
    return selected;
  }
  return { text, dynamic: dynamic.has(root), select };
}
