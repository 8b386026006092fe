import { isUtf8 } from "node:buffer";
import { closeSync, openSync, readSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { InputError, LIMITS } from "@simpipe/core";
import { noteInput } from "./inputs.ts";
import { errorCode, explainFileError } from "./system-errors.ts";

/** What came through a pipe and is needed more than once, by the path that stands for it. */
export const heldInputs = new Map<string, Buffer>();

export function isGzip(head: Uint8Array): boolean {
  return head[0] === 0x1f && head[1] === 0x8b;
}

/** By the byte-order mark, or else by the zero beside each of the first letters. */
export function utf16Kind(head: Uint8Array): "utf-16le" | "utf-16be" | undefined {
  if (head[0] === 0xff && head[1] === 0xfe) return "utf-16le";
  if (head[0] === 0xfe && head[1] === 0xff) return "utf-16be";
  if (head.length < 4) return undefined;
  if (head[0] && !head[1] && head[2] && !head[3]) return "utf-16le";
  return !head[0] && head[1] && !head[2] && head[3] ? "utf-16be" : undefined;
}

/** Bytes that are not UTF-8 are Latin-1, which in these formats touches only comments and names. */
export function decodeBytes(bytes: Buffer): string {
  return bytes.toString(isUtf8(bytes) ? "utf8" : "latin1");
}

/** Text as people save it (byte-order mark, UTF-16, Latin-1, CRLF or CR), with plain newlines. */
export function decodeText(bytes: Buffer): string {
  const utf16 = utf16Kind(bytes);
  const text = utf16 ? new TextDecoder(utf16).decode(bytes) : decodeBytes(bytes);
  const unmarked = text.replace(/^(?:\uFEFF|\u00EF\u00BB\u00BF)+/, "");
  return unmarked.includes("\r") ? unmarked.replace(/\r\n?/g, "\n") : unmarked;
}

export function tooLarge(file: string): InputError {
  return new InputError(
    { file },
    `it holds more than ${LIMITS.textBytes / 1e6} MB`,
    "Check that it is the right file.",
  );
}

/** Reads to the end without trusting a size, so that a named pipe works and /dev/zero ends. */
function readBounded(path: string): Buffer {
  const descriptor = openSync(path, "r");
  try {
    const chunks: Buffer[] = [];
    for (let total = 0; total <= LIMITS.textBytes; ) {
      const chunk = Buffer.allocUnsafe(1 << 20);
      const length = readSync(descriptor, chunk);
      if (length === 0) return Buffer.concat(chunks);
      chunks.push(length < 1 << 17 ? Buffer.from(chunk.subarray(0, length)) : chunk.subarray(0, length));
      total += length;
    }
    throw tooLarge(path);
  } finally {
    closeSync(descriptor);
  }
}

/** A whole text file, gzipped or not. Every input file that is not streamed comes through here. */
export function readText(path: string): string {
  noteInput(path);
  try {
    const bytes = heldInputs.get(path) ?? readBounded(path);
    return decodeText(isGzip(bytes) ? gunzipSync(bytes, { maxOutputLength: LIMITS.textBytes }) : bytes);
  } catch (error) {
    if (errorCode(error) === "ERR_BUFFER_TOO_LARGE") throw tooLarge(path);
    if (errorCode(error) !== "Z_BUF_ERROR") throw explainFileError(error, path, "read");
    throw new InputError({ file: path }, "its gzip data is cut off", "Copy the file again.");
  }
}
