import { quote, UsageError } from "@simpipe/core";
import type { Declaration } from "../family.ts";
import { findDeclared } from "../requests.ts";
import type { Analysis } from "./analysis.ts";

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

  /** Whether a worker thread can get hold of it. */
  runsInWorkers(analysis: A): boolean {
    return analysis.module !== undefined || this.builtIn.includes(analysis);
  }
}
