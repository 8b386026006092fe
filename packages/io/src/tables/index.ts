export * from "../appearance/index.ts";
export { takeRows } from "../formats/object-columns.ts";
export * from "../formats/xyz/openmd-layout.ts";
export * from "../images/index.ts";
export * from "../replay/index.ts";
export { labelWithUnit } from "./cells.ts";
export { checkWritable } from "./writable.ts";
export { checkTableOutput, TABLE_FORMATS, type TableOutput, writeTable } from "./write.ts";
