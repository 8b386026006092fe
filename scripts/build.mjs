// Bundles the library, the commands and the worker threads into dist/, and compiles the kernels.
import { chmodSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { basename } from "node:path";
import { build } from "esbuild";
import { buildDeclarations } from "./declarations.mjs";
import { buildKernels } from "./kernels.mjs";

const { bin, dependencies } = JSON.parse(readFileSync("package.json", "utf8"));

const commands = Object.keys(bin).map((name) => ({
  in: `packages/${name === "simpipe" ? "engine" : name}/src/main.ts`,
  out: name,
}));
const workers = readdirSync("packages", { recursive: true })
  .filter((file) => file.endsWith(".worker.ts"))
  .map((file) => ({ in: `packages/${file}`, out: `workers/${basename(file, ".worker.ts")}` }));

rmSync("dist", { recursive: true, force: true });
// Each entry has chunks of its own: with shared ones, every command would load dozens of files before it starts.
const bundle = (entry) =>
  build({
    entryPoints: [entry],
    outdir: "dist",
    chunkNames: `chunks/${entry.out}/[name]-[hash]`,
    bundle: true,
    splitting: true,
    minifySyntax: true,
    minifyWhitespace: true,
    lineLimit: 200,
    format: "esm",
    platform: "node",
    target: "node20",
    external: Object.keys(dependencies),
    logLevel: "warning",
  });
await Promise.all([{ in: "src/index.ts", out: "index" }, ...commands, ...workers].map(bundle));
for (const { out } of commands) chmodSync(`dist/${out}.js`, 0o755);
await buildKernels("dist/kernels");
buildDeclarations("dist/types");
