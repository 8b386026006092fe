import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["packages/**/*.test.ts", "test/**/*.test.ts"],
    setupFiles: ["test/setup.ts"],
    testTimeout: 120_000,
    hookTimeout: 120_000,
    isolate: false,
    // Compiling the engine takes longer than most of its tests.
    experimental: { fsModuleCache: true },
    maxWorkers: "100%",
    // Workspaces are TypeScript source behind links in node_modules.
    server: { deps: { inline: [/@simpipe\//] } },
  },
});
