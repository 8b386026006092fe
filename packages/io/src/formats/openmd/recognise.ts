// How the files of OpenMD and OOPSE start.
import { tryNumber } from "@simpipe/core";
import { startsWith } from "../text/recognise.ts";

export function isOpenMdFile(head: Buffer): boolean {
  return /^[ \t]*<[ \t]*(?:OpenMD|OOPSE)\b/im.test(head.toString("latin1"));
}

/** The first line of the metadata of a file that `simpipe convert` wrote. */
export const CONVERTED_COMMENT = "// Converted by simpipe. The next conversion to this name replaces it.";

export function isConvertedOpenMdFile(head: Buffer): boolean {
  return head.includes(CONVERTED_COMMENT);
}

const OOPSE_ROW_WORDS = 14;

/** An XYZ file from Dump2XYZ has the same first two lines, but shorter rows. */
export function isOopseDump(head: Buffer): boolean {
  const lines = head.toString("latin1").match(/[^\r\n]*\S[^\r\n]*/g) ?? [];
  const [count = "", frameData = "", row = ""] = lines.slice(0, 3).map((line) => line.trim());
  const isTime = frameData.includes(";") && tryNumber(frameData.split(";")[0].trim()) !== undefined;
  return /^\d+$/.test(count) && isTime && row.split(/\s+/).length === OOPSE_ROW_WORDS;
}

export const startsStat = startsWith(/^(?:##.*[\r\n]+)*#\s*Time\(fs\)\s/);
