// OpenMD's and OOPSE's files as trajectories, for which less than the whole system will do.
import {
  type Frame,
  guessElement,
  type Header,
  InputError,
  looseTopology,
  MOLECULAR_UNITS,
  objectCount,
  type Trajectory,
  warn,
} from "@simpipe/core";
import type { ByteSource } from "../../bytes/source.ts";
import type { ReadOptions } from "../format.ts";
import { Scanner } from "../text/scanner.ts";
import { type FrameParser, wholeFrames } from "../text/whole-frames.ts";
import { oopseParser, type ParserFactory, readMetaData, snapshotParser } from "./container.ts";
import { loadMetaData } from "./input.ts";
import type { MetaDataOptions } from "./metadata/parse.ts";
import type { MetaData } from "./metadata/types.ts";
import { frameNumberer } from "./snapshots/frame-data.ts";
import { type Expected, expectedObjects } from "./snapshots/objects.ts";
import { findOopseMetaData, readOopseFrame } from "./snapshots/oopse.ts";
import { loadForceField, openmdHeader, systemOf } from "./system.ts";
import { guessedTopology, topologyOf } from "./topology.ts";

function goOnWithout({ message }: InputError, consequence: string): void {
  warn(`${message.replace("\n", "")}\n  ${consequence}`);
}

function describe(metadata: MetaData): { header: Header; expected: Expected } {
  try {
    const system = systemOf(metadata, loadForceField(metadata));
    const topology = topologyOf(system);
    return { header: openmdHeader(topology, metadata, system.forceField), expected: expectedObjects(topology) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const topology = guessedTopology(metadata);
    goOnWithout(error, "Without the force field, masses are guessed from names, and charges and dipoles are unknown.");
    return { header: openmdHeader(topology, metadata), expected: { ...expectedObjects(topology), turns: undefined } };
  }
}

function headerWithoutMolecules(names: readonly string[]): Header {
  const atomTypes = names.map((name) => ({ name, element: guessElement([name]) }));
  return { model: "md", units: MOLECULAR_UNITS, topology: looseTopology(atomTypes), settings: {} };
}

async function trajectoryOf(
  scanner: Scanner,
  load: (options: MetaDataOptions) => Promise<MetaData>,
  parserFor: ParserFactory,
): Promise<Trajectory> {
  let incomplete = false;
  const onMissing = (error: InputError): void => {
    incomplete = true;
    goOnWithout(error, "Without it, the objects of its molecules can be selected only by their index.");
  };
  const metadata = await load({ onMissing });
  const { header, expected } = describe(metadata);
  if (!incomplete) return wholeFrames(scanner, parserFor(scanner, { metadata, expected, header: () => header }));
  // A molecule that is not defined stands as one object. Only the first frame shows whether that is right.
  const found: { count?: number } = {};
  const fitting = (): Header => (found.count === expected.count ? header : headerWithoutMolecules(["X"]));
  const parser = parserFor(scanner, { metadata, expected: found, header: fitting });
  const frame = async (): Promise<Frame | undefined> => {
    const next = await parser.frame();
    found.count ??= next && objectCount(next);
    return next;
  };
  return wholeFrames(scanner, { ...parser, frame });
}

export function readOpenMd(source: ByteSource): Promise<Trajectory> {
  const scanner = new Scanner(source);
  const load = (options: MetaDataOptions): Promise<MetaData> => readMetaData(scanner, options);
  return trajectoryOf(scanner, load, snapshotParser);
}

/** With no .md file, each object is an atom of the name that starts its row. */
function namedRowsParser(scanner: Scanner): FrameParser {
  const numbered = frameNumberer();
  const types = new Map<string, number>();
  let type: Int32Array | undefined;
  async function frame(): Promise<Frame> {
    const names: string[] = [];
    const snapshot = await readOopseFrame(scanner, { count: type?.length }, type ? undefined : names);
    for (const name of names) if (!types.has(name)) types.set(name, types.size);
    type ??= Int32Array.from(names, (name) => types.get(name) as number);
    return numbered({ ...snapshot, columns: { ...snapshot.columns, type: type.slice() } });
  }
  return { frame, header: () => headerWithoutMolecules([...types.keys()]) };
}

export function readOopse(source: ByteSource, options: ReadOptions): Promise<Trajectory> {
  const scanner = new Scanner(source);
  const path = options.topology ?? (source.path === undefined ? undefined : findOopseMetaData(source.path));
  if (path !== undefined) {
    return trajectoryOf(scanner, (lenient) => loadMetaData(path, lenient), oopseParser);
  }
  warn(`${source.name}: its .md file was not found, so rigid bodies stand as single points. Name it with --topology.`);
  return wholeFrames(scanner, namedRowsParser(scanner));
}
