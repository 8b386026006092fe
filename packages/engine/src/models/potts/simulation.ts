import { type Frame, type Header, orthogonalBox, Random, SeriesBuffer } from "@simpipe/core";
import type { Simulation } from "../../model.ts";
import type { Assignment } from "../../settings.ts";
import { Fields } from "./fields/fields.ts";
import { headerOf } from "./header.ts";
import { Lattice } from "./lattice.ts";
import { type BoundPlugin, bindPlugin } from "./plugins/bind.ts";
import type { LoadedPlugin } from "./plugins/load.ts";
import { savedCopy } from "./plugins/memory.ts";
import { TissueView } from "./plugins/tissue.ts";
import type { Project } from "./project.ts";
import type { PythonScript } from "./python/script.ts";
import type { Action, PottsState, Rules } from "./rules.ts";
import { columnsOf, restore, stateOf } from "./snapshot.ts";
import { statsOf } from "./stats.ts";
import type { Steering } from "./steering.ts";
import { SteeringFile } from "./steering-file.ts";

export class PottsSimulation implements Simulation {
  readonly threads = 1;
  readonly header: Header;
  readonly state: PottsState;
  readonly tissue: TissueView;
  stopped = false;
  private readonly steeringFile?: SteeringFile;
  private readonly steering: Steering;
  private readonly plugins: readonly BoundPlugin[];
  private readonly script?: PythonScript;

  /** The lattice is empty until `begin` or `restore`. */
  constructor(steering: Steering, plugins: readonly LoadedPlugin[], { script, template = {} }: Partial<Project> = {}) {
    const { rules } = steering.model;
    const lattice = new Lattice(rules, Object.assign({}, ...plugins.map(({ attributes }) => attributes)));
    const files = plugins.map(({ file }) => file);
    this.steering = steering;
    if (rules.steeringFile) this.steeringFile = new SteeringFile(rules.steeringFile, steering);
    this.header = headerOf(rules, steering.document, steering.assigned, files, {
      ...(script && { python: script.settings }),
      ...(Object.keys(template).length > 0 && { template }),
    });
    this.state = {
      lattice,
      fields: new Fields(lattice),
      random: new Random(rules.seed ?? 0),
      events: [],
      series: new SeriesBuffer(),
      kept: {},
      step: 0,
    };
    this.tissue = new TissueView(this.state, {
      get: (key) => steering.number(key, { file: "tissue.get" }),
      set: (key, text) => this.steer([{ key, text, place: { file: "tissue.set" } }], "plugin"),
      stop: () => {
        this.stopped = true;
      },
    });
    this.plugins = plugins.map((plugin) => bindPlugin(plugin, this.tissue));
    this.script = script;
    script?.attach({ state: this.state, tissue: this.tissue, steering });
  }

  get series(): SeriesBuffer {
    return this.state.series;
  }

  get step(): number {
    return this.state.step;
  }

  get lastStep(): number {
    return this.rules.steps + this.rules.anneal;
  }

  get frameInterval(): number {
    return this.rules.frameInterval ?? 1;
  }

  get description(): readonly string[] {
    const { size, temperature, seed } = this.rules;
    return [
      `${size.join(" × ")} ${this.rules.hexagonal ? "hexagonal " : ""}sites`,
      `temperature ${temperature}`,
      `seed ${seed}`,
    ];
  }

  private get rules(): Rules {
    return this.steering.model.rules;
  }

  /** The steps after the last of Steps, up to Anneal of them, have no temperature. */
  private get temperature(): number {
    return this.step > this.rules.steps && this.step <= this.lastStep ? 0 : this.rules.temperature;
  }

  begin(): void {
    const [unread] = this.steering.model.unread;
    if (unread) throw unread;
    for (const initialize of this.rules.initializers) initialize(this.state);
    this.state.lattice.census();
    for (const grow of this.rules.growers) grow(this.state);
    this.obey();
    this.script?.start();
    for (const plugin of this.plugins) plugin.start();
    for (const start of this.rules.starters) start(this.state);
    this.script?.stepZero();
  }

