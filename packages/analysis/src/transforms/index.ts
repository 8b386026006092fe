export * from "./column.ts";
export * from "./reorigin.ts";
export * from "./replicate.ts";
export * from "./subset.ts";
export * from "./transform.ts";
export * from "./unwrap.ts";
export * from "./wrap.ts";
