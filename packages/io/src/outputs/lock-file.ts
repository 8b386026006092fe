// A lock file is a line that names its holder, and a line with the count of its heartbeats.

export const BEAT_MS = 1000;

export interface Heartbeat {
  readonly holder: string;
  /** Messages to the thread replace them. */
  readonly paths: readonly string[];
}

export function holderLine(text: string): string {
  return text.split("\n", 1)[0];
}
