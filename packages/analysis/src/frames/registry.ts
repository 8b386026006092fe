import { quote, UsageError } from "@simpipe/core";
import { findDeclared } from "../requests.ts";
import type { Analysis } from "./analysis.ts";

/** The analyses of one command that works frame by frame: its own, and those that a program has added. */
export class AnalysisRegistry {
  /** It also names the command's worker, COMMAND.worker.ts, which calls `serveFrames`. */
  readonly command: string;
  readonly builtIn: readonly Analysis[];
  private readonly added: Analysis[] = [];

  constructor(command: string, builtIn: readonly Analysis[]) {
    this.command = command;
    this.builtIn = builtIn;
  }

  list(): Analysis[] {
    const kept = this.builtIn.filter(({ name }) => !this.added.some((own) => own.name === name));
    return [...kept, ...this.added];
  }

  /** It takes the place of a built-in one of the same name, so that a new release breaks no program. */
  add(analysis: Analysis): void {
    if (this.added.some(({ name }) => name === analysis.name)) {
      throw new UsageError(`there is an analysis named ${quote(analysis.name)} already`, "Choose another name.");
    }
    this.added.push(analysis);
  }

  find(name: string): Analysis {
    return findDeclared(this.list(), name, "analysis");
  }

  /** Whether a worker thread can get hold of it. */
  runsInWorkers(analysis: Analysis): boolean {
    return analysis.module !== undefined || this.builtIn.includes(analysis);
  }
}
