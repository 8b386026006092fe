// The quick way through rows that hold only short decimal numbers, which is most of a large text dump.
import { KERNEL_TABLE_BYTES, kernelModule, PAGE_BYTES } from "@simpipe/host";

const NEWLINE = 10;
/** Text is copied to the kernel this much at a time. A number takes at least two bytes. */
const WINDOW_BYTES = 1 << 14;
/** In the kernel's memory. Its loads reach up to a vector past the text. */
const [STOP, TEXT, VALUES] = [0, 64, 128 + WINDOW_BYTES].map((offset) => KERNEL_TABLE_BYTES + offset);
const PAGES = Math.ceil((VALUES + 4 * WINDOW_BYTES) / PAGE_BYTES);

interface Reader {
  readRows(start: number, end: number, width: number, most: number, out: number, stop: number): number;
  readonly stop: Uint32Array;
  readonly text: Uint8Array;
  readonly values: Float64Array;
}

let loaded: { reader?: Reader } | undefined;

/** Undefined where `ulimit -v` leaves no room for the addresses that V8 reserves. */
function tryMemory(): WebAssembly.Memory | undefined {
  try {
    return new WebAssembly.Memory({ initial: PAGES, maximum: PAGES });
  } catch {
    return undefined;
  }
}

function loadReader(): Reader | undefined {
  const memory = tryMemory();
  if (!memory) return undefined;
  const { exports } = new WebAssembly.Instance(kernelModule("plain-rows"), { env: { memory } });
  return {
    readRows: exports.readRows as Reader["readRows"],
    stop: new Uint32Array(memory.buffer, STOP, 1),
    text: new Uint8Array(memory.buffer, TEXT, WINDOW_BYTES),
    values: new Float64Array(memory.buffer, VALUES),
  };
}

/** Reads some of the leading rows of `lines` that are `width` plain numbers, as many as `out` holds at most. */
export function readPlainRows(lines: Buffer, width: number, out: Float64Array): { rows: number; bytes: number } {
  loaded ??= { reader: loadReader() };
  const { reader } = loaded;
  if (!reader) return { rows: 0, bytes: 0 };
  const length = lines.lastIndexOf(NEWLINE, WINDOW_BYTES - 1) + 1;
  reader.text.set(lines.subarray(0, length));
  const rows = reader.readRows(TEXT, TEXT + length, width, out.length / width, VALUES, STOP);
  out.set(reader.values.subarray(0, rows * width));
  return { rows, bytes: reader.stop[0] - TEXT };
}
