// Compiles each AssemblyScript entry, packages/*/src/**/NAME.kernel.as.ts, to dist/kernels/NAME.wasm.
import { createHash } from "node:crypto";
import { copyFileSync, existsSync, mkdirSync, readdirSync, readFileSync } from "node:fs";
import { basename, dirname, join, sep } from "node:path";

const ENTRY_SUFFIX = ".kernel.as.ts";
const CACHE = "node_modules/.cache/simpipe-kernels";
/** Modules share one memory, so each keeps its constant tables in a slot of its own, below the heap (KERNEL_TABLE_BYTES). */
const SLOT_BYTES = 32768;
const SLOTS = 32;
const SHARED_MEMORY = "--sharedMemory";
const FLAGS = [
  ...["-O3", "--noAssert", "--runtime", "stub", "--use", "abort=", "--enable", "simd,threads", "--debug"],
  ...["--importMemory", SHARED_MEMORY, "--noExportMemory", "--initialMemory", "16", "--maximumMemory", "65536"],
];

function sourcesOf(file: string): string[] {
  const text = readFileSync(file, "utf8");
  const imported = [...text.matchAll(/from "(\.[^"]+)"/g)].map(([, path]) => join(dirname(file), `${path}.ts`));
  return [text, ...imported.flatMap(sourcesOf)];
}

async function compile(entry: string, flags: string[], output: string): Promise<void> {
  const { default: asc } = await import("assemblyscript/asc");
  const { error, stderr } = await asc.main([entry, "--outFile", output, ...flags]);
  if (error) throw new Error(`${entry}\n${stderr}`);
}

export async function buildKernels(folder: string): Promise<void> {
  const entries = readdirSync("packages", { recursive: true, encoding: "utf8" })
    .filter((file) => file.endsWith(ENTRY_SUFFIX))
    .sort();
  if (entries.length >= SLOTS) throw new Error(`there is room for ${SLOTS - 1} kernel modules`);
  mkdirSync(CACHE, { recursive: true });
  mkdirSync(folder, { recursive: true });
  for (const [slot, file] of entries.entries()) {
    const entry = join("packages", file);
    // Those of io serve one thread, and V8 copies to and from shared memory several times more slowly.
    const own = file.startsWith(`io${sep}`) ? FLAGS.filter((flag) => flag !== SHARED_MEMORY) : FLAGS;
    const flags = [...own, "--memoryBase", `${(slot + 1) * SLOT_BYTES}`];
    const hash = createHash("sha256")
      .update([...flags, ...sourcesOf(entry)].join("\n"))
      .digest("hex");
    const cached = join(CACHE, `${hash}.wasm`);
    if (!existsSync(cached)) await compile(entry, flags, cached);
    copyFileSync(cached, join(folder, `${basename(file, ENTRY_SUFFIX)}.wasm`));
  }
}
