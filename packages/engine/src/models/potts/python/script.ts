// A project's Python in a run. Each hook sends all the cells, and then serves Python's calls until it is done.
import { existsSync } from "node:fs";
import { type Column, type DataObject, type Frame, InputError, RunError, SimpipeError, warn } from "@simpipe/core";
import type { XmlElement } from "@simpipe/io";
import { checkSaved } from "../../saved.ts";
import { CELL_COLUMNS } from "../snapshot.ts";
import { CellTable } from "./cell-table.ts";
import { describeModel } from "./description.ts";
import { Interpreter } from "./interpreter.ts";
import { type FieldPart, type Host, type Services, servicesOf } from "./services.ts";

/** What the header keeps, to start the same Python again. */
export interface ScriptSettings extends DataObject {
  /** Absolute, as are the folders. */
  readonly file: string;
  readonly project: string;
  /** Where all runs of the project write, and where this one does. */
  readonly scanFolder: string;
  readonly outputFolder: string;
  /** For Python's own random numbers, from before the script's first line. */
  readonly seed: number;
}

type When = "before" | "after";
type FieldRequest = [name: string, part: FieldPart];

/** For each of `When`, the frequencies of the steppables that run on that side of a sweep. */
interface Done extends Readonly<Record<When, number[]>> {
  readonly result: unknown;
  /** What the hook fetched of them. */
  readonly fields: FieldRequest[];
}

/** The calls that Python has gathered. Its first array has what it has assigned to cells. */
interface Request {
  /** Each `setField` takes the next array. */
  readonly calls: [name: string, ...values: unknown[]][];
  /** The hook has ended. Otherwise Python waits for the last call's result. */
  readonly done?: Done;
  readonly failure?: {
    readonly file: string;
    readonly line?: number;
    readonly problem: string;
    readonly remedy: string;
  };
}

export class PythonScript {
  readonly settings: ScriptSettings;
  /** The model, if the script builds it. */
  readonly xml?: XmlElement;
  private readonly python: Interpreter;
  private run?: Host & { readonly table: CellTable };
  private services: Services = { warn };
  private lastDone: Done = { result: null, fields: [], before: [], after: [] };
  /** What goes along with the next step. */
  private readonly wantedFields: Record<When, FieldRequest[]> = { before: [], after: [] };
  /** The steppables have yet to follow the last sweep. */
  private isOwed = false;
  private hasSetSteps = false;
  private isIdle = true;
  private isEnded = false;

  /** Runs the main script up to `CompuCellSetup.run()`. `template` has the values of its `{{name}}`s. */
  constructor(settings: ScriptSettings, template: Readonly<Record<string, string>>) {
    if (!existsSync(settings.file)) {
      throw new InputError({ file: settings.file }, "the dump's Python script is gone", "Put the project back there.");
    }
    this.settings = settings;
    this.python = new Interpreter(settings.file);
    try {
      this.xml = this.ask<XmlElement | null>("load", [{ ...settings, template }])[0] ?? undefined;
    } catch (error) {
      this.abandon();
      throw error;
    }
  }

  attach(host: Host): void {
    const table = new CellTable(host.state.lattice);
    this.run = { ...host, table };
    this.services = { ...servicesOf(host, table), setSteps: (steps: number) => this.setSteps(steps) };
  }

  start(): void {
    this.ask("attach", [describeModel(this.host)]);
    this.ask("start");
  }

  /** CompuCell3D's step 0 has no sweep. */
  stepZero(): void {
    this.step("before", 0);
    this.step("after", 0);
  }

  restore({ state }: Frame, reseed?: number): void {
    const { pickle, isOwed } = (state?.python ?? {}) as DataObject;
    checkSaved(pickle instanceof Uint8Array, "Python state");
    this.isOwed = isOwed === true;
    this.ask("attach", [describeModel(this.host)]);
    this.ask("restore", [reseed ?? null], () => [pickle]);
  }

  catchUp(): void {
    if (this.isOwed) this.step("after", this.host.state.step);
    this.isOwed = false;
  }

  beforeSweep(): void {
    this.step("before", this.host.state.step);
  }

  /** A steppable sees the steps up to Steps − 1, as in CompuCell3D. It gets the next only if the run goes on. */
  afterSweep(): void {
    const { state, steering, tissue } = this.host;
    this.isOwed = state.step === steering.model.rules.steps;
    if (!this.isOwed) this.step("after", state.step);
    if (this.hasSetSteps && state.step >= steering.model.rules.steps) tissue.stop();
  }

