export { cubePieces } from "./cube.ts";
export { printNewRows, printRows } from "./delimited.ts";
export * from "./row-writer.ts";
export * from "./sharp.ts";
export * from "./table.ts";
export * from "./text.ts";
export { claimTableOutput, TABLE_EXTENSIONS, takesOpenmdLayout, writeTable } from "./write.ts";
