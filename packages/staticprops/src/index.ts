export { analyse } from "./analyse.ts";
export { runStaticprops } from "./command.ts";
export { registerAnalysis } from "./registry.ts";
