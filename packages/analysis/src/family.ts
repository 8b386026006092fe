// What a command gives the runner, which does the rest: flags, MPI ranks, shards, merging and the outputs.
import type { Data, DataObject, Options, Trajectory } from "@simpipe/core";
import type { Table } from "@simpipe/tables";
import type { ShardArguments } from "./command/shards.ts";
import type { GivenOptions } from "./common-options.ts";
import type { PartialResult, Shard } from "./partial/partial.ts";

/** What the command line knows of an analysis. */
export interface Declaration<O extends Options = Options> {
  /** Its flag, without the dashes. */
  readonly name: string;
  /** A line for --help. */
  readonly summary: string;
  /** Its heading in --help and in the reference, such as "Pair distributions". Headings come in the order of first use. */
  readonly group?: string;
  /** What it computes, for `--help NAME` and the reference. Plain text; the reference marks up the flags in it. */
  readonly definition?: string;
  /**
   * The words after the command, with long flags: `water.ndjson --gofr --sele1 'O*'`. Where the file is NAME.ndjson for
   * some `simpipe init NAME`, test/reference.test.ts runs this, and takes the columns and their units from the table.
   */
  readonly example?: string;
  /** Such as "z (Å), field (kcal/mol/Å/e)". Only where the example cannot be run so, or its columns do not tell all. */
  readonly columns?: string;
  readonly aliases?: readonly string[];
  /** For the file that `-i x.dump` names, such as ".gofrt". Absent: the name. */
  readonly extension?: string;
  /** With `-i x.dump` and no -o, these analyses run in its place, since they give what OpenMD's of this name does. */
  readonly inOpenmd?: readonly string[];
  /** OpenMD's files, where they are not the table as it stands: a table or a text, by what follows the extension. */
  readonly openmdFiles?: Readonly<Record<string, (table: Table) => Table | string>>;
  /** Its table is a grid in space, which a .cube file can hold: always, or with these flags. */
  readonly isGrid?: boolean | ((flags: Readonly<Record<string, unknown>>) => boolean);
  /** Flags by name. Analyses that use the same name share the flag. */
  readonly options: O;
}

/** The analyses to run, each with its options: `{ gofr: { sele1: "O*" }, p2: {} }`. */
export type Requests = Readonly<Record<string, GivenOptions>>;

export interface Arguments extends ShardArguments {
  readonly [flag: string]: unknown;
  readonly threads?: number;
  readonly errors?: boolean;
}

/** One process's part of a pass: a shard of the job, divided again among the MPI ranks. */
export interface Share {
  readonly shard: Shard;
  readonly rank: number;
  readonly ranks: number;
  /** The state goes to a file of partial results, and so must hold everything. */
  readonly isStored?: boolean;
  onFrame?(framesRead: number): void;
  /** For each table, where its rows go on rank 0 as their frames arrive, to be kept no longer. Absent: they wait. */
  readonly onRows?: readonly (((rows: Table) => Promise<void>) | undefined)[];
  /** Every rank's data, on rank 0. All ranks call it at the same frames. Absent: there is one rank. */
  collect?(own: Data): Data[];
}

/** One reading of a trajectory. Its state is plain data, so that ranks can send it and shards can store it. */
export interface Pass<State extends Data = Data> {
  /** One for each table. */
  readonly analyses: readonly Declaration[];
  /** Every setting that changes the state, which all shards of a job must share. */
  readonly settings: DataObject;
  /** For each table, whether its rows can go to `Share.onRows`. */
  readonly isSeries?: readonly boolean[];
  gather(trajectory: Trajectory, share: Share): Promise<State>;
  /** The state of all the shares together. */
  merge(states: readonly State[]): State;
  /** The table of `analyses[index]`, from the state of the whole job. */
  table(state: State, index: number): Promise<Table>;
}

/** The analyses of one command. */
export interface Family<State extends Data = Data> {
  readonly command: string;
  /** What one of them is called, such as "analysis". */
  readonly kind: string;
  analyses(): readonly Declaration[];
  /** Flags that hold for all of them. */
  readonly options: Options;
  open(args: Arguments): Promise<Trajectory>;
  plan(requests: Requests, args: Arguments): Pass<State>;
  /** The pass that wrote a partial result. It refuses what the command line asks that the shards did not do. */
  planOf(partial: PartialResult, requests: Requests, args: Arguments): Pass<State>;
  /** What to tell the user about a table, such as a mean. */
  report(table: Table): string[];
}
