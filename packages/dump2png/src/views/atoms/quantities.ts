import {
  asFloat64,
  type Frame,
  type Header,
  objectCount,
  pickRows,
  suggest,
  UsageError,
  velocitiesOf,
} from "@simpipe/core";
import { type Cast, kindAt } from "./cast.ts";

/** A frame as it is drawn. */
export interface Shot {
  readonly frame: Frame;
  readonly cast: Cast;
  readonly positions: Float64Array;
}

/** A number for each of the cast, to colour it by. */
export interface Quantity {
  readonly title: string;
  readonly unit?: string;
  valuesOf(shot: Shot): Float64Array;
}

const AXES = ["x", "y", "z"];
const PROPERTIES = ["mass", "charge"] as const;

function unitOf({ units }: Header, column: string): string | undefined {
  const { length, time, energy } = units;
  const derived = new Map([
    ["position", length],
    ["velocity", length && time && `${length}/${time}`],
    ["force", length && energy && `${energy}/${length}`],
    ["torque", energy],
  ]);
  return Object.hasOwn(units, column) ? units[column] : derived.get(column);
}

/** The values of a column for the cast, `width` each. A rigid body's members have their own place and velocity. */
function columnValues({ frame, cast, positions }: Shot, name: string, width: number): Float64Array {
  const { all, shown } = cast;
  if (name === "position") return positions;
  const column = frame.columns[name];
  if (column?.length !== width * objectCount(frame)) return new Float64Array(width * shown.length).fill(Number.NaN);
  if (name === "velocity") return velocitiesOf(all, frame, shown);
  return asFloat64(pickRows(column, pickRows(all.object, shown), width));
}

function columnQuantities(header: Header, name: string, width: number): [string, Quantity][] {
  const unit = unitOf(header, name);
  if (width === 1) return [[name, { title: name, unit, valuesOf: (shot) => columnValues(shot, name, 1) }]];
  const ofVector = (title: string, reduce: (x: number, y: number, z: number) => number): Quantity => ({
    title,
    unit,
    valuesOf(shot) {
      const v = columnValues(shot, name, 3);
      return new Float64Array(v.length / 3).map((_, n) => reduce(v[3 * n], v[3 * n + 1], v[3 * n + 2]));
    },
  });
  const components = AXES.map((axis, k): [string, Quantity] => {
    const title = name === "position" ? axis : `${name}.${axis}`;
    return [title, ofVector(title, (...vector) => vector[k])];
  });
  return [[name, ofVector(`|${name}|`, (x, y, z) => Math.sqrt(x * x + y * y + z * z))], ...components];
}

function propertyQuantity(header: Header, name: (typeof PROPERTIES)[number]): [string, Quantity] {
  const valuesOf = ({ cast }: Shot): Float64Array =>
    Float64Array.from(cast.shown, (_, n) => (kindAt(cast, n).atomType < 0 ? Number.NaN : kindAt(cast, n)[name]));
  return [name, { title: name, unit: unitOf(header, name), valuesOf }];
}

/** A property of the types, a column of `frame`, or a vector column's length or component. `others` are for the message. */
export function quantityNamed(name: string, header: Header, frame: Frame, others: readonly string[]): Quantity {
  const count = objectCount(frame);
  const columns = Object.entries(frame.columns)
    .map(([column, values]) => [column, count ? values.length / count : column === "position" ? 3 : 1] as const)
    .filter(([, width]) => width === 1 || width === 3);
  const known = new Map([
    ...PROPERTIES.map((property) => propertyQuantity(header, property)),
    ...columns.flatMap(([column, width]) => columnQuantities(header, column, width)),
  ]);
  const quantity = known.get(name);
  if (quantity) return quantity;
  throw new UsageError(`there is no "${name}" to colour by`, suggest(name, [...others, ...known.keys()]));
}
