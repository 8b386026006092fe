import { setTimeout as sleep } from "node:timers/promises";
import { UsageError } from "@simpipe/core";
import { type Communicator, SOLO } from "./communicator.ts";
import { detectLaunch, type Launch } from "./launcher.ts";
import type { Session } from "./session.ts";

export * from "./agreement.ts";
export * from "./communicator.ts";

/** Launchers kill all ranks when one fails, so a silent rank leaves rank 0 this long to speak. */
const RANK_ZERO_MS = 2000;

let session: Session | undefined;

/**
 * For an error that every rank meets before MPI is up, such as a misspelt flag. It returns where the error should be
 * reported. On the other ranks it ends the process without a word.
 */
export async function leaveToRankZero(error: unknown): Promise<void> {
  if (session || !detectLaunch()?.rank) return;
  await sleep(RANK_ZERO_MS);
  process.exit(error instanceof UsageError ? 2 : 1);
}

async function startSession(launch: Launch): Promise<Session> {
  try {
    const { Session } = await import("./session.ts");
    return new Session(launch);
  } catch (error) {
    await leaveToRankZero(error);
    throw error;
  }
}

/**
 * Runs `job` on this process's share of the world: alone, or as one rank of an MPI launch. If it fails on any ranks,
 * the error is thrown on just one, and that process's exit status then ends them all. Warnings appear once, on rank 0.
 */
export async function withWorld<T>(job: (world: Communicator) => Promise<T>): Promise<T> {
  const launch = detectLaunch();
  if (!launch) return job(SOLO);
  session ??= await startSession(launch);
  return session.run(job);
}
