import type { ByteSink } from "../../bytes/sink.ts";

const LINES_AT_ONCE = 8192;

/** For rows that are written once, and whose speed does not matter. */
export async function writeLines(sink: ByteSink, count: number, lineOf: (index: number) => string): Promise<void> {
  for (let from = 0; from < count; from += LINES_AT_ONCE) {
    const length = Math.min(LINES_AT_ONCE, count - from);
    await sink.write(Array.from({ length }, (_, k) => `${lineOf(from + k)}\n`).join(""));
  }
}
