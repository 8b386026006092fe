// What may take the place of a file that exists. docs/running.md gives the rules.

import { UsageError } from "@simpipe/core";
import { headOf } from "../bytes/head.ts";
import { extensionOf } from "../bytes/paths.ts";
import { openFile } from "../bytes/source.ts";
import { holdsOriginalRun, isDumpHead } from "../formats/dump/ending.ts";
import type { Format } from "../formats/format.ts";
import { isConvertedOpenMdFile } from "../formats/openmd/recognise.ts";
import { psfFormat, startsPsf } from "../formats/psf/format.ts";
import { PSF_SIGNATURE } from "../formats/psf/write.ts";
import { FORMATS } from "../formats/registry.ts";

export type Purpose =
  /** A run's trajectory and side files, or a new input. `hint` is another way out. */
  | { readonly kind: "original"; readonly force?: boolean; readonly hint?: string }
  /** A trajectory in another form, which can be made again. */
  | { readonly kind: "export"; readonly format: string; readonly force?: boolean }
  /** A table, a plot, a picture, a partial result or tensors. */
  | { readonly kind: "result" };

/** An .omd, .eor and .dump are all read as this one. */
const OPENMD = "openmd";

function inTheWay(path: string, what: string, remedy: string): UsageError {
  return new UsageError(`${path} holds ${what}`, `Give -o another name${remedy}`);
}

async function isOriginal(path: string, head: Buffer, format: string): Promise<boolean> {
  if (format === OPENMD) return !isConvertedOpenMdFile(head);
  if (format === psfFormat.name) return !head.includes(PSF_SIGNATURE);
  return isDumpHead(head) && holdsOriginalRun(await openFile(path));
}

function formatHeld(head: Buffer): Format | undefined {
  // Tables and partial results are JSON too.
  if (/^\s*\{/.test(head.toString("latin1")) && !isDumpHead(head)) return undefined;
  // It is written, but not read as a trajectory.
  if (startsPsf(head)) return psfFormat;
  return FORMATS.find((format) => format.recognises?.(head));
}

/** Throws unless an output of this purpose may replace what is at `path`. */
export async function checkReplaceable(path: string, purpose: Purpose): Promise<void> {
  const { bytes: head } = headOf(path);
  if (head.length === 0) return;
  if (purpose.kind === "original") {
    if (purpose.force) return;
    const remedy = `Give -o another name, or replace it with --force${purpose.hint ?? ""}.`;
    throw new UsageError(`${path} exists already`, remedy);
  }
  const held = formatHeld(head);
  const isInput = FORMATS.some(({ inputExtensions }) => inputExtensions?.includes(extensionOf(path)));
  const what = isInput ? "an input or a restart file" : `a trajectory (${held?.summary})`;
  if (purpose.kind === "result") {
    if (held || isInput) throw inTheWay(path, `${what}, which a result may not replace`, ".");
    return;
  }
  const format = purpose.format === "omd" ? OPENMD : purpose.format;
  if (held ? held.name !== format : isInput) throw inTheWay(path, `${what}, and of another kind`, ", or delete it.");
  if (held && !purpose.force && (await isOriginal(path, head, format))) {
    throw inTheWay(path, `${what} that is no conversion`, ", or replace it with simpipe convert --force.");
  }
}
