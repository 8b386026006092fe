/** Columns that extended XYZ knows by another name than a frame does. The first name is written. */
export const XYZ_NAMES: ReadonlyMap<string, readonly string[]> = new Map([
  ["position", ["pos", "positions"]],
  ["velocity", ["velo", "vel", "velocities"]],
  ["force", ["forces"]],
  ["charge", ["charge", "charges", "initial_charges"]],
  ["mass", ["masses"]],
  ["molecule", ["molecule", "mol", "mol-id"]],
]);

/** What a file is taken to be in, unless `LengthUnit` or `TimeUnit` says otherwise. */
export const XYZ_UNITS = { length: "Å", time: "fs" } as const;
