// `npm run fuzz [-- RUNS]`: every parser's fuzz test, for longer than `npm test` and from a new seed.
import { spawnSync } from "node:child_process";

const { FUZZ_SEED = String(Date.now() % 2 ** 31) } = process.env;
const [FUZZ_RUNS = "5000"] = process.argv.slice(2);
console.log(`FUZZ_SEED=${FUZZ_SEED}, ${FUZZ_RUNS} runs a test`);
const args = ["node_modules/vitest/vitest.mjs", "run", "--testTimeout=3600000", ".fuzz.test"];
const { status } = spawnSync(process.execPath, args, {
  stdio: "inherit",
  env: { ...process.env, FUZZ_SEED, FUZZ_RUNS },
});
process.exitCode = status ?? 1;
