import { rmSync } from "node:fs";

const tracked = new Set<string>();

/** Notes a file that must not outlive the command, even an interrupted one. */
export function trackTemporary(path: string): void {
  tracked.add(path);
}

export function forgetTemporary(path: string): void {
  tracked.delete(path);
}

export function removeTemporary(path: string): void {
  if (tracked.delete(path)) rmSync(path, { force: true });
}

export function removeAllTemporaries(): void {
  for (const path of tracked) removeTemporary(path);
}
