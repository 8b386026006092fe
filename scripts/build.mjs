// Builds dist/: the bundles, the kernels and the library's types.
import { rmSync } from "node:fs";
import { buildBundles } from "./bundles.mjs";
import { buildDeclarations } from "./declarations.mjs";
import { buildKernels } from "./kernels.mjs";

rmSync("dist", { recursive: true, force: true });
await buildBundles("dist");
await buildKernels("dist/kernels");
buildDeclarations("dist/library/types");
