import { RunError } from "@simpipe/core";

/** Makes a write to these getters an error, also for a plugin outside strict mode, where it would pass in silence. */
export function refuseWrites(prototype: object, owner: string, names: readonly string[]): void {
  for (const name of names) {
    Object.defineProperty(prototype, name, {
      set() {
        throw new RunError(`${owner}.${name} is read-only`, "See docs/potts-plugins.md for what a plugin may change.");
      },
    });
  }
}
