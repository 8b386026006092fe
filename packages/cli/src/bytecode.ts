// Compiling a command takes longer than a small run does, so its bytecode is kept, as Python does in __pycache__.
import { accessSync, constants, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { cachedDataVersionTag, setFlagsFromString } from "node:v8";
import { Script } from "node:vm";

/** A missing, read-only or full folder costs only time. */
function unlessItFails<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

/** V8 would leave each function until its first call, and so out of the bytecode. */
function compileWhole(source: string, filename: string): Script {
  setFlagsFromString("--no-lazy");
  try {
    return new Script(source, { filename });
  } finally {
    setFlagsFromString("--lazy");
  }
}

/** V8 trusts the bytes, so the file appears whole or not at all, also when many ranks on many machines write it. */
function store(path: string, bytes: Buffer): void {
  const partial = `${path}.${process.pid}-${process.hrtime.bigint()}`;
  try {
    writeFileSync(partial, bytes, { flag: "wx", flush: true });
    renameSync(partial, path);
  } finally {
    rmSync(partial, { force: true });
  }
}

function makeWritable(folder: string): true {
  mkdirSync(folder, { recursive: true });
  accessSync(folder, constants.W_OK);
  return true;
}

/** `stem` starts the path of the bytecode's file. It must differ for each source, of which V8 checks only the length. */
export function compileWithBytecode(source: string, filename: string, stem: string): Script {
  // The tag stands for V8's version and flags, and the processor's features.
  const path = `${stem}-${process.version}-${cachedDataVersionTag().toString(16)}`;
  const cachedData = unlessItFails(() => readFileSync(path));
  if (cachedData || !unlessItFails(() => makeWritable(dirname(path))))
    return new Script(source, { filename, cachedData });
  const script = compileWhole(source, filename);
  unlessItFails(() => store(path, script.createCachedData()));
  return script;
}
