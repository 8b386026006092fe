import { quote, UsageError, warn } from "@simpipe/core";
import { defaultThreads } from "@simpipe/host";
import type { Declaration } from "../family.ts";
import { findDeclared } from "../requests.ts";
import type { Analysis } from "./analysis.ts";

const LONG_PASS_MS = 10_000;

/** The analyses of one command: its own, and those that a program has added. */
export class AnalysisRegistry<A extends Declaration & Pick<Analysis, "module"> = Analysis> {
  /** It also names the command's worker, COMMAND.worker.ts. */
  readonly command: string;
  readonly builtIn: readonly A[];
  private readonly added: A[] = [];

  constructor(command: string, builtIn: readonly A[]) {
    this.command = command;
    this.builtIn = builtIn;
  }

  list(): A[] {
    const kept = this.builtIn.filter(({ name }) => !this.added.some((own) => own.name === name));
    return [...kept, ...this.added];
  }

  /** It takes the place of a built-in one of the same name, so that a new release breaks no program. */
  add(analysis: A): void {
    if (this.added.some(({ name }) => name === analysis.name)) {
      throw new UsageError(`there is an analysis named ${quote(analysis.name)} already`, "Choose another name.");
    }
    this.added.push(analysis);
  }

  find(name: string): A {
    return findDeclared(this.list(), name, "analysis");
  }

  /** Tells a program's author how to get the threads that were asked for, or that a long pass could have used. */
  adviseOnThreads(analysis: A, threads: number | undefined, elapsedMs: number): void {
    const wantsThreads = threads === undefined ? elapsedMs > LONG_PASS_MS && defaultThreads() > 1 : threads > 1;
    if (!wantsThreads || this.runsInWorkers(analysis)) return;
    warn(
      `${quote(analysis.name)} ran on one thread. For more, export it and add "module: import.meta.url," to its definition; each thread then imports that file.`,
    );
  }

  /** Whether a worker thread can get hold of it. */
  runsInWorkers(analysis: A): boolean {
    return analysis.module !== undefined || this.builtIn.includes(analysis);
  }
}
