export { labelWithUnit } from "./cells.ts";
export { rowWriter } from "./delimited.ts";
export { claimTableOutput, TABLE_EXTENSIONS, type TableOutput, writeTable } from "./write.ts";
