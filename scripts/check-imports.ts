// `npm run check-imports [-- PACKAGES_FOLDER]`: checks what each package imports. Biome refuses import circles.
import { readdirSync, readFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { posix, sep } from "node:path";
import { transformSync } from "esbuild";

const SHARED = ["core", "host", "io", "compute", "tables", "cli", "analysis"];
const COMMANDS = ["engine", "staticprops", "dynamicprops", "sequentialprops", "dump2xyz", "dump2png", "hydro"];
const MAY_IMPORT: Record<string, string[]> = {
  core: [],
  host: ["core"],
  io: ["core", "host"],
  compute: ["core", "host"],
  tables: ["core", "host", "io"],
  cli: ["core", "host", "io"],
  analysis: ["core", "host", "io", "compute", "tables", "cli"],
  ...Object.fromEntries(COMMANDS.map((command) => [command, SHARED])),
};

const NODE_GLOBALS = ["process", "Buffer"];

// Paths are relative to the folder of packages.
const MD = "engine/src/models/md/";
/** Each has a folder in MD, and one among the formats. */
const FRONT_ENDS = { openmd: "OpenMD", gromacs: "GROMACS" };
const FRONT_END_LIST = "engine/src/models/md/index.ts";

/** `import … from "…"` and `export … from "…"`. */
const STATIC_IMPORT = /^(?:import|export)\s+(?<clause>[\w$\s,*{}]+?)\s+from\s+"(?<specifier>[^"]+)"/gm;
/** `import "…"` and `import("…")`. */
const WHOLE_IMPORT = /(?:^import\s+|\bimport\(\s*)"(?<specifier>[^"]+)"/gm;
const EXPORTED_DECLARATION =
  /^export\s+(?:(?:declare|abstract|async)\s+)*(?:function\*?|class|interface|type|const|let)\s+([\w$]+)/gm;
const EXPORTED_LIST = /^export\s+(?:type\s+)?\{([^}]*)\}/gm;
const EXPORTED_NAMESPACE = /^export\s+(?:type\s+)?\*\s+as\s+([\w$]+)/gm;
const EXPORTED_MODULE = /^export\s+(?:type\s+)?\*\s+from\s+"([^"]+)"/gm;

interface FrontEnd {
  folder: string;
  program: string;
  formatNames: Set<string>;
}

interface Import {
  specifier: string;
  /** The file, if it is one of the packages'. */
  path?: string;
  /** As the imported module calls them. Undefined when the whole module is taken. */
  names?: string[];
}

const [packagesFolder = "packages"] = process.argv.slice(2);

function packageOf(path: string): string {
  return path.split("/")[0];
}

/** A file's text, without the comments that have lines of their own. */
function codeOf(file: string): string {
  const text = readFileSync(posix.join(packagesFolder, file), "utf8");
  return text.replace(/^\s*\/\*[\s\S]*?\*\//gm, "").replace(/^\s*\/\/.*/gm, "");
}

function resolveImport(file: string, specifier: string): string | undefined {
  if (specifier.startsWith("@simpipe/")) return `${specifier.split("/")[1]}/src/index.ts`;
  if (specifier.startsWith(".")) return posix.join(posix.dirname(file), specifier);
  return undefined;
}

/** Reads a list such as `a, type B, c as d`. */
function parseNameList(list: string): { original: string; alias: string }[] {
  const items = list.split(",").map((item) => item.trim().replace(/^type\s+/, ""));
  return items
    .filter((item) => item !== "")
    .map((item) => {
      const [original, alias = original] = item.split(/\s+as\s+/);
      return { original, alias };
    });
}

function importsOf(file: string): Import[] {
  const code = codeOf(file);
  return [...code.matchAll(STATIC_IMPORT), ...code.matchAll(WHOLE_IMPORT)].map(({ groups = {} }) => {
    const { clause = "", specifier } = groups;
    const list = /\{([^}]*)\}/.exec(clause);
    const names = list ? parseNameList(list[1]).map(({ original }) => original) : undefined;
    return { specifier, path: resolveImport(file, specifier), names };
  });
}

