// Writes the library's type declarations, with the private workspaces' names turned into paths.
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";

export function buildDeclarations(folder: string): void {
  const tsc = "node_modules/typescript/bin/tsc";
  execFileSync(process.execPath, [tsc, "-p", "src", "--outDir", folder], { stdio: "inherit" });
  const files = readdirSync(folder, { recursive: true, encoding: "utf8" });
  for (const file of files.filter((name) => name.endsWith(".d.ts"))) {
    const toWorkspace = (_: string, name: string): string => {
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
