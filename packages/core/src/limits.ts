/** Bounds on input, well above real use, so that a wrong file is refused quickly. docs/limits.md lists them. */
export const LIMITS = {
  /** Bytes in a text file that is read whole, and in one line of a dump: V8's strings end just above. */
  textBytes: 500_000_000,
  /** Bytes in one line of any other text format. */
  lineBytes: 1_000_000,
  includeDepth: 32,
  /** Files that include each other twice at each level would otherwise take for ever within that depth. */
  includes: 10_000,
  /** Brackets in a selection or an expression, and elements in XML. */
  nesting: 100,
  /** Atoms, nodes or cells. */
  objects: 50_000_000,
  /** In one histogram, over all its axes. */
  bins: 20_000_000,
  /** Pixels along one side. */
  pictureSide: 16_000,
  threads: 256,
} as const;