/** Follows `export *`. */
function exportsOf(file: string): string[] {
  const code = codeOf(file);
  const captures = (pattern: RegExp): string[] => [...code.matchAll(pattern)].map(([, capture]) => capture);
  const listed = captures(EXPORTED_LIST).flatMap(parseNameList);
  const modules = captures(EXPORTED_MODULE).flatMap((specifier) => resolveImport(file, specifier) ?? []);
  return [
    ...captures(EXPORTED_DECLARATION),
    ...captures(EXPORTED_NAMESPACE),
    ...listed.map(({ alias }) => alias),
    ...modules.flatMap(exportsOf),
  ];
}

/** esbuild replaces a name only where it is the global: not in comments or strings, nor a property or a local. */
function usesGlobal(file: string, name: string): boolean {
  const marker = "USE_OF_A_NODE_GLOBAL";
  const define = { [name]: marker, [`globalThis.${name}`]: marker };
  return transformSync(codeOf(file), { loader: "ts", define }).code.includes(marker);
}

/** Packages import only the layers below them, and no command imports another. */
function layerFaults(file: string): string[] {
  const owner = packageOf(file);
  if (!(owner in MAY_IMPORT)) return [`${owner} has no entry in scripts/check-imports.ts`];
  return importsOf(file)
    .flatMap(({ path }) => (path === undefined ? [] : packageOf(path)))
    .filter((target) => target !== owner && !MAY_IMPORT[owner].includes(target))
    .map((target) => `${owner} may not import ${target}`);
}

/** core runs wherever JavaScript does. */
function nodeFaults(file: string): string[] {
  const specifiers = importsOf(file).map(({ specifier }) => specifier);
  const modules = specifiers.filter((specifier) => specifier.startsWith("node:") || isBuiltin(specifier));
  const globals = NODE_GLOBALS.filter((name) => usesGlobal(file, name));
  return [...modules, ...globals].map((name) => `core may not use Node's ${name}`);
}

/** Molecular dynamics knows a program's files only through its front end. */
function formatFaults(file: string, { folder, program, formatNames }: FrontEnd): string[] {
  const faults: string[] = [];
  for (const { specifier, path, names } of importsOf(file)) {
    if (path === undefined) continue;
    if (path.startsWith(`${MD}${folder}/`) && file !== FRONT_END_LIST) {
      faults.push(`only md/index.ts may import the ${program} front end (${specifier})`);
    }
    if (packageOf(path) !== "io") continue;
    if (names === undefined) {
      faults.push(`only md/${folder}/ may import all of ${specifier}, which has the ${program} format's names`);
      continue;
    }
    for (const name of names) {
      if (formatNames.has(name)) faults.push(`only md/${folder}/ may import ${name}, of the ${program} format`);
    }
  }
  return faults;
}

const sources = readdirSync(packagesFolder, { recursive: true, encoding: "utf8" })
  .map((file) => file.replaceAll(sep, "/"))
  .filter((file) => /^[^/]+\/src\/.*\.ts$/.test(file) && !file.endsWith(".test.ts"))
  .sort();
const frontEnds = Object.entries(FRONT_ENDS).flatMap(([folder, program]): FrontEnd[] => {
  const format = `io/src/formats/${folder}/index.ts`;
  return sources.includes(format) ? [{ folder, program, formatNames: new Set(exportsOf(format)) }] : [];
});

function faultsOf(file: string): string[] {
  const faults = layerFaults(file);
  if (file.includes("/testing/")) return faults;
  if (packageOf(file) === "core") faults.push(...nodeFaults(file));
  const foreign = file.startsWith(MD) ? frontEnds.filter(({ folder }) => !file.startsWith(`${MD}${folder}/`)) : [];
  faults.push(...foreign.flatMap((frontEnd) => formatFaults(file, frontEnd)));
  return faults;
}

const report = sources.flatMap((file) => faultsOf(file).map((fault) => `${packagesFolder}/${file}: ${fault}`));
console.log(report.length ? report.join("\n") : "The imports follow the rules.");
process.exitCode = report.length ? 1 : 0;
