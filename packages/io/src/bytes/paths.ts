import { extname } from "node:path";

/** In lower case, with its dot, and behind any .gz: ".ndjson" for run.NDJSON.gz. */
export function extensionOf(path: string): string {
  return extname(path.replace(/\.gz$/i, "")).toLowerCase();
}

/** run.dump.gz with ".gofr" gives run.gofr. */
export function withExtension(path: string, extension: string): string {
  const plain = path.replace(/\.gz$/i, "");
  return plain.slice(0, plain.length - extname(plain).length) + extension;
}

/** Stdout, or a device such as /dev/null. */
export function isStream(path: string): boolean {
  return path === "-" || /^\/dev\/(?!shm\/)/.test(path);
}
