export * from "./approximation.ts";
export * from "./calculus.ts";
export * from "./coefficient.ts";
export * from "./compiler.ts";
export * from "./expression.ts";
export * from "./parse.ts";
export * from "./spline.ts";
