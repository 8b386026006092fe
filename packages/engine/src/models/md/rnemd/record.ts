// What has been exchanged and seen: in the present stretch of outputTime, and since the start.

import type { DataObject, RnemdColumn, Row } from "@simpipe/core";
import { componentsOf } from "../series.ts";
import { type Amounts, added, NOTHING, scaled } from "./amounts.ts";
import type { Field } from "./fields.ts";
import type { Profile } from "./profile.ts";

/** Of the normal distribution, for a confidence of 95%. */
const Z_95 = 1.96;

export type Stretch = {
  /** In fs. */
  readonly duration: number;
  /** ∫ area dt, in Å² fs. */
  readonly exposure: number;
  readonly asked: Amounts;
  readonly delivered: Amounts;
  readonly trials: number;
  readonly failures: number;
};

const NO_TIME: Stretch = { duration: 0, exposure: 0, asked: NOTHING, delivered: NOTHING, trials: 0, failures: 0 };

function joined(a: Stretch, b: Partial<Stretch>): Stretch {
  return {
    duration: a.duration + (b.duration ?? 0),
    exposure: a.exposure + (b.exposure ?? 0),
    asked: b.asked ? added(a.asked, b.asked) : a.asked,
    delivered: b.delivered ? added(a.delivered, b.delivered) : a.delivered,
    trials: a.trials + (b.trials ?? 0),
    failures: a.failures + (b.failures ?? 0),
  };
}

/** Over the finished stretches in which a bin had a value. */
const Moment = { count: 0, sum: 1, squares: 2, width: 3 } as const;

export type SavedRecord = {
  readonly present: Stretch;
  readonly earlier: Stretch;
  readonly presentSums: Float64Array;
  readonly earlierSums: Float64Array;
  readonly moments: Readonly<Record<string, Float64Array>>;
};

export class RnemdRecord {
  private readonly profile: Profile;
  private readonly fields: readonly Field[];
  private present: Stretch;
  private earlier: Stretch;
  private readonly presentSums: Float64Array;
  private readonly earlierSums: Float64Array;
  private readonly moments: Map<string, Float64Array>;

  constructor(profile: Profile, fields: readonly Field[], saved?: SavedRecord) {
    this.profile = profile;
    this.fields = fields;
    this.present = saved?.present ?? NO_TIME;
    this.earlier = saved?.earlier ?? NO_TIME;
    this.presentSums = saved?.presentSums.slice() ?? new Float64Array(profile.size);
    this.earlierSums = saved?.earlierSums.slice() ?? new Float64Array(profile.size);
    this.moments = new Map(Object.entries(saved?.moments ?? {}).map(([name, values]) => [name, values.slice()]));
  }

  get whole(): Stretch {
    return joined(this.earlier, this.present);
  }

  add(part: Partial<Stretch>): void {
    this.present = joined(this.present, part);
  }

  addSample(sums: Float64Array): void {
    for (let k = 0; k < sums.length; k++) this.presentSums[k] += sums[k];
  }

  /** Ends the present stretch, and gives its rows. */
  close(): { readonly profile: Row[]; readonly flux: Row } {
    const { duration, exposure, delivered, trials, failures } = this.present;
    const profile = this.profile.rows(this.presentSums);
    const { energy, momentum, angularMomentum, particles } = scaled(delivered, 1 / exposure);
    for (const name of this.fields.flatMap((field) => namesOf(field, profile))) this.addMoments(name, profile);
    for (let k = 0; k < this.presentSums.length; k++) this.earlierSums[k] += this.presentSums[k];
    this.presentSums.fill(0);
    this.earlier = this.whole;
    this.present = NO_TIME;
    const momenta = {
      ...componentsOf("momentumFlux", momentum),
      ...componentsOf("angularMomentumFlux", angularMomentum),
    };
    return {
      profile,
      flux: {
        duration,
        area: exposure / duration,
        kineticFlux: energy,
        ...momenta,
        particleFlux: particles,
        trials,
        failures,
      },
    };
  }

  /** Means since the start, with intervals from the scatter of the finished stretches. */
  columns(): RnemdColumn[] {
    const rows = this.profile.rows(this.earlierSums.map((value, k) => value + this.presentSums[k]));
    return this.fields.map((field) => {
      const names = namesOf(field, rows);
      const table = (cell: (name: string, bin: number) => number): (number | null)[][] =>
        rows.map((_, bin) => names.map((name) => (Number.isFinite(cell(name, bin)) ? cell(name, bin) : null)));
      return {
        title: field.title || names[0],
        unit: field.unit,
        ...(field.word === "ACTIVITY" ? { parts: names.map((name) => name.replace(field.columns, "")) } : {}),
        // The file counts from the box's face, and not from its middle.
        means: table((name, bin) => rows[bin][name] - (field.word === "Z" ? lowerFace(rows, name) : 0)),
        intervals: table((name, bin) => this.interval(name, bin)),
      };
    });
  }

  state(): SavedRecord & DataObject {
    const moments = Object.fromEntries([...this.moments].map(([name, values]) => [name, values.slice()]));
    const { present, earlier } = this;
    return { present, earlier, presentSums: this.presentSums.slice(), earlierSums: this.earlierSums.slice(), moments };
  }

  private addMoments(name: string, rows: readonly Row[]): void {
    const moments = this.moments.get(name) ?? new Float64Array(Moment.width * rows.length);
    this.moments.set(name, moments);
    for (const [bin, { [name]: value }] of rows.entries()) {
      if (Number.isNaN(value)) continue;
      moments[Moment.width * bin + Moment.count] += 1;
      moments[Moment.width * bin + Moment.sum] += value;
      moments[Moment.width * bin + Moment.squares] += value * value;
    }
  }

  private interval(name: string, bin: number): number {
    const [count = 0, sum = 0, squares = 0] = this.moments.get(name)?.subarray(Moment.width * bin) ?? [];
    if (count < 2) return Number.NaN;
    return Z_95 * Math.sqrt(Math.max(0, squares - sum ** 2 / count) / (count * (count - 1)));
  }
}

function namesOf({ columns }: Field, rows: readonly Row[]): string[] {
  return Object.keys(rows[0]).filter((name) => columns.test(name));
}

/** The bins' middles run from half a bin above the lower face to half a bin below the upper one. */
function lowerFace(rows: readonly Row[], name: string): number {
  return rows.length > 1 ? (rows[0][name] * rows.length) / (rows.length - 1) : 0;
}
