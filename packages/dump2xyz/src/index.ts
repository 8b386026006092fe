export { keepSites, renameSites, replaceSites, type SiteLayout } from "./layout.ts";
export { type ConversionOptions, rearranging, type Visit, type Visitor } from "./visitor.ts";
export { registerVisitor, visitors } from "./visitors/index.ts";
export { writeSiteFile } from "./write.ts";
