import {
  type Box,
  type Frame,
  type Header,
  moleculeNumbers,
  type Summary,
  stuntDoublesOf,
  type Topology,
  type Trajectory,
  topologyAt,
} from "@simpipe/core";

/** The least and the most over the frames. */
export type Span = readonly [number, number];

/** Something that a selection can name, and how many of it a frame holds at most. */
export interface Selectable {
  readonly name: string;
  readonly count: number;
}

type HeaderFacts = Pick<Header, "model" | "units" | "periodic" | "wrapped" | "dimensions" | "run">;

/** What a trajectory holds. `simpipe info --json` prints it as it is. */
export interface Survey extends HeaderFacts {
  readonly frames: number;
  /** Of the first and the last frame. */
  readonly steps?: Span;
  readonly times?: Span;
  readonly intervals?: Span;
  readonly objects?: Span;
  /** The first frame's. */
  readonly box: Box | null;
  readonly boxChanges: boolean;
  readonly columns: readonly string[];
  readonly stats: readonly string[];
  readonly series: readonly string[];
  readonly events: Readonly<Record<string, number>>;
  readonly end?: Frame["end"];
  readonly summary?: Summary;
  /** In a structure file these are the residues. */
  readonly molecules: readonly Selectable[];
  /** How many molecules the residues make, if bonds join any. */
  readonly joinedMolecules?: number;
  readonly rigidBodies: readonly Selectable[];
  readonly atomTypes: readonly (Selectable & { readonly number?: number; readonly element: string })[];
}

function widened(span: Span | undefined, value: number): Span {
  return span ? [Math.min(span[0], value), Math.max(span[1], value)] : [value, value];
}

/** Adds up the counts of equal names. */
function tally<T extends Selectable>(items: readonly T[]): T[] {
  const byName = new Map<string, T>();
  for (const item of items) {
    const key = JSON.stringify({ ...item, count: 0 });
    byName.set(key, { ...item, count: item.count + (byName.get(key)?.count ?? 0) });
  }
  return [...byName.values()];
}

/** Raises `most` to this frame's number of atoms of each type. */
function countTypes({ topology }: Header, frame: Frame, most: number[]): void {
  const { kinds, kind } = stuntDoublesOf(topology, frame);
  const counts = new Int32Array(topologyAt(topology, frame).atomTypes.length);
  for (const index of kind) if (kinds[index].atomType >= 0) counts[kinds[index].atomType]++;
  counts.forEach((count, type) => {
    most[type] = Math.max(most[type] ?? 0, count);
  });
}

function selectables(
  topology: Topology,
  mostOfType: readonly number[],
): Pick<Survey, "molecules" | "rigidBodies" | "atomTypes"> {
  const parts = topology.components.map(({ molecule, count }) => ({ ...topology.molecules[molecule], count }));
  const types = topology.atomTypes.map(({ name, number, element }, type) => ({
    name,
    number,
    element,
    count: mostOfType[type] ?? 0,
  }));
  return {
    molecules: tally(parts.map(({ name, count }) => ({ name, count }))),
    rigidBodies: tally(parts.flatMap(({ rigidBodies, count }) => rigidBodies.map(({ name }) => ({ name, count })))),
    atomTypes: tally(types).filter(({ count }) => count > 0 || mostOfType.length === 0),
  };
}

function joinedMoleculesIn({ topology }: Header, frame: Frame): number | undefined {
  if (!topology.hierarchy) return undefined;
  const all = stuntDoublesOf(topology, frame);
  const count = new Set(moleculeNumbers(all, frame)).size;
  return count < new Set(all.molecule).size ? count : undefined;
}

function fromHeader({ model, units, periodic, wrapped, dimensions, run }: Header): HeaderFacts {
  return { model, units, periodic, wrapped, dimensions, run };
}

function fromEnds(first: Frame, last: Frame): Pick<Survey, "steps" | "times" | "end" | "summary"> {
  return { steps: [first.step, last.step], times: [first.time, last.time], end: last.end, summary: last.summary };
}

/** Reads every frame. */
export async function surveyOf({ header, frames }: Trajectory): Promise<Survey> {
  const names = { columns: new Set<string>(), stats: new Set<string>(), series: new Set<string>() };
  const events = new Map<string, number>();
  const mostOfType: number[] = [];
  let first: Frame | undefined;
  let last: Frame | undefined;
  let intervals: Span | undefined;
  let objects: Span | undefined;
  let count = 0;
  let boxChanges = false;
  for await (const frame of frames) {
    if (last) intervals = widened(intervals, frame.time - last.time);
    if (!last || header.topology.components.length === 0) countTypes(header, frame, mostOfType);
    first ??= frame;
    last = frame;
    count += 1;
    // Positions that are still packed are unpacked here, which finds any damage.
    objects = widened(objects, (frame.columns.position?.length ?? 0) / 3);
    boxChanges ||= String(frame.box) !== String(first.box);
    for (const part of ["columns", "stats", "series"] as const) {
      for (const name of Object.keys(frame[part] ?? {})) names[part].add(name);
    }
    for (const { kind } of frame.events ?? []) events.set(kind, (events.get(kind) ?? 0) + 1);
  }
  return {
    ...fromHeader(header),
    frames: count,
    intervals,
    objects,
    boxChanges,
    ...(first && last && fromEnds(first, last)),
    box: first?.box ?? null,
    columns: [...names.columns],
    stats: [...names.stats],
    series: [...names.series],
    events: Object.fromEntries(events),
    ...selectables(topologyAt(header.topology, last ?? {}), mostOfType),
    joinedMolecules: first && joinedMoleculesIn(header, first),
  };
}
