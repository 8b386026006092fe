// What kind of thing the input of a run is.
import { statSync } from "node:fs";
import { InputError } from "@simpipe/core";
import {
  type DumpEnding,
  endingOf,
  extensionOf,
  holdInput,
  openSource,
  pythonProjectFiles,
  readText,
  sha256,
  startsLikeDump,
} from "@simpipe/io";
import { type Companions, companionsIn } from "./companions.ts";
import type { ModelEntry } from "./model.ts";
import { MODELS } from "./models/index.ts";

/** A model's own input, or a dump with a frame to go on from. */
export type RunInput = { readonly path: string } & (
  | { readonly model: ModelEntry; readonly ending?: undefined }
  | { readonly ending: DumpEnding }
);

function isPipe(path: string): boolean {
  try {
    const stats = path === "-" ? undefined : statSync(path);
    return !stats || stats.isFIFO() || stats.isSocket();
  } catch {
    return false;
  }
}

function modelFor(path: string, name: string, head: Buffer): ModelEntry {
  const text = head.toString("latin1");
  const entry =
    MODELS.find(({ extensions }) => extensions.includes(extensionOf(path))) ??
    MODELS.find(({ looksLike }) => looksLike.test(text));
  if (entry) return entry;
  if (head.length === 0 && isPipe(path)) {
    throw new InputError(
      { file: name },
      "the input ended early: it is empty",
      "See whether the command before this one failed.",
    );
  }
  const kinds = MODELS.map(({ extensions, summary }) => `\n    ${extensions.join(" ")}: ${summary}`).join("");
  const problem = "neither its name nor its content says which model it is for";
  throw new InputError({ file: name }, problem, `Give a dump, or one of:${kinds}`);
}

/** A dump is known by its content. Any other input goes by its extension, or lacking one that we know, by its start. */
export async function openRunInput(path: string): Promise<RunInput> {
  const source = await openSource(path);
  if (startsLikeDump(source.head)) {
    const ending = await endingOf(source);
    if (ending) return { path, ending };
    throw new InputError({ file: source.name }, "the dump holds no whole frame", "Start again from the input.");
  }
  if (isPipe(path)) await holdInput(path, source);
  else for await (const _ of source.chunks) break;
  return { path, model: modelFor(path, source.name, source.head) };
}

/** Equal for the same content under any name. Of a dump, only the frame that a run starts from counts. */
export async function digestOf({ path, ending }: RunInput, companions: Companions = {}): Promise<string> {
  const hash = sha256();
  if (ending) {
    hash.update(JSON.stringify([ending.frame.step, ending.frame.stats]));
    for (const column of Object.values(ending.frame.columns)) hash.update(column);
  } else for await (const chunk of (await openSource(path)).chunks) hash.update(chunk);
  for (const file of ending ? [] : pythonProjectFiles(path)) hash.update(readText(file));
  for (const [name, file] of Object.entries(companionsIn(companions))) {
    hash.update(name);
    // A pipe can be read only once.
    if (!isPipe(file)) for await (const chunk of (await openSource(file)).chunks) hash.update(chunk);
  }
  return hash.digest("hex").slice(0, 16);
}
