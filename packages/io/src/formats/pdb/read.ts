import { type Box, type Frame, type Header, InputError, type Trajectory } from "@simpipe/core";
import type { ByteSource } from "../../bytes/source.ts";
import { withoutBeadElements } from "../atom-names.ts";
import type { ReadContext } from "../format.ts";
import { type ListedAtom, type Structure, structureOf } from "../residues.ts";
import { EndOfInput } from "../text/rows.ts";
import { Scanner } from "../text/scanner.ts";
import { type FrameParser, wholeFrames } from "../text/whole-frames.ts";
import { knownUnits } from "../titles.ts";
import { originGuesser } from "../unit-cell.ts";
import {
  alternativeFinder,
  parseAtom,
  parseCell,
  parseConnections,
  parseCoordinates,
  parseTitle,
  recordName,
  serialOf,
  type Title,
} from "./records.ts";

interface Model {
  readonly position: number[];
  /** Only for the first model. */
  readonly atoms: ListedAtom[];
  readonly indexOfSerial: Map<string, number>;
  readonly connections: string[][];
  readonly isAlternative: (line: string) => boolean;
  title: Title;
  box?: Box | null;
  /** A MODEL record promises an ENDMDL. */
  opened: boolean;
  closed: boolean;
  /** Its cell stands after its ENDMDL. */
  cellTrails?: boolean;
}

const IN_COLUMNS = ["ATOM", "HETATM", "CRYST1", "CONECT"];

function addRecord(model: Model, name: string, line: string, scanner: Scanner, isFirst: boolean): void {
  if (line.includes("\t") && IN_COLUMNS.includes(name)) {
    const remedy = "PDB's fields stand in fixed columns: put the blanks back, as the command `expand` does.";
    throw new InputError(scanner.place, `the ${name} record holds a tab`, remedy);
  }
  if (name === "ATOM" || name === "HETATM") {
    if (model.isAlternative(line)) return;
    model.position.push(...parseCoordinates(line, scanner.place));
    if (!isFirst) return;
    model.indexOfSerial.set(serialOf(line), model.atoms.length);
    model.atoms.push(parseAtom(line));
  } else if (name === "CRYST1") model.box = parseCell(line, scanner.place);
  else if (name === "TITLE") model.title = { ...model.title, ...parseTitle(line, scanner.place) };
  else if (name === "CONECT" && isFirst) model.connections.push(parseConnections(line));
  else if (name === "MODEL") model.opened = true;
  else if (name === "END" || name === "ENDMDL") model.closed = model.position.length > 0;
}

/** Up to the first record of the next model, so that the CONECT records after a lone model are still its own. */
async function readModel(scanner: Scanner, first: Model | undefined): Promise<Model> {
  const model: Model = {
    position: [],
    atoms: [],
    indexOfSerial: new Map(),
    connections: [],
    isAlternative: alternativeFinder(),
    title: {},
    opened: false,
    closed: false,
  };
  while (scanner.hasLine || (await scanner.more())) {
    const line = scanner.rest();
    const name = recordName(line);
    const mayTrail = model.opened && model.closed && model.box === undefined && (!first || first.cellTrails);
    const isOwnCell = name === "CRYST1" && mayTrail;
    if (isOwnCell) model.cellTrails = true;
    const startsNext = model.closed
      ? !["CONECT", "MASTER", "END", ""].includes(name)
      : name === "MODEL" && model.position.length > 0;
    if (startsNext && !isOwnCell) return { ...model, closed: true };
    addRecord(model, name, line, scanner, !first);
    scanner.endLine();
  }
  return model;
}

/** Most files list a bond from both its ends. */
function bondsOf({ connections, indexOfSerial }: Model): [number, number][] {
  const bonds = new Map<string, [number, number]>();
  for (const serials of connections) {
    const [from = -1, ...others] = serials.map((serial) => (serial ? indexOfSerial.get(serial) : undefined));
    for (const to of others) {
      if (from < 0 || to === undefined || to === from) continue;
      const pair: [number, number] = [Math.min(from, to), Math.max(from, to)];
      bonds.set(String(pair), pair);
    }
  }
  return [...bonds.values()];
}

function pdbParser(scanner: Scanner, { timestep, needsElements = true }: ReadContext): FrameParser {
  let first: { model: Model; structure: Structure } | undefined;
  let box: Box | null = null;
  let index = 0;
  const originOf = originGuesser();

  async function frame(): Promise<Frame | undefined> {
    const place = scanner.place;
    const model = await readModel(scanner, first?.model);
    const count = model.position.length / 3;
    const expected = first?.model.atoms.length;
    if (count === 0 && !model.opened) return undefined;
    if (!model.closed && (first ? count !== expected : model.opened)) throw new EndOfInput();
    if (first && count !== expected) {
      const remedy = "PDB cannot hold a changing system. Use extended XYZ, or write it with dump2xyz --pad.";
      throw new InputError(place, `this model has ${count} atoms, but the first has ${expected}`, remedy);
    }
    if (!first) {
      const atoms = needsElements ? withoutBeadElements(model.atoms, place.file) : model.atoms;
      first = { model, structure: structureOf(atoms, bondsOf(model)) };
    }
    if (model.box !== undefined) box = model.box;
    const { step = index, time = step } = model.title;
    index++;
    const { links } = first.structure;
    const columns = { position: Float64Array.from(model.position), ...(links.length ? { links } : {}) };
    return {
      step,
      time: timestep === undefined ? time : step * timestep,
      box,
      ...originOf(box, columns.position),
      stats: {},
      columns,
    };
  }

  function header(): Header {
    const { model, structure } = first as NonNullable<typeof first>;
    return {
      model: "md",
      units: knownUnits("Å", timestep === undefined ? (model.title.unit ?? "frame") : "fs"),
      topology: structure.topology,
      settings: {},
      wrapped: !!model.box && !model.title.unwrapped,
    };
  }
  return { frame, header, fixedWidth: true };
}

export function readPdb(source: ByteSource, options: ReadContext): Promise<Trajectory> {
  const scanner = new Scanner(source);
  return wholeFrames(scanner, pdbParser(scanner, options));
}
