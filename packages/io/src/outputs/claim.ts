// Every output passes through here before it is written.
import { statSync } from "node:fs";
import { UsageError } from "@simpipe/core";
import { cleanUpAtEnd } from "../bytes/cleanups.ts";
import { isInput } from "../bytes/inputs.ts";
import { type ByteSink, fillSink, resultFileSink, stdoutSink } from "../bytes/sink.ts";
import { explainFileError } from "../bytes/system-errors.ts";
import { type Lock, lockFile, lockPathOf } from "./lock.ts";
import { checkReplaceable, type Purpose } from "./replacing.ts";

export const AS_RESULT: Purpose = { kind: "result" };

/** The right to write a file. It lasts until it is released, or the command ends. */
export type Claim = Lock;

const UNCLAIMED: Claim = { verify: () => {}, release: () => {} };

const claims = new Map<string, Claim>();

/** Stdout, a named pipe or a device, in which nothing can be lost. */
function isPassage(path: string): boolean {
  try {
    const existing = path === "-" ? undefined : statSync(path, { throwIfNoEntry: false });
    return path === "-" || (existing !== undefined && !existing.isFile() && !existing.isDirectory());
  } catch (error) {
    throw explainFileError(error, path, "write");
  }
}

export function refuseIfInput(path = "-"): void {
  if (!isInput(path)) return;
  if (path === "-") throw new UsageError("stdout goes to a file that is also an input", "Redirect it to another.");
  throw new UsageError(`${path} is both an input and the output`, "Give -o another name.");
}

/** Locks a file that is to be appended to. A claim that this process holds already is shared, and stays its first owner's. */
export async function claimToAppend(path: string): Promise<Claim> {
  if (isPassage(path)) return UNCLAIMED;
  const key = lockPathOf(path);
  const earlier = claims.get(key);
  if (earlier) return { ...earlier, release: () => {} };
  const locking = lockFile(path);
  // A second claim that comes while the lock is being taken must not wait for this very process.
  claims.set(key, UNCLAIMED);
  const lock = await locking.finally(() => claims.delete(key));
  const release = cleanUpAtEnd(() => {
    claims.delete(key);
    lock.release();
  });
  const claim = { verify: lock.verify, release };
  claims.set(key, claim);
  return claim;
}

/** Throws unless what is at `path` may be replaced. */
export async function guardOutput(path: string, purpose: Purpose): Promise<void> {
  refuseIfInput(path);
  if (isPassage(path)) return;
  await checkReplaceable(path, purpose);
}

/** Refuses now, and not after the work, a file that must not or cannot be written, and keeps other writers off it. */
export async function claimOutput(path: string | undefined, purpose: Purpose): Promise<Claim> {
  if (path === undefined || isPassage(path)) {
    refuseIfInput(path);
    return UNCLAIMED;
  }
  const claim = await claimToAppend(path);
  try {
    await guardOutput(path, purpose);
    // A run writes in place, and needs no right to its folder.
    if (purpose.kind !== "original" || statSync(path, { throwIfNoEntry: false })?.isDirectory())
      resultFileSink(path).abort();
    return claim;
  } catch (error) {
    claim.release();
    throw error;
  }
}

/** Runs `fill` on a file that takes its name when it is whole, or on stdout if there is no path. */
export async function writeOutput(
  path: string | undefined,
  purpose: Purpose,
  fill: (sink: ByteSink) => Promise<void>,
): Promise<void> {
  const claim = await claimOutput(path, purpose);
  try {
    const sink = path === undefined || path === "-" ? stdoutSink() : resultFileSink(path);
    let closing: Promise<void> | undefined;
    // Some writers close the sink themselves. Inputs may have been opened since the claim.
    const close = async (): Promise<void> => {
      if (!closing) {
        claim.verify();
        refuseIfInput(path);
        closing = sink.close();
      }
      return closing;
    };
    await fillSink({ ...sink, close }, fill);
  } finally {
    claim.release();
  }
}
