import type { Shard } from "@simpipe/analysis";
import {
  type Frame,
  InputError,
  isSameColumn,
  type Selection,
  type StuntDoubles,
  stuntDoublesOf,
  type Trajectory,
  UsageError,
} from "@simpipe/core";
import type { Correlation } from "./correlation.ts";
import { checkFollowable, shareOf } from "./identity.ts";
import { Motion, onePerMolecule } from "./motion/motion.ts";
import type { MotionOptions } from "./motion/options.ts";
import { unbrokenPaths } from "./motion/paths.ts";
import type { Roster } from "./store/segment-builder.ts";
import { GROUPS } from "./sums.ts";

interface Choice extends Roster {
  /** What it was made from. */
  readonly selected: Int32Array;
  readonly all: StuntDoubles;
  readonly indices: Int32Array;
}

/** Takes from each frame, in turn, the values of the selected objects that fall to one shard. */
export class Sampler {
  /** The most selected objects in one frame that lacked what the correlation needs. */
  lacking = 0;
  readonly motion: Motion | undefined;
  private readonly byMolecule: boolean;
  private readonly trajectory: Trajectory;
  private readonly correlation: Correlation;
  private readonly selection: Selection;
  private readonly shard: Shard;
  private readonly unwrap: ((frame: Frame) => Frame) | undefined;
  private previous: Frame | undefined;
  private choice: Choice | undefined;

  constructor(
    trajectory: Trajectory,
    correlation: Correlation,
    selection: Selection,
    shard: Shard,
    own: MotionOptions,
  ) {
    this.trajectory = trajectory;
    this.correlation = correlation;
    this.selection = selection;
    this.shard = shard;
    this.unwrap = correlation.displacement ? unbrokenPaths(trajectory.header, own.unwrap) : undefined;
    this.motion = correlation.isMotion ? new Motion(trajectory.header, correlation, own) : undefined;
    this.byMolecule = own.centers !== undefined;
  }

  sample(frame: Frame): { roster: Roster; values: Float64Array } {
    const { trajectory, correlation } = this;
    const { previous = frame } = this;
    checkFollowable(trajectory, frame, previous);
    this.previous = frame;
    const selected = this.selection.select(frame);
    const isChanged = (name: string): boolean => !isSameColumn(previous.columns[name], frame.columns[name]);
    if (this.choice?.selected !== selected || ["id", "type", "molecule"].some(isChanged)) {
      this.choice = this.choose(frame, selected);
    }
    const values = this.valuesOf(this.unwrap?.(frame) ?? frame, this.choice);
    if (allFinite(values)) return { roster: this.choice, values };
    const problem = `--${correlation.name} meets a value that is not finite in the frame at time ${frame.time}`;
    throw new InputError({ file: trajectory.name }, problem, "Stop before that frame with --to.");
  }

  private valuesOf(frame: Frame, { all, indices, keys }: Choice): Float64Array {
    if (this.motion) return this.motion.sample(all, frame, indices, keys);
    return keys.length ? this.correlation.values(all, frame, indices) : new Float64Array(0);
  }

  private choose(frame: Frame, selected: Int32Array): Choice {
    const { correlation, shard } = this;
    const all = stuntDoublesOf(this.trajectory.header.topology, frame);
    const { id, molecule } = frame.columns;
    const hasTemplates = all.topology.components.length > 0;
    if (this.byMolecule && !hasTemplates && !molecule) {
      throw new UsageError("--centers needs molecules, and this trajectory has none", "Give --topology with them.");
    }
    const keyOf = (index: number): number => {
      if (this.byMolecule) return all.molecule[index];
      return id && !hasTemplates ? id[index] : index;
    };
    // Atoms of one molecule move together, so they must not pass for independent samples.
    const groupOf = (index: number): number =>
      shareOf(hasTemplates || molecule ? all.molecule[index] : keyOf(index), GROUPS);
    const able = selected.filter((index) => correlation.needs?.has(all, index, frame) ?? true);
    this.lacking = Math.max(this.lacking, selected.length - able.length);
    if (correlation.isCollective) {
      // There is one series, so it falls to the first shard.
      const series = shard.index === 1 && able.length > 0 ? 1 : 0;
      return { selected, all, indices: able, keys: new Float64Array(series), groups: new Uint8Array(series) };
    }
    const followed = this.byMolecule ? onePerMolecule(all, able) : able;
    const indices = followed.filter((index) => shareOf(keyOf(index), shard.count) === shard.index - 1);
    return {
      selected,
      all,
      indices,
      keys: Float64Array.from(indices, keyOf),
      groups: Uint8Array.from(indices, groupOf),
    };
  }
}

function allFinite(values: Float64Array): boolean {
  for (let i = 0; i < values.length; i++) if (!Number.isFinite(values[i])) return false;
  return true;
}
