export { BACKEND_NAMES, type BackendName, defaultBackend, obstacleToNative } from "./backends.ts";
export type { Address, Precision, Program, Value } from "./instructions.ts";
export * from "./lanes.ts";
