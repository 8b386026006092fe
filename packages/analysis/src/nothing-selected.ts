import { RunError } from "@simpipe/core";

/** No frame held anything to average over. A block of frames that meets this is left out of the error bars. */
export class NothingSelected extends RunError {
  /** `what` is such as "pairs". */
  constructor(what: string) {
    super(`the selections gave no ${what} in any frame`, "Check them; `simpipe info` lists the names in a trajectory.");
  }
}
