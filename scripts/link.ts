// Links the modules that esbuild has split a program into, as CommonJS. Parsing is much of a short run, so the first file
// holds only what every run needs, and what `import()` asks for stays in a file of its own. esbuild splits nothing but
// ECMAScript modules, and Node takes longer to load those than the split saves.
import { basename, dirname, join, posix } from "node:path";
import type { Metafile, OutputFile } from "esbuild";

/** By its file's name, the text of a module. */
type Modules = ReadonlyMap<string, string>;
/** For a library that has a bundle of its own, the path to that from the first file. */
type Libraries = ReadonlyMap<string, string>;

/** Each module becomes a function that returns its exports. They are copied, so no `let` may be exported. */
function asFunction(module: string, libraries: Libraries): string {
  const loading = (path: string): string =>
    path.startsWith("./") ? `loadPart("${basename(path)}")` : `requireLibrary("${libraries.get(path) ?? path}")`;
  const body = module
    .replace(/^import (?:(\{[^}]*\})|(?:\* as )?(\w+)) from "(.+)";$/gm, (_, names, whole, path) => {
      return `const ${whole ?? names.replaceAll(" as ", ": ")} = ${loading(path)};`;
    })
    .replace(/^import "(.+)";$/gm, (_, path) => `${loading(path)};`)
    .replace(/\bimport\("(\.\/.+?)"\)/g, (_, path) => `Promise.resolve().then(() => ${loading(path)})`)
    .replace(/^export default (.+);$/m, "return { default: $1 };")
    .replace(/^export (\{[^}]*\});$/m, (_, names) => `return ${names.replace(/([\w$]+) as ([\w$]+)/g, "$2: $1")};`);
  // The brackets tell V8 that it will run, which saves parsing it twice.
  return `(function (loadPart, requireLibrary, fileUrl) {\n${body}\n})`;
}

/** The names of the entry and of all that it imports outright. */
function neededAtStart(path: string, outputs: Metafile["outputs"], found = new Set<string>()): Set<string> {
  if (found.has(basename(path))) return found;
  found.add(basename(path));
  for (const each of outputs[path].imports) {
    if (each.kind === "import-statement" && !each.external) neededAtStart(each.path, outputs, found);
  }
  return found;
}

function firstFile(entry: string, builtIn: Modules, partsFolder: string, libraries: Libraries): string {
  return `"use strict";
    const builtIn = { ${[...builtIn].map(([name, text]) => `"${name}": ${asFunction(text, libraries)}`).join(",\n")} };
    const fileUrl = require("node:url").pathToFileURL(__filename).href;
    const loaded = new Map();
    function loadPart(name) {
      if (!loaded.has(name)) loaded.set(name, (builtIn[name] ?? require("./${partsFolder}/" + name))(loadPart, require, fileUrl));
      return loaded.get(name);
    }
    loadPart("${entry}");`;
}

/** The text of each file, by its path. `entry` is the path of the first, among `files` and in `outputs`. */
export function link(
  entry: string,
  files: readonly OutputFile[],
  { outputs }: Metafile,
  libraries: Libraries,
): Map<string, string> {
  const partsFolder = posix.join("parts", basename(entry, ".js"));
  const atStart = neededAtStart(entry, outputs);
  const builtIn = new Map<string, string>();
  const linked = new Map<string, string>();
  for (const { path, text } of files) {
    const name = basename(path);
    if (atStart.has(name)) builtIn.set(name, text);
    else
      linked.set(
        join(dirname(entry), partsFolder, name),
        `"use strict"; module.exports = ${asFunction(text, libraries)};`,
      );
  }
  return linked.set(entry, firstFile(basename(entry), builtIn, partsFolder, libraries));
}
