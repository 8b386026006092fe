// Where the rows of a series go as their frames arrive. Only their means are kept.

import type { Summary } from "@simpipe/core";
import { type RowWriter, rowWriter, type Table, takesRowsAsTheyCome } from "@simpipe/tables";
import { RunningMean } from "../running-mean.ts";
import { writeAttachments } from "./outputs.ts";

export class SeriesOutput {
  private readonly path: string | undefined;
  private readonly writer: RowWriter;
  private readonly means = new Map<string, RunningMean>();
  /** How many have gone into rows. */
  frames = 0;

  /** Undefined for an output that needs all the rows at once. */
  static to(path: string | undefined, openmdLayout: boolean): SeriesOutput | undefined {
    const output = { path, openmdLayout };
    return takesRowsAsTheyCome(output) ? new SeriesOutput(path, rowWriter(output)) : undefined;
  }

  private constructor(path: string | undefined, writer: RowWriter) {
    this.path = path;
    this.writer = writer;
  }

  readonly write = async (part: Table): Promise<void> => {
    for (const { name, values } of part.columns) {
      if (!(`mean ${name}` in part.notes)) continue;
      const running = this.means.get(name) ?? new RunningMean();
      this.means.set(name, running);
      for (let row = 0; row < values.length; row++) running.add(Number(values[row]));
    }
    this.frames += Number(part.notes["frames used"]);
    const settings = Object.entries(part.notes).filter(([note]) => !/^(frames used$|(error of )?mean )/.test(note));
    await writeAttachments(part, this.path);
    await this.writer.write({ ...part, notes: Object.fromEntries(settings) });
  };

  /** Gives the notes of the whole series. */
  async close(): Promise<Summary> {
    const notes = Object.assign(
      { "frames used": this.frames },
      ...[...this.means].map(([name, running]) => running.notes(name)),
    );
    await this.writer.close(notes);
    return notes;
  }
}
