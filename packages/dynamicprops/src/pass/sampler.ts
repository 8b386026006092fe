import { type Shard, type Snapshot, Snapshots } from "@simpipe/analysis";
import {
  type Frame,
  filterIndices,
  type Header,
  InputError,
  isSameColumn,
  maskOf,
  pickRows,
  UsageError,
} from "@simpipe/core";
import type { Settings } from "../correlation.ts";
import { onePerMolecule } from "../observables/molecules.ts";
import type { Followed, Recipe } from "../recipe.ts";
import type { Roster } from "../store/segment-builder.ts";
import { ANY_BIN, NO_BIN, TAGS } from "../sums/pairings.ts";
import { shareOf } from "./identity.ts";

/** The key of a pair is that of its first object times this, plus that of its second. */
const PAIR_BASE = 2 ** 26;

/** All that a thread needs to take its part in a pass, as plain data. */
export interface Setup {
  readonly file: string;
  readonly header: Header;
  readonly correlation: string;
  readonly module?: string;
  readonly settings: Settings;
  /** Selects the objects at the later time, where those differ from the origin's. */
  readonly laterSelection?: string;
  readonly shard: Shard;
  readonly groups: number;
}

export interface Sample {
  readonly roster: Roster;
  readonly values: Float64Array;
  /** How many selected objects lacked what the correlation needs. */
  readonly lacking: number;
}

interface Choice extends Followed, Omit<Sample, "values"> {
  /** What it was made from. */
  readonly frame: Frame;
  readonly atOrigin: Int32Array;
  readonly atEnd: Int32Array;
}

function allFinite(values: Float64Array): boolean {
  for (let i = 0; i < values.length; i++) if (!Number.isFinite(values[i])) return false;
  return true;
}

function knowsMolecules({ header, frame }: Snapshot): boolean {
  return header.topology.components.length > 0 || frame.columns.molecule !== undefined;
}

/** Takes from a frame the values of the selected objects that fall to one shard. Frames may come in any order. */
export class Sampler {
  readonly isTagged: boolean;
  readonly stride: number;
  private readonly setup: Setup;
  private readonly recipe: Recipe;
  private readonly snapshots: Snapshots;
  private choice: Choice | undefined;

  constructor(setup: Setup, recipe: Recipe, snapshots = new Snapshots(setup.header)) {
    this.setup = setup;
    this.recipe = recipe;
    this.snapshots = snapshots;
    this.isTagged = recipe.bins !== undefined || setup.laterSelection !== undefined;
    this.stride = recipe.observable.width + (this.isTagged ? TAGS : 0);
  }

  sample(frame: Frame, index: number): Sample {
    const { observable } = this.recipe;
    const snapshot = this.snapshots.of(frame, index);
    const choice = this.choiceFor(snapshot);
    const { roster, lacking, indices, partners } = choice;
    if (roster.keys.length === 0) return { roster, lacking, values: new Float64Array(0) };
    const measured = observable.values(snapshot, indices, partners);
    const values = this.isTagged ? this.tagged(snapshot, choice, measured) : measured;
    if (allFinite(values)) return { roster, lacking, values };
    if (observable.mayBeMissing && !values.some((value) => Math.abs(value) === Infinity)) {
      return this.withoutMissing({ roster, lacking, values });
    }
    const problem = `--${this.setup.correlation} meets a value that is not finite in the frame at time ${frame.time}`;
    throw new InputError({ file: this.setup.file }, problem, "Stop before that frame with --to.");
  }

  private withoutMissing({ roster: { keys, groups }, lacking, values }: Sample): Sample {
    const { stride } = this;
    const rows = filterIndices(keys.length, (row) => allFinite(values.subarray(stride * row, stride * (row + 1))));
    const roster = { keys: pickRows(keys, rows), groups: pickRows(groups, rows) };
    return { roster, lacking, values: pickRows(values, rows, stride) };
  }

