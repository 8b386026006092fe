import { RunError } from "@simpipe/core";

/** Thrown where the step is not known. `namingStep` makes a RunError of it. */
export class BlowUp extends Error {
  readonly remedy: string;
  constructor(problem: string, remedy = "Lower dt, or relieve overlapping atoms first with: simpipe minimize") {
    super(problem);
    this.remedy = remedy;
  }
}

export function namingStep<T>(counter: { readonly step: number }, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof BlowUp)) throw error;
    throw new RunError(`the run blew up at step ${counter.step}: ${error.message}`, error.remedy);
  }
}
