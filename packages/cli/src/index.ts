export * from "./command.ts";
export * from "./flags.ts";
export { log, tell } from "./messages.ts";
export * from "./options.ts";
export * from "./progress.ts";
export * from "./shell.ts";
export * from "./signals.ts";
export { refuseTwice } from "./words.ts";
