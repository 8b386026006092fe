// Builds dist/: the bundles, the kernels and the library's types.
import { rmSync } from "node:fs";
import { buildBundles } from "./bundles.ts";
import { buildDeclarations } from "./declarations.ts";
import { buildKernels } from "./kernels.ts";

rmSync("dist", { recursive: true, force: true });
await buildBundles("dist");
await buildKernels("dist/kernels");
buildDeclarations("dist/library/types");
