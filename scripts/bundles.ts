// Bundles the library as modules, and each command and worker thread as CommonJS, which starts much sooner.
import { chmodSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, dirname, join, posix } from "node:path";
import { type BuildOptions, type BuildResult, build, transform } from "esbuild";
import { link } from "./link.ts";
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
const SHARED = { "@observablehq/plot": "plot.js", linkedom: "linkedom.js" };

const COMPACT = { minifySyntax: true, minifyWhitespace: true, lineLimit: 200 } as const;

const COMMON = {
  bundle: true,
  platform: "node",
  target: "node20",
  external: Object.keys(dependencies),
  logLevel: "warning",
} satisfies BuildOptions;

async function bundleProgram({ isCommand, ...entry }: Program, folder: string): Promise<BuildResult> {
  const first = posix.join(folder, `${entry.out}.js`);
  const toFolder = posix.relative(dirname(first), folder);
  const shared = Object.entries(SHARED).map(([name, file]) => [name, `./${posix.join(toFolder, file)}`] as const);
  const result = await build({
    ...COMMON,
    entryPoints: [{ in: entry.in, out: basename(entry.out) }],
    outdir: dirname(first),
    format: "esm",
    splitting: true,
    external: COMMON.external.filter((name) => !BUILT_IN.includes(name)),
    define: { "import.meta.url": "fileUrl" },
    metafile: true,
    write: false,
  });
  for (const [path, text] of link(first, result.outputFiles, result.metafile, new Map(shared))) {
    const banner = isCommand && path === first ? "#!/usr/bin/env node" : "";
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, (await transform(text, { ...COMPACT, target: COMMON.target, banner })).code);
  }
  return result;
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
      build({
        ...COMMON,
        ...COMPACT,
        entryPoints: [name],
        outfile: join(folder, file),
        format: "cjs",
        metafile: true,
        external: ["canvas"],
      }),
    ),
  ]);
  writeFileSync(join(folder, "package.json"), '{ "type": "commonjs" }\n');
  writeFileSync(join(folder, "LICENSES.md"), licencesOf(results));
  for (const name of Object.keys(bin)) chmodSync(join(folder, `${name}.js`), 0o755);

  const outdir = join(folder, "library");
  await build({ ...COMMON, ...COMPACT, entryPoints: ["src/index.ts"], outdir, format: "esm", splitting: true });
  writeFileSync(join(outdir, "package.json"), '{ "type": "module" }\n');
}
