// The files that a command reads. No output may replace one of them.
import { type BigIntStats, fstatSync, statSync } from "node:fs";

const STDIN = 0;
const STDOUT = 1;

/** Absent in the library, since a program may well read a file and later replace it. */
let noted: Set<string> | undefined;

/** The same for every name of a regular file, and undefined for anything else. */
function identityOf(file: string | number): string | undefined {
  try {
    const stats: BigIntStats =
      typeof file === "number" ? fstatSync(file, { bigint: true }) : statSync(file, { bigint: true });
    // A file that is made later may get the number of one that was deleted.
    return stats.isFile() ? `${stats.dev}:${stats.ino}:${stats.birthtimeNs}` : undefined;
  } catch {
    return undefined;
  }
}

/** From now on every file that is opened for reading is noted. Returns how to end that. */
export function protectInputs(): () => void {
  noted = new Set();
  return () => {
    noted = undefined;
  };
}

/** "-" is the file behind stdin, if there is one. */
export function noteInput(path: string): void {
  const identity = noted && identityOf(path === "-" ? STDIN : path);
  if (identity) noted?.add(identity);
}

/** "-" is the file behind stdout, if there is one. */
export function isInput(output: string): boolean {
  return noted?.has(identityOf(output === "-" ? STDOUT : output) ?? "") ?? false;
}

/** True also through links and different spellings. "-" is the file behind stdin. */
export function isSameFile(a: string, b: string): boolean {
  const [first, second] = [a, b].map((path) => identityOf(path === "-" ? STDIN : path));
  return first !== undefined && first === second;
}
