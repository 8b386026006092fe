// The quantities that a frame's columns give as they are.
import { type Frame, isMembersColumn, objectCount, siteValuesOf, unitOf, velocitiesOf } from "@simpipe/core";
import type { Snapshot } from "../snapshot.ts";
import type { Quantity } from "./quantity.ts";

/** `width` values for each StuntDouble. A rigid body's members have their own place and velocity. */
function columnValues(snapshot: Snapshot, indices: Int32Array, name: string, width: number): Float64Array {
  const { all, frame } = snapshot;
  if (name === "position") return snapshot.positions(indices);
  const column = frame.columns[name];
  if (column?.length !== width * objectCount(frame)) return new Float64Array(width * indices.length).fill(Number.NaN);
  if (name === "velocity") return velocitiesOf(all, frame, indices);
  return siteValuesOf(all, frame, name, indices);
}

function scalarQuantity(name: string): Quantity {
  return {
    name,
    unit: (units) => unitOf(units, name),
    measure: (snapshot, indices) => columnValues(snapshot, indices, name, 1),
  };
}

/** Its length, and its components. */
function vectorQuantities(column: string): Quantity[] {
  const reduced = (name: string, reduce: (x: number, y: number, z: number) => number): Quantity => ({
    name,
    unit: (units) => unitOf(units, column),
    measure(snapshot, indices) {
      const v = columnValues(snapshot, indices, column, 3);
      return new Float64Array(indices.length).map((_, n) => reduce(v[3 * n], v[3 * n + 1], v[3 * n + 2]));
    },
  });
  const length = reduced(column, (x, y, z) => Math.sqrt(x * x + y * y + z * z));
  const components = ["x", "y", "z"].map((axis, k) =>
    reduced(column === "position" ? axis : `${column}.${axis}`, (...vector) => vector[k]),
  );
  return [{ ...length, label: `|${column}|` }, ...components];
}

/** The entries of a symmetric tensor, and the mean of its diagonal. */
function tensorQuantities(column: string): Quantity[] {
  const reduced = (name: string, reduce: (entries: Float64Array) => number): Quantity => ({
    name: `${column}.${name}`,
    unit: (units) => unitOf(units, column),
    measure(snapshot, indices) {
      const tensors = columnValues(snapshot, indices, column, 6);
      return new Float64Array(indices.length).map((_, n) => reduce(tensors.subarray(6 * n, 6 * n + 6)));
    },
  });
  const entries = ["xx", "yy", "zz", "xy", "xz", "yz"].map((axes, k) => reduced(axes, (tensor) => tensor[k]));
  return [...entries, reduced("mean", ([xx, yy, zz]) => (xx + yy + zz) / 3)];
}

export function columnQuantities(frame: Frame): Quantity[] {
  const count = objectCount(frame);
  return Object.entries(frame.columns).flatMap(([name, { length }]) => {
    if (isMembersColumn(name)) return [];
    if (name === "position" || (count > 0 && length === 3 * count)) return vectorQuantities(name);
    if (name === "particleStress" && length === 6 * count) return tensorQuantities(name);
    return count === 0 || length === count ? [scalarQuantity(name)] : [];
  });
}
