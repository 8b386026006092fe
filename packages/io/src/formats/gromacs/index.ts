export * from "./includes.ts";
export * from "./mdp.ts";
export * from "./ndx.ts";
export * from "./top.ts";
