import fc from "fast-check";

// Property tests repeat exactly. `npm run fuzz` sets these variables to search longer and elsewhere.
fc.configureGlobal({ seed: Number(process.env.FUZZ_SEED ?? 1), numRuns: Number(process.env.FUZZ_RUNS ?? 100) });
