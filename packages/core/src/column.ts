/** A flat array with a fixed number of values for each object, link or site. */
export type Column = Float64Array | Float32Array | Int32Array | Uint32Array | Uint16Array | Uint8Array;
