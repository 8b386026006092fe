import { readdirSync } from "node:fs";
import { join } from "node:path";
import type { Family } from "./launcher.ts";

const FILE_NAMES: Readonly<Record<Family, readonly string[]>> = {
  "Open MPI": ["libmpi.so.40", "libmpi.40.dylib"],
  MPICH: ["libmpi.so.12", "libmpich.so.12", "libmpi_cray.so.12", "libmpi.12.dylib"],
};

/** Cray names its library after the compiler, as in libmpi_gnu_123.so.12. libmpi_gtl_… is only for GPUs. */
const CRAY_LIBRARY = /^libmpi_(?!gtl)\w+\.so\.12$/;

/** The module cray-mpich names its folder, and leaves it off the loader's path. */
function crayLibraries(env: NodeJS.ProcessEnv): string[] {
  const folders = [env.CRAY_MPICH_DIR, env.MPICH_DIR].flatMap((prefix) => (prefix ? [join(prefix, "lib")] : []));
  return [...new Set([...folders, ...(env.CRAY_LD_LIBRARY_PATH?.split(":") ?? [])])].flatMap((folder) => {
    try {
      return readdirSync(folder).flatMap((name) => (CRAY_LIBRARY.test(name) ? [join(folder, name)] : []));
    } catch {
      return [];
    }
  });
}

/** The files to try, the likeliest first. */
export function libraryFiles(families: readonly Family[], env = process.env): string[] {
  return families.flatMap((family) => [...(family === "MPICH" ? crayLibraries(env) : []), ...FILE_NAMES[family]]);
}
