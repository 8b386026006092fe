// Writes the library's type declarations, with the private workspaces' names turned into paths.
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";

export function buildDeclarations(folder) {
  const tsc = "node_modules/typescript/bin/tsc";
  execFileSync(process.execPath, [tsc, "-p", "src", "--outDir", folder], { stdio: "inherit" });
  for (const file of readdirSync(folder, { recursive: true }).filter((name) => name.endsWith(".d.ts"))) {
    const toWorkspace = (_, name) => {
      const path = relative(dirname(file), join("packages", name, "src", "index.js"));
      return `"./${path.replaceAll(sep, "/")}"`;
    };
    const text = readFileSync(join(folder, file), "utf8");
    writeFileSync(
      join(folder, file),
      text.replace(/"@simpipe\/(\w+)"/g, toWorkspace).replace(/("\.[^"]*)\.ts"/g, '$1.js"'),
    );
  }
}
