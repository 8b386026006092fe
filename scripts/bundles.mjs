// Bundles the library as modules, and each command and worker thread as one CommonJS file, which starts much sooner.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { build } from "esbuild";

const { bin, dependencies } = JSON.parse(readFileSync("package.json", "utf8"));

/** Most runs need these, and finding their files would take longer than running them. */
const BUILT_IN = ["yargs", "csv-stringify", "fastest-levenshtein"];
/** Plots need these. They are hundreds of modules, which Node before 20.19 cannot `require`, so each becomes a file. */
const SHARED = { "@observablehq/plot": "./plot.js", linkedom: "./linkedom.js" };
/** The one real import(), for users' modules. In the bundles each other one becomes a `require`. */
const IMPORTER = { in: "packages/engine/src/models/potts/plugins/import-file.ts", out: "import-file" };
const IMPORTER_FILE = `./${IMPORTER.out}.js`;

const leaveImporterOut = {
  name: "leave-importer-out",
  setup: ({ onResolve }) =>
    onResolve({ filter: /\/import-file\.ts$/ }, () => ({ path: IMPORTER_FILE, external: true })),
};

const COMMON = {
  bundle: true,
  minifySyntax: true,
  minifyWhitespace: true,
  lineLimit: 200,
  platform: "node",
  target: "node20",
  external: Object.keys(dependencies),
  logLevel: "warning",
};

function asModules(entry, outdir, options) {
  return build({ ...COMMON, entryPoints: [entry], outdir, format: "esm", splitting: true, ...options });
}

function asCommonJs(entry, outdir, options) {
  return build({ ...COMMON, entryPoints: [entry], outdir, format: "cjs", metafile: true, ...options });
}

/** By way of modules: in one pass esbuild fails to initialise a file that is imported both lazily and by `export *`. */
async function bundleProgram(entry, folder) {
  const modules = join(folder, "modules", entry.out);
  await asModules(entry, modules, { plugins: [leaveImporterOut] });
  return asCommonJs({ in: join(modules, `${entry.out}.js`), out: entry.out }, folder, {
    external: [...COMMON.external.filter((name) => !BUILT_IN.includes(name)), ...Object.values(SHARED), IMPORTER_FILE],
    alias: SHARED,
    supported: { "dynamic-import": false },
    banner: { js: '"use strict"; const fileUrl = require("node:url").pathToFileURL(__filename).href;' },
    define: { "import.meta.url": "fileUrl" },
  });
}

function programs() {
  const commands = Object.keys(bin).map((name) => ({
    in: `packages/${name === "simpipe" ? "engine" : name}/src/main.ts`,
    out: `commands/${name}`,
  }));
  const workers = readdirSync("packages", { recursive: true })
    .filter((file) => file.endsWith(".worker.ts"))
    .map((file) => ({ in: `packages/${file}`, out: `workers/${basename(file, ".worker.ts")}` }));
  return [...commands, ...workers];
}

/** Running a command once stores its bytecode. */
async function buildStarter(name, folder) {
  const bundle = readFileSync(join(folder, "commands", `${name}.js`));
  const digest = createHash("sha256").update(bundle).digest("hex").slice(0, 16);
  const define = { COMMAND: JSON.stringify(name), DIGEST: JSON.stringify(digest) };
  await asCommonJs({ in: "packages/cli/src/starter.ts", out: name }, folder, { define });
  const starter = join(folder, `${name}.js`);
  chmodSync(starter, 0o755);
  execFileSync(process.execPath, [starter, "--version"]);
}

/** The licence of each library that went into a bundle. */
function licencesOf(results) {
  const inputs = results.flatMap(({ metafile }) => Object.keys(metafile.inputs));
  const folders = new Set(inputs.flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []));
  const licenceOf = (folder) => {
    const { name, version, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
    const file = readdirSync(folder).find((each) => /^licen[cs]e/i.test(each));
    return `# ${name} ${version}\n\n${file ? readFileSync(join(folder, file), "utf8") : license}\n`;
  };
  return [...folders].sort().map(licenceOf).join("\n");
}

export async function buildBundles(folder) {
  const results = await Promise.all([
    ...programs().map((entry) => bundleProgram(entry, folder)),
    asCommonJs(IMPORTER, folder),
    // linkedom looks for canvas, and does without it.
    ...Object.entries(SHARED).map(([name, file]) =>
      asCommonJs({ in: name, out: basename(file, ".js") }, folder, { external: ["canvas"] }),
    ),
  ]);
  rmSync(join(folder, "modules"), { recursive: true });
  writeFileSync(join(folder, "package.json"), '{ "type": "commonjs" }\n');
  writeFileSync(join(folder, "LICENSES.md"), licencesOf(results));
  for (const name of Object.keys(bin)) await buildStarter(name, folder);

  await asModules("src/index.ts", join(folder, "library"));
  writeFileSync(join(folder, "library", "package.json"), '{ "type": "module" }\n');
}
