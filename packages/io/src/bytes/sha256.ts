import type { Hash } from "node:crypto";
import { createRequire } from "node:module";

/** node:crypto loads only now: it would add a tenth to the start of every command. */
export function sha256(): Hash {
  return createRequire(import.meta.url)("node:crypto").createHash("sha256");
}