  /** The plugins that `isNew` picks, by their index, have not started yet. */
  restore(frame: Frame, isNew: (index: number) => boolean, newSeed?: number): void {
    restore(this.state, frame);
    Object.assign(this.tissue.memory, frame.state?.memory);
    this.obey();
    this.script?.restore(frame, newSeed);
    for (const [index, plugin] of this.plugins.entries()) if (isNew(index)) plugin.start();
    if (newSeed !== undefined) this.state.random.reseed(newSeed);
  }

  advance(steps: number): void {
    this.steeringFile?.poll((assignments) => this.steer(assignments, "file"));
    for (let done = 0; done < steps && !this.stopped; done++) {
      this.script?.catchUp();
      this.state.step++;
      this.script?.beforeSweep();
      if (this.temperature !== this.state.lattice.temperature) this.obey();
      this.sweep();
      this.runDue(this.rules.steppables);
      this.script?.afterSweep();
      for (const { steppables } of this.plugins) this.runDue(steppables);
    }
  }

  frame(): Frame {
    const { state, step } = this;
    const python = this.script?.saved();
    const events = state.events.splice(0);
    return {
      step,
      time: step,
      box: orthogonalBox(...state.lattice.grid.sides),
      // A site of the square lattice is a unit cube about its coordinates.
      origin: [-0.5, -0.5, -0.5],
      stats: Object.assign(statsOf(state), ...this.plugins.map((plugin) => plugin.stats())),
      columns: { ...python?.columns, ...columnsOf(state) },
      series: state.series.take(),
      events: events.length ? events : undefined,
      state: {
        ...stateOf(state),
        assigned: this.steering.assigned,
        memory: savedCopy(this.tissue.memory),
        ...(python && { python: python.state }),
      },
    };
  }

  finish(): void {
    for (const plugin of this.plugins) plugin.finish();
    this.script?.finish();
  }

  close(): void {
    this.script?.close();
  }

  private obey(): void {
    const { state, rules } = this;
    const terms = [...rules.terms.map((build) => build(state)), ...this.plugins.flatMap((plugin) => plugin.terms)];
    for (const setUp of rules.setups) setUp(state);
    state.lattice.obey(rules, this.temperature, terms);
    state.lattice.listen({
      watchers: [
        ...rules.watchers.map((watcher) => watcher.bind(null, state)),
        ...this.plugins.flatMap(({ watchers }) => watchers),
      ],
      steppers: [
        ...rules.steppers.map((stepper) => stepper.bind(null, state)),
        ...this.plugins.flatMap(({ steppers }) => steppers),
      ],
      died: ({ id }) => state.events.push({ kind: "death", step: this.step, cell: id }),
    });
  }

  /** A change holds from the step after the one that it is recorded at. */
  private steer(assignments: readonly Assignment[], by: "plugin" | "file"): void {
    for (const { name, from = null, to } of this.steering.change(assignments, "any")) {
      this.state.events.push({ kind: "steering", step: this.step, name, from, to, by });
    }
    this.obey();
  }

  private runDue(actions: readonly Action[]): void {
    for (const action of actions) if (this.step % action.frequency === 0) action.run(this.state);
  }

  private sweep(): void {
    const { lattice, random } = this.state;
    const attempts = Math.trunc(lattice.grid.sites * this.rules.attemptsPerSite);
    const pauses = this.rules.interludes.flatMap((action) =>
      Array.from({ length: action.times }, (_, i) => ({
        action,
        at: Math.trunc((attempts * (i + 1)) / (action.times + 1)),
      })),
    );
    let done = 0;
    for (const { action, at } of pauses.sort((a, b) => a.at - b.at)) {
      lattice.sweep(at - done, random);
      this.runDue([action]);
      done = at;
    }
    lattice.sweep(attempts - done, random);
  }
}
