export { labelWithUnit } from "./cells.ts";
export { checkWritable } from "./writable.ts";
export { checkTableOutput, TABLE_EXTENSIONS, type TableOutput, writeTable } from "./write.ts";
