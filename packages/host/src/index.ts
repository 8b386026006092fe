export * from "./dead-frames.ts";
export * from "./installation.ts";
export * from "./kernel-modules.ts";
export * from "./resources.ts";
