export { keepSites, type Layout, renameSites, replaceSites } from "./layout.ts";
export { type ConversionOptions, rearranging, type Visit, type Visitor } from "./visitor.ts";
export { registerVisitor, visitors } from "./visitors/index.ts";
export { writeSiteFile } from "./write.ts";
