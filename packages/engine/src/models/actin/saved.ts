// Reading a frame's columns and state, which may have been edited or damaged.
import { type Column, type DataObject, RunError } from "@simpipe/core";

export function damagedState(name: string): RunError {
  return new RunError(
    `the dump's last frame cannot be continued: its "${name}" is missing or damaged`,
    "Continue from a dump as simpipe run wrote it.",
  );
}

/** An array of finite numbers, of the given length if there is one. */
export function savedArray(saved: DataObject, name: string, length?: number): Column {
  const value = saved[name];
  if (!ArrayBuffer.isView(value) || value.length !== (length ?? value.length) || !value.every(Number.isFinite)) {
    throw damagedState(name);
  }
  return value;
}

export function savedCount(saved: DataObject, name: string, most = 2 ** 31 - 1): number {
  const value = saved[name];
  if (typeof value !== "number" || !Number.isInteger(value) || value < 0 || value > most) throw damagedState(name);
  return value;
}