  finish(): void {
    this.isEnded = true;
    this.ask("finish");
  }

  /** The extra fields, and what continuing needs. */
  saved(): { columns: Record<string, Column>; state: DataObject } {
    const [names, [pickle, ...arrays]] = this.ask<string[]>("save");
    const free = (name: string): string => (CELL_COLUMNS.includes(name) ? `python.${name}` : name);
    return {
      columns: Object.fromEntries(names.map((name, i) => [free(name), new Float64Array(arrays[i])])),
      state: { pickle: new Uint8Array(pickle), isOwed: this.isOwed },
    };
  }

  /** The steppables of an interrupted run get their `on_stop`, and a finished script goes on after its `run()`. */
  close(): void {
    try {
      if (this.isIdle && this.run) this.ask(this.isEnded ? "leave" : "interrupt");
    } finally {
      this.abandon();
    }
  }

  abandon(): void {
    this.isIdle = false;
    this.python.close();
  }

  private get host(): Host {
    return this.run as Host;
  }

  /** The engine has fixed its last step by the time of the first sweep. */
  private setSteps(steps: number): void {
    const { state, steering } = this.host;
    if (state.step > 0 && steps > steering.model.rules.steps) {
      warn(`set_max_mcs(${steps}) cannot lengthen a run that is under way. Continue its dump to get there.`);
    }
    steering.change([{ key: "Potts.Steps", text: String(steps), place: { file: this.settings.file } }], "resume");
    this.hasSetSteps = true;
  }

  private step(when: When, step: number): void {
    if (!this.lastDone[when].some((frequency) => step % frequency === 0)) return;
    const fields = this.wantedFields[when];
    const fetch = this.services.field as (...request: FieldRequest) => Float64Array;
    this.ask("step", [when === "before", step, fields], () => fields.map(([name, part]) => fetch(name, part)));
    this.wantedFields[when] = this.lastDone.fields;
  }

  /** `given` is called once the table of cells is up to date. */
  private ask<Result>(
    hook: string,
    values: unknown[] = [],
    given = (): ArrayBufferView[] => [],
  ): [Result, ArrayBuffer[]] {
    const [cells, table] = this.run?.table.whole() ?? [];
    this.isIdle = false;
    this.python.send({ hook, values, cells }, table ? [table, ...given()] : []);
    for (;;) {
      const { body, arrays } = this.python.receive<Request>();
      if (body.failure) {
        for (const [name, message] of body.calls) if (name === "warn") warn(String(message));
        const { file, line, problem, remedy } = body.failure;
        throw new InputError({ file, line: line ?? undefined }, problem, remedy);
      }
      if (!body.done) {
        this.answer(body, arrays);
        continue;
      }
      const used = this.serveLast(body, arrays);
      this.lastDone = body.done;
      this.isIdle = true;
      return [body.done.result as Result, arrays.slice(used)];
    }
  }

  private serve({ calls }: Request, arrays: readonly ArrayBuffer[]): [result: unknown, arraysUsed: number] {
    this.run?.table.assign(new Float64Array(arrays[0]));
    let used = 1;
    let result: unknown;
    for (const [name, ...values] of calls) {
      if (name === "setField") values.push(arrays[used++]);
      result = this.services[name](...(values as never[]));
    }
    return [result, used];
  }

  /** A mistake becomes an exception in Python, which knows the line. */
  private answer(request: Request, arrays: readonly ArrayBuffer[]): void {
    try {
      const [result] = this.serve(request, arrays);
      const cells = this.run?.table.changes();
      if (ArrayBuffer.isView(result)) this.python.send({ cells }, [result]);
      else this.python.send({ result, cells });
    } catch (error) {
      if (!(error instanceof SimpipeError)) throw error;
      this.python.send({ error: error.message.replace(/^tissue\.\w+: /, "").split("\n  ") });
    }
  }

  private serveLast(request: Request, arrays: readonly ArrayBuffer[]): number {
    try {
      const [, used] = this.serve(request, arrays);
      return used;
    } catch (error) {
      if (!(error instanceof RunError || error instanceof InputError)) throw error;
      const [problem, remedy] = error.message.replace(/^tissue\.\w+: /, "").split("\n  ");
      throw new InputError({ file: this.settings.file }, `at step ${this.host.state.step}, ${problem}`, remedy);
    }
  }
}
