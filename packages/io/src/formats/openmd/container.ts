// The outer layout of .omd, .eor and .dump files:  <OpenMD> <MetaData>…</MetaData> <Snapshot>…</Snapshot>… </OpenMD>

import { type Frame, type Header, InputError, type Place } from "@simpipe/core";
import { EndOfInput, peekLine } from "../text/rows.ts";
import type { Scanner } from "../text/scanner.ts";
import type { FrameParser } from "../text/whole-frames.ts";
import { type MetaDataOptions, parseMetaData } from "./metadata/parse.ts";
import type { MetaData } from "./metadata/types.ts";
import { frameNumberer } from "./snapshots/frame-data.ts";
import type { Expected } from "./snapshots/objects.ts";
import { readOopseFrame } from "./snapshots/oopse.ts";
import { isTag, readSnapshot } from "./snapshots/snapshot.ts";

/** OOPSE 4 wrote the same layout under its own name. */
const FILE_START = /^<\s*(?:OpenMD|OOPSE)\b/i;
const FILE_END = /^<\s*\/\s*(?:OpenMD|OOPSE)\s*>/i;
const METADATA_END = /<\s*\/\s*MetaData\s*>/i;

/** Starts at or above the <MetaData> line, and stops below </MetaData>. */
async function readMetaDataText(scanner: Scanner): Promise<{ text: string; start: Required<Place>; version: number }> {
  let version = 0;
  for (let line = await peekLine(scanner); !isTag(line, "MetaData"); line = await peekLine(scanner)) {
    if (/^<\s*OpenMD/i.test(line)) version = Number(/version\s*=\s*"?(\d{1,3})/i.exec(line)?.[1] ?? 2);
    scanner.endLine();
  }
  scanner.endLine();
  const start = { file: scanner.name, line: scanner.line };
  const lines: string[] = [];
  while (scanner.hasLine || (await scanner.more())) {
    const line = scanner.rest();
    if (isTag(line, "Snapshot")) throw new InputError(scanner.place, "the metadata is not closed", "Add </MetaData>.");
    scanner.endLine();
    lines.push(line.split(METADATA_END)[0]);
    if (METADATA_END.test(line)) return { text: lines.join("\n"), start, version };
  }
  throw new EndOfInput();
}

export async function readMetaData(scanner: Scanner, options: MetaDataOptions): Promise<MetaData> {
  const { text, start, version } = await readMetaDataText(scanner).catch((error) => {
    if (!(error instanceof EndOfInput)) throw error;
    const remedy = "Check that the file is whole, and has <MetaData> and </MetaData> on lines of their own.";
    throw new InputError(scanner.place, "the input ended early, before the end of its metadata", remedy);
  });
  return parseMetaData(text, start, { ...options, version });
}

/** Whether a snapshot follows the metadata. */
export async function hasSnapshot(scanner: Scanner): Promise<boolean> {
  return (await scanner.moreText()) && !FILE_END.test(scanner.rest());
}

function composition({ molecules, components }: MetaData): string {
  return components.map(({ molecule, count }) => `${count} ${molecules[molecule].name}`).join(", ");
}

/** What a parser must know of the system whose frames it reads. */
export interface KnownSystem {
  readonly metadata: MetaData;
  readonly expected: Expected;
  header(): Header;
}

export type ParserFactory = (scanner: Scanner, system: KnownSystem) => FrameParser;

/** The frames of a file of 2006, which has no tags. */
export function oopseParser(scanner: Scanner, { metadata, expected, header }: KnownSystem): FrameParser {
  const numbered = frameNumberer(metadata);
  return { frame: async () => numbered(await readOopseFrame(scanner, expected)), header };
}

/** The snapshots that follow `metadata`, also those of files that were appended to this one. */
export function snapshotParser(scanner: Scanner, { metadata, expected, header }: KnownSystem): FrameParser {
  const numbered = frameNumberer(metadata);
  let fileLine = 0;
  let hasSnapshot = false;

  async function passNextMetaData(): Promise<void> {
    const { place } = scanner;
    fileLine = scanner.line;
    const { text, start } = await readMetaDataText(scanner);
    const next = composition(parseMetaData(text, start, { onMissing: () => {} }));
    if (next === composition(metadata)) return;
    throw new InputError(place, `a dump of a different system (${next}) starts here`, "Analyse the two separately.");
  }

  async function frame(): Promise<Frame | undefined> {
    while (await scanner.moreText()) {
      const line = scanner.rest();
      if (FILE_START.test(line)) await passNextMetaData();
      else if (!FILE_END.test(line)) {
        hasSnapshot = true;
        return numbered(await readSnapshot(scanner, expected));
      } else if (!scanner.seekInLine("<OpenMD")) scanner.endLine();
    }
    if (hasSnapshot) return undefined;
    const remedy = "A run of no steps places its molecules: pipe simpipe run FILE --steps 0 into this command.";
    throw new InputError({ file: scanner.name }, "it has no <Snapshot>, and so no positions", remedy);
  }

  const findNextFile = (): boolean => scanner.line > fileLine && scanner.seekInLine("<OpenMD");
  return { frame, header, findNextFile, fixedWidth: true };
}
