export { runOptions } from "./commands/run.ts";
export { statsOptions } from "./commands/stats.ts";
export { type PairPotentialDefinition, registerPairPotential } from "./models/md/openmd/own-pair-form.ts";
export type * from "./models/potts/api.ts";
export * from "./simulate.ts";
export { type StatsOptions, statsTable } from "./stats/table.ts";
