import type { Summary } from "@simpipe/core";
import { meanNotes } from "./frames/series.ts";

/** Up to this many values are kept as they are. */
const MOST_KEPT = 5120;

/** The mean of a series and its block-averaged error, in bounded memory: kept values join in twos as more come. */
export class RunningMean {
  private total = 0;
  private count = 0;
  private means: number[] = [];
  private valuesInEach = 1;
  private partial = 0;

  add(value: number): void {
    this.total += value;
    this.count += 1;
    this.partial += value;
    if (this.count % this.valuesInEach !== 0) return;
    this.means.push(this.partial / this.valuesInEach);
    this.partial = 0;
    if (this.means.length < MOST_KEPT) return;
    const { means } = this;
    this.means = Array.from({ length: MOST_KEPT / 2 }, (_, k) => (means[2 * k] + means[2 * k + 1]) / 2);
    this.valuesInEach *= 2;
  }

  /** As `meanNotes` gives them. */
  notes(name: string): Summary {
    return { ...meanNotes(name, this.means), [`mean ${name}`]: this.total / this.count };
  }
}