  private tagged(snapshot: Snapshot, { indices, atOrigin, atEnd }: Choice, measured: Float64Array): Float64Array {
    const { bins, observable, subjects } = this.recipe;
    const { width } = observable;
    const subjectOf = (index: number): number => (subjects === "molecules" ? snapshot.all.molecule[index] : index);
    const [origins, ends] = [atOrigin, atEnd].map((selected) =>
      this.setup.laterSelection === undefined ? undefined : new Set(selected.map(subjectOf)),
    );
    const binOf = bins?.of(snapshot, indices);
    const values = new Float64Array(this.stride * indices.length);
    indices.forEach((index, n) => {
      const at = this.stride * n;
      for (let place = 0; place < width; place++) values[at + place] = measured[width * n + place];
      const bin = binOf?.[n] ?? 0;
      const endBin = bins?.holdAtEnd ? bin : ANY_BIN;
      values[at + width] = !origins || origins.has(subjectOf(index)) ? bin : NO_BIN;
      values[at + width + 1] = !ends || ends.has(subjectOf(index)) ? endBin : NO_BIN;
    });
    return values;
  }

  private choiceFor(snapshot: Snapshot): Choice {
    const { settings, laterSelection = settings.sele1 } = this.setup;
    const { frame } = snapshot;
    const atOrigin = snapshot.select(settings.sele1);
    const atEnd = snapshot.select(laterSelection);
    const last = this.choice;
    const isSame = (name: string): boolean => isSameColumn(last?.frame.columns[name], frame.columns[name]);
    const holds = last?.atOrigin === atOrigin && last.atEnd === atEnd && ["id", "type", "molecule"].every(isSame);
    if (holds && !this.recipe.choose) this.choice = { ...last, frame };
    else this.choice = { frame, atOrigin, atEnd, ...this.choose(snapshot, atOrigin, atEnd) };
    return this.choice;
  }

  private choose(snapshot: Snapshot, atOrigin: Int32Array, atEnd: Int32Array): Followed & Omit<Sample, "values"> {
    const { subjects, choose, observable } = this.recipe;
    const { all } = snapshot;
    if (subjects === "molecules" && !knowsMolecules(snapshot)) {
      const problem = `--${this.setup.correlation} is to follow molecules, and this trajectory has none`;
      throw new UsageError(problem, "Give --topology with them.");
    }
    const both = atEnd === atOrigin ? undefined : maskOf(all.count, Int32Array.from([...atOrigin, ...atEnd]));
    const selected = both ? filterIndices(all.count, (index) => both[index]) : atOrigin;
    const candidates = subjects === "molecules" ? onePerMolecule(all, selected) : selected;
    const able = candidates.filter((index) => observable.needs?.has(snapshot, index) ?? true);
    const lacking = candidates.length - able.length;
    if (subjects !== "system")
      return { lacking, ...this.ownShare(snapshot, choose?.(snapshot, able) ?? { indices: able }) };
    // There is one series, so it falls to the first shard.
    const series = this.setup.shard.index === 1 ? 1 : 0;
    return { lacking, indices: able, roster: { keys: new Float64Array(series), groups: new Uint8Array(series) } };
  }

  private ownShare(snapshot: Snapshot, followed: Followed): Followed & { roster: Roster } {
    const { shard, groups } = this.setup;
    const { all, frame } = snapshot;
    const id = all.topology.components.length === 0 ? frame.columns.id : undefined;
    const keyOf = (index: number): number =>
      this.recipe.subjects === "molecules" ? all.molecule[index] : (id?.[index] ?? index);
    // Atoms of one molecule move together, so they must not pass for independent samples.
    const hasMolecules = knowsMolecules(snapshot);
    const groupOf = (index: number): number => shareOf(hasMolecules ? all.molecule[index] : keyOf(index), groups);
    const isOwn = (n: number): boolean => shareOf(keyOf(followed.indices[n]), shard.count) === shard.index - 1;
    const own = filterIndices(followed.indices.length, isOwn);
    const indices = pickRows(followed.indices, own);
    const partners = followed.partners && pickRows(followed.partners, own);
    const keys = Float64Array.from(indices, (index, n) =>
      partners ? PAIR_BASE * keyOf(index) + keyOf(partners[n]) : keyOf(index),
    );
    return { indices, partners, roster: { keys, groups: Uint8Array.from(indices, groupOf) } };
  }
}
