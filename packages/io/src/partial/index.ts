export { readPartials } from "./complete-set.ts";
export * from "./fingerprint.ts";
export { type PartialResult, type Shard, type StoredPartial, writePartial } from "./partial.ts";
