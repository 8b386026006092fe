export { visitSites } from "./composite.ts";
export { keepSites, type Layout, type LayoutKind, renameSites, replaceSites } from "./layout.ts";
export { type ConversionOptions, rearranging, type Visit, type Visitor } from "./visitor.ts";
export { registerVisitor } from "./visitors/index.ts";
export { type SiteFileOptions, writeSiteFile } from "./write.ts";
