// All that one property keeps of a run's rows.
import { warn } from "@simpipe/core";
import { type Equilibration, equilibrationOf, LEAST_FOR_EQUILIBRATION, RELAXING_STATS } from "../equilibration.ts";
import { Correlator } from "./correlator.ts";
import { Moments } from "./moments.ts";
import { type Formula, type Property, type Run, refusal, type Variable } from "./property.ts";

export class PropertySeries {
  readonly run: Run;
  readonly property: Property;
  readonly formula: Formula;
  readonly moments: Moments;
  readonly correlator = new Correlator();
  readonly doubts: string[] = [];
  private readonly variables: readonly Variable[];
  private readonly watched: readonly string[];
  private rows = 0;

  constructor(shared: Omit<Run, "doubt">, property: Property) {
    const doubt = (message: string): void => {
      this.doubts.push(message);
      warn(`${property.name}: ${message}`);
    };
    const run = { ...shared, doubt };
    this.run = run;
    this.property = property;
    this.formula = property.formula(run);
    this.watched = RELAXING_STATS.filter((name) => name !== "potentialEnergy" || run.has(name));
    const variables = {
      ...Object.fromEntries(this.watched.map((name) => [name, run.stat(name)])),
      ...this.formula.variables,
    };
    this.variables = Object.values(variables);
    this.moments = new Moments(Object.keys(variables));
  }

  add(row: number, time: number): void {
    const values = this.variables.map((variable) => variable(row));
    const flux = this.formula.flux?.map((component) => component(row));
    if (values.some(Number.isNaN) || flux?.some(Number.isNaN)) {
      const problem = `the row at time ${time} lacks a stat that ${this.property.name} needs`;
      throw refusal(this.run, problem, "Keep to the rows that have it, with --from and --to.");
    }
    this.moments.add(this.rows, values);
    if (flux) this.correlator.add(this.rows, flux);
    this.rows += 1;
  }

  /** `first` counts blocks. With --from, nothing more is dropped. */
  equilibration(): Equilibration {
    if (this.rows < LEAST_FOR_EQUILIBRATION) {
      const remedy = `It takes ${LEAST_FOR_EQUILIBRATION}, and a good figure thousands. Run for longer, or with a shorter statusTime.`;
      throw refusal(this.run, `${this.rows} rows of stats are too few for ${this.property.name}`, remedy);
    }
    const blocks = this.moments.blocks.sums.map((sums) => this.moments.averages(sums));
    const found = equilibrationOf(this.watched.map((name) => blocks.map(({ mean }) => mean(name))));
    if (!found.isSettled) {
      this.run.doubt("the run still drifts after half its length, so it may not be in equilibrium.");
    }
    return this.run.options.from === undefined ? found : { ...found, first: 0 };
  }
}
