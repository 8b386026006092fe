// The input of a run, for which every file must be there.

import { type Frame, type Header, InputError, type Topology } from "@simpipe/core";
import { extensionOf } from "../../bytes/paths.ts";
import { type ByteSource, openSource } from "../../bytes/source.ts";
import { readText } from "../../bytes/text.ts";
import { Scanner } from "../text/scanner.ts";
import { wholeFrames } from "../text/whole-frames.ts";
import { hasSnapshot, oopseParser, type ParserFactory, readMetaData, snapshotParser } from "./container.ts";
import { type MetaDataOptions, parseMetaData } from "./metadata/parse.ts";
import { findKeyword, type Keyword, type MetaData } from "./metadata/types.ts";
import { isOopseDump, isOpenMdFile } from "./recognise.ts";
import { findFile } from "./search.ts";
import { expectedObjects } from "./snapshots/objects.ts";
import { findOopseMetaData } from "./snapshots/oopse.ts";
import { loadForceField, type OpenMdSystem, openmdHeader, systemOf } from "./system.ts";
import { topologyOf } from "./topology.ts";

export interface OpenMdInput {
  readonly system: OpenMdSystem;
  readonly topology: Topology;
  /** The last whole snapshot, if there is one. Its `state` is a `BathState`. It may lack every column but `position`. */
  readonly frame?: Frame;
}

async function withScanner<T>(path: string, use: (scanner: Scanner, source: ByteSource) => Promise<T>): Promise<T> {
  const source = await openSource(path);
  const scanner = new Scanner(source);
  return use(scanner, source).finally(() => scanner.close());
}

/** The metadata of a file with tags, or a file that is nothing but metadata, as OOPSE's .md is. */
export function loadMetaData(path: string, options: MetaDataOptions = {}): Promise<MetaData> {
  return withScanner(path, async (scanner, { head }) =>
    isOpenMdFile(head)
      ? readMetaData(scanner, options)
      : parseMetaData(
          readText(path),
          { file: path, line: 1 },
          { ...options, version: extensionOf(path) === ".omd" ? 2 : 0 },
        ),
  );
}

/** Completes `metadata`, and reads to the last of the frames that follow in `frames`. */
async function inputOf(metadata: MetaData, frames?: [Scanner, ParserFactory]): Promise<OpenMdInput> {
  const system = systemOf(metadata, loadForceField(metadata));
  const topology = topologyOf(system);
  if (!frames) return { system, topology };
  const [scanner, parserFor] = frames;
  const header = (): Header => openmdHeader(topology, metadata);
  const parser = parserFor(scanner, { metadata, expected: expectedObjects(topology), header });
  let frame: Frame | undefined;
  for await (frame of (await wholeFrames(scanner, parser)).frames);
  return { system, topology, frame };
}

function withInitialConfig(metadata: MetaData): Promise<OpenMdInput> {
  const named = findKeyword(metadata.keywords, "initialConfig");
  if (!named) return inputOf(metadata);
  const path = findFile("the initial configuration", named.text, named.place, [metadata.file]);
  return withScanner(path, async (scanner, { head }) => {
    if (!isOpenMdFile(head)) return inputOf(metadata, [scanner, oopseParser]);
    await readMetaData(scanner, { onMissing: () => {} });
    return inputOf(metadata, [scanner, snapshotParser]);
  });
}

/** An input's molecules, keywords and force field, whatever state follows them. */
export async function loadOpenMdSystem(path: string, overrides: readonly Keyword[] = []): Promise<OpenMdInput> {
  return inputOf(await loadMetaData(path, { overrides }));
}

/** Reads an .omd, .eor or .dump, or OOPSE's .md or .in. `overrides` are added to the keywords, and so win. */
export function loadOpenMdInput(path: string, overrides: readonly Keyword[] = []): Promise<OpenMdInput> {
  return withScanner(path, async (scanner, { head }) => {
    if (isOpenMdFile(head)) {
      const metadata = await readMetaData(scanner, { overrides });
      return (await hasSnapshot(scanner)) ? inputOf(metadata, [scanner, snapshotParser]) : withInitialConfig(metadata);
    }
    if (!isOopseDump(head)) return withInitialConfig(await loadMetaData(path, { overrides }));
    const partner = findOopseMetaData(path);
    if (partner !== undefined) return inputOf(await loadMetaData(partner, { overrides }), [scanner, oopseParser]);
    const remedy = "Put the .md file beside it under the same name, or run the .md file whose initialConfig names it.";
    throw new InputError({ file: path }, "this configuration has no .md file to describe its molecules", remedy);
  });
}
