export * from "./reopen.ts";
export * from "./replay.ts";
export * from "./spool.ts";
