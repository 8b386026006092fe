import { wrapperOf } from "../box.ts";
import { quote } from "../errors.ts";
import { type Frame, type Header, objectCount } from "../frame.ts";
import { chargesOf, siteValuesOf } from "../sites.ts";
import type { StuntDoubleKind, StuntDoubles } from "../stunt-doubles.ts";
import { suggest } from "../suggest.ts";
import type { Topology } from "../topology.ts";
import { closedBox } from "./images.ts";
import { type CompareExpression, errorAt, type Source } from "./syntax.ts";

/** Gives a property that selections do not know themselves, for every StuntDouble. Undefined if it has none. */
export type MoreProperties = (name: string, frame: Frame) => Float64Array | undefined;

/** A frame as a selection sees it. */
export interface SelectionContext {
  readonly header: Header;
  readonly frame: Frame;
  readonly all: StuntDoubles;
  /** Of every StuntDouble, worked out on first use. */
  positions(): Float64Array;
  readonly more?: MoreProperties;
}

type Values = (index: number) => number;

/** What follows from the kind of object. NaN where the source does not say. */
const KIND_PROPERTIES = new Map<string, (kind: StuntDoubleKind, topology: Topology) => number>([
  ["mass", (kind) => kind.mass],
  ["charge", (kind) => kind.charge],
  ["type", (kind, topology) => topology.atomTypes[kind.atomType]?.number ?? Number.NaN],
]);

function coordinate(axis: number, wrapped: boolean): (context: SelectionContext) => Values {
  return (context) => {
    const positions = wrapped ? context.positions().slice() : context.positions();
    if (wrapped) {
      const wrap = wrapperOf(closedBox(context.header, context.frame));
      for (let at = 0; at < positions.length; at += 3) wrap(positions, at);
    }
    return (i) => positions[3 * i + axis];
  };
}

function distanceFromOrigin(context: SelectionContext): Values {
  const p = context.positions();
  return (i) => Math.sqrt(p[3 * i] ** 2 + p[3 * i + 1] ** 2 + p[3 * i + 2] ** 2);
}

function atomNumber({ all }: SelectionContext): Values {
  let next = 0;
  const numbers = Float64Array.from(all.kind, (kind) => (all.kinds[kind].atomType < 0 ? Number.NaN : next++));
  return (i) => numbers[i];
}

const FRAME_PROPERTIES = new Map<string, (context: SelectionContext) => Values>([
  ...[..."xyz"].map((name, axis) => [name, coordinate(axis, false)] as const),
  ...[..."xyz"].map((name, axis) => [`wrapped${name}`, coordinate(axis, true)] as const),
  ["r", distanceFromOrigin],
  ["atomno", atomNumber],
]);

/** The columns that say which objects a frame holds, where the topology does not. */
export const FIXED_COLUMNS = ["id", "type", "molecule", "mass", "charge"];

/** Whether an object keeps this property for as long as it exists. */
export function isFixedProperty(property: string): boolean {
  const name = property.toLowerCase();
  return KIND_PROPERTIES.has(name) || name === "atomno" || name === "id";
}

/** Without molecule templates, a frame may give each atom a mass and a charge of its own. */
function mayComeFromFrame(name: string, topology: Topology): boolean {
  return name !== "type" && topology.components.length === 0;
}

/** The value for every object of this kind, or undefined if only a frame can tell. */
export function kindValue(property: string, kind: StuntDoubleKind, topology: Topology): number | undefined {
  const name = property.toLowerCase();
  return mayComeFromFrame(name, topology) ? undefined : KIND_PROPERTIES.get(name)?.(kind, topology);
}

function listed(values: Float64Array): Values {
  return (i) => values[i];
}

/** A property is one of ours, or any column of the frame with one value for each object. */
export function propertyValues({ property, at }: CompareExpression, context: SelectionContext, source: Source): Values {
  const { all, frame } = context;
  const name = property.toLowerCase();
  const ofFrame = FRAME_PROPERTIES.get(name);
  if (ofFrame) return ofFrame(context);
  const columns = new Map(Object.entries(frame.columns).filter(([, each]) => each.length === objectCount(frame)));
  const ofKind = KIND_PROPERTIES.get(name);
  const column = ofKind ? mayComeFromFrame(name, all.topology) && columns.get(name) : columns.get(property);
  const everything = (): Int32Array => all.object.map((_, index) => index);
  if (column && !ofKind) return listed(siteValuesOf(all, frame, property, everything()));
  if (name === "charge" && frame.columns.fluctuatingCharge) return listed(chargesOf(all, frame, everything()));
  if (column) return (i) => column[all.object[i]];
  if (!ofKind) {
    const more = context.more?.(property, frame);
    if (more) return listed(more);
    const known = [...KIND_PROPERTIES.keys(), ...FRAME_PROPERTIES.keys(), ...columns.keys()];
    throw errorAt(source, at, `there is no property ${quote(property)}`, suggest(property, known));
  }
  const values = all.kinds.map((kind) => ofKind(kind, all.topology));
  if (values.every(Number.isNaN)) throw errorAt(source, at, `this trajectory gives no ${name}`, "Select by name.");
  return (i) => values[all.kind[i]];
}

/** Charges are sums of decimals, so that a neutral body's is 0 only to rounding. */
const EQUAL_WITHIN = 1e-6;

/** Nothing holds for a value that is not known. */
export function holds({ comparison, value }: CompareExpression, actual: number): boolean {
  switch (comparison) {
    case "<":
      return actual < value;
    case "<=":
      return actual <= value;
    case ">":
      return actual > value;
    case ">=":
      return actual >= value;
    case "=":
      return Math.abs(actual - value) <= EQUAL_WITHIN;
    case "!=":
      return Math.abs(actual - value) > EQUAL_WITHIN;
  }
}
