// One writer for each file. The lock is a small file beside it, since the system's own locks fail on many shared disks.
// A holder on this machine is looked up among the processes. One elsewhere shows that it lives by rewriting the file.
import { existsSync, readFileSync, readlinkSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { hostname } from "node:os";
import { basename, dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { Worker } from "node:worker_threads";
import { RunError, warn } from "@simpipe/core";
import { installedPath, WORKER_LIMITS } from "@simpipe/host";
import { errorCode, explainFileError } from "../bytes/system-errors.ts";
import { BEAT_MS, type Heartbeat, holderLine } from "./lock-file.ts";

/** A holder elsewhere that has been silent for this long is dead. */
const SILENCE_MS = 10_000;
const POLL_MS = 100;
/** Most commands end sooner than this, and are spared the thread that keeps their locks fresh. */
const FIRST_BEAT_MS = 500;

interface Holder {
  readonly host: string;
  /** Equal for processes that see each other: the boot of the machine, and the namespace of the process numbers. */
  readonly realm: string;
  readonly pid: number;
  /** Tells it from a later process of the same number. */
  readonly started: string;
}

export interface Lock {
  /** Throws if another process has taken the lock over, as it may while this one is suspended. */
  verify(): void;
  release(): void;
}

const NO_LOCK: Lock = { verify: () => {}, release: () => {} };

function orEmpty(read: () => string): string {
  try {
    return read();
  } catch {
    return "";
  }
}

const textOf = (path: string): string => orEmpty(() => readFileSync(path, "utf8"));

/** The state of a process and its time of start, from Linux's /proc. */
function statusOf(pid: number): { state?: string; started: string } {
  const stat = textOf(`/proc/${pid}/stat`);
  const fields = stat.slice(stat.lastIndexOf(")") + 2).split(" ");
  return { state: fields[0], started: fields[19] ?? "" };
}

function thisProcess(): Holder {
  const realm = textOf("/proc/sys/kernel/random/boot_id").trim() + orEmpty(() => readlinkSync("/proc/self/ns/pid"));
  return { host: hostname(), realm, pid: process.pid, started: statusOf(process.pid).started };
}

function holderIn(text: string): Holder | undefined {
  try {
    const holder = JSON.parse(holderLine(text));
    return Number.isInteger(holder.pid) && holder.pid > 0 ? holder : undefined;
  } catch {
    return undefined;
  }
}

function isRunning(holder: Holder): boolean {
  try {
    process.kill(holder.pid, 0);
  } catch (error) {
    if (errorCode(error) !== "EPERM") return false;
  }
  const { state, started } = statusOf(holder.pid);
  return state !== "Z" && (started === "" || started === holder.started);
}

/** No clocks are compared, since those of two machines may differ. */
async function keepsChanging(lockPath: string, text: string, silenceMs: number): Promise<boolean> {
  for (let waited = 0; waited < silenceMs; waited += POLL_MS) {
    await sleep(POLL_MS);
    if (textOf(lockPath) !== text) return existsSync(lockPath);
  }
  return false;
}

async function holderLives(lockPath: string, text: string, silenceMs: number): Promise<boolean> {
  const holder = holderIn(text);
  const own = thisProcess();
  if (holder?.host === own.host && holder.realm === own.realm) return isRunning(holder);
  // A lock without a holder is being made just now, or was cut off by a crash.
  return keepsChanging(lockPath, text, holder ? silenceMs : Math.min(silenceMs, BEAT_MS));
}

/** Every name of a file that goes through symbolic links has the same lock. */
export function lockPathOf(path: string): string {
  const real =
    orEmpty(() => realpathSync(path)) ||
    join(orEmpty(() => realpathSync(dirname(path))) || dirname(path), basename(path));
  const name = Buffer.from(basename(real));
  return join(dirname(real), `.${name.subarray(-240).toString()}.lock`);
}

/** Undefined if the file has no lock, and otherwise whether the process that is writing it lives. */
export async function writerLives(path: string): Promise<boolean | undefined> {
  const lockPath = lockPathOf(path);
  return existsSync(lockPath) ? holderLives(lockPath, textOf(lockPath), SILENCE_MS) : undefined;
}

const held = new Set<string>();
let heart: Worker | undefined;

/** A thread of its own, since this one may compute for minutes without a pause. */
function startHeartbeat(holder: string): void {
  const workerData: Heartbeat = { holder, paths: [...held] };
  const script = installedPath("dist", "workers", "lock.js");
  try {
    heart = new Worker(script, { workerData, execArgv: [], resourceLimits: WORKER_LIMITS });
  } catch {
    // Without the memory for a thread, `verify` still keeps two writers apart.
    return;
  }
  heart.on("error", () => {});
  heart.unref();
}

function holding(path: string, lockPath: string, holder: string): Lock {
  const isOwn = (): boolean => holderLine(textOf(lockPath)) === holder;
  held.add(lockPath);
  heart?.postMessage([...held]);
  const firstBeat = setTimeout(() => heart ?? startHeartbeat(holder), FIRST_BEAT_MS).unref();
  let verifiedAt = -Infinity;
  return {
    verify() {
      if (performance.now() - verifiedAt < BEAT_MS) return;
      // A lock that someone has deleted harms nobody.
      if (!isOwn() && existsSync(lockPath)) {
        const problem = `${path}: another process has taken it over while this one stood still`;
        throw new RunError(problem, "This one ends, and leaves the file to it.");
      }
      verifiedAt = performance.now();
    },
    release() {
      clearTimeout(firstBeat);
      held.delete(lockPath);
      heart?.postMessage([...held]);
      if (isOwn()) rmSync(lockPath, { force: true });
    },
  };
}

/** The file is being written by another process. */
export class BusyError extends RunError {}

/** Refuses while another writer of `path` lives. The lock of one that has died is taken over. */
export async function lockFile(path: string, silenceMs = SILENCE_MS): Promise<Lock> {
  const lockPath = lockPathOf(path);
  const own = JSON.stringify(thisProcess());
  for (;;) {
    try {
      writeFileSync(lockPath, `${own}\n`, { flag: "wx" });
      return holding(path, lockPath, own);
    } catch (error) {
      if (errorCode(error) === "EACCES" && existsSync(path)) {
        warn(`${path} cannot be locked, as its folder is read-only. Let nothing else write it meanwhile.`);
        return NO_LOCK;
      }
      if (errorCode(error) !== "EEXIST") throw explainFileError(error, path, "write");
    }
    const text = textOf(lockPath);
    if (await holderLives(lockPath, text, silenceMs)) {
      const holder = holderIn(textOf(lockPath));
      const writer = holder ? `process ${holder.pid} on ${holder.host}` : "another process";
      throw new BusyError(`${path} is being written by ${writer}`, "Wait for it to end, or give -o another name.");
    }
    try {
      if (textOf(lockPath) === text) rmSync(lockPath, { force: true });
    } catch (error) {
      throw explainFileError(error, lockPath, "write");
    }
  }
}
