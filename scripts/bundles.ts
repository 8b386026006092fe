// Bundles the library as modules, and each command and worker thread as one CommonJS file, which starts much sooner.
import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { type BuildOptions, type BuildResult, build } from "esbuild";
import { manifest } from "./manifest.ts";

/** A source file, and its bundle's path without the extension. */
interface Entry {
  in: string;
  out: string;
}

interface Program extends Entry {
  isCommand: boolean;
}

const { bin, dependencies } = manifest;

/** Most runs need these, and finding their files would take longer than running them. */
const BUILT_IN = ["yargs", "csv-stringify", "fastest-levenshtein", "robust-predicates"];
/** Plots need these. They are hundreds of modules, which are slow to load one by one, so each becomes a file. */
const SHARED = { "@observablehq/plot": "./plot.js", linkedom: "./linkedom.js" };

const FILE_URL = 'const fileUrl = require("node:url").pathToFileURL(__filename).href;';

const COMMON = {
  bundle: true,
  minifySyntax: true,
  minifyWhitespace: true,
  lineLimit: 200,
  platform: "node",
  target: "node20",
  external: Object.keys(dependencies),
  logLevel: "warning",
} satisfies BuildOptions;

function asModules(entry: Entry, outdir: string): Promise<BuildResult> {
  return build({ ...COMMON, entryPoints: [entry], outdir, format: "esm", splitting: true });
}

function asCommonJs(entry: Entry, outdir: string, options: BuildOptions): Promise<BuildResult> {
  return build({ ...COMMON, entryPoints: [entry], outdir, format: "cjs", metafile: true, ...options });
}

/** By way of modules: in one pass esbuild fails to initialise a file that is imported both lazily and by `export *`. */
async function bundleProgram({ isCommand, ...entry }: Program, folder: string): Promise<BuildResult> {
  const modules = join(folder, "modules", entry.out);
  await asModules(entry, modules);
  return asCommonJs({ in: join(modules, `${entry.out}.js`), out: entry.out }, folder, {
    external: [...COMMON.external.filter((name) => !BUILT_IN.includes(name)), ...Object.values(SHARED)],
    alias: SHARED,
    banner: { js: `${isCommand ? "#!/usr/bin/env node\n" : ""}"use strict"; ${FILE_URL}` },
    define: { "import.meta.url": "fileUrl" },
  });
}

function programs(): Program[] {
  const commands = Object.keys(bin).map((name) => ({
    in: `packages/${name === "simpipe" ? "engine" : name}/src/main.ts`,
    out: name,
    isCommand: true,
  }));
  const workers = readdirSync("packages", { recursive: true, encoding: "utf8" })
    .filter((file) => file.endsWith(".worker.ts"))
    .map((file) => ({ in: `packages/${file}`, out: `workers/${basename(file, ".worker.ts")}`, isCommand: false }));
  return [...commands, ...workers];
}

/** The licence of each library that went into a bundle. */
function licencesOf(results: BuildResult[]): string {
  const inputs = results.flatMap(({ metafile }) => Object.keys(metafile?.inputs ?? {}));
  const folders = new Set(inputs.flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []));
  const licenceOf = (folder: string): string => {
    const { name, version, license }: Record<string, string> = JSON.parse(
      readFileSync(join(folder, "package.json"), "utf8"),
    );
    const file = readdirSync(folder).find((each) => /^licen[cs]e/i.test(each));
    return `# ${name} ${version}\n\n${file ? readFileSync(join(folder, file), "utf8") : license}\n`;
  };
  return [...folders].sort().map(licenceOf).join("\n");
}

export async function buildBundles(folder: string): Promise<void> {
  const results = await Promise.all([
    ...programs().map((entry) => bundleProgram(entry, folder)),
    // linkedom looks for canvas, and does without it.
    ...Object.entries(SHARED).map(([name, file]) =>
      asCommonJs({ in: name, out: basename(file, ".js") }, folder, { external: ["canvas"] }),
    ),
  ]);
  rmSync(join(folder, "modules"), { recursive: true });
  writeFileSync(join(folder, "package.json"), '{ "type": "commonjs" }\n');
  writeFileSync(join(folder, "LICENSES.md"), licencesOf(results));
  for (const name of Object.keys(bin)) chmodSync(join(folder, `${name}.js`), 0o755);

  await asModules({ in: "src/index.ts", out: "index" }, join(folder, "library"));
  writeFileSync(join(folder, "library", "package.json"), '{ "type": "module" }\n');
}
