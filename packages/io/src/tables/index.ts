export { labelWithUnit } from "./cells.ts";
export { checkWritable } from "./writable.ts";
export { checkTableOutput, TABLE_FORMATS, type TableOutput, writeTable } from "./write.ts";
