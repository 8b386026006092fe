import { RunError } from "@simpipe/core";
import { addressSpaceLeft, KERNEL_TABLE_BYTES, PAGE_BYTES } from "@simpipe/host";

const MAXIMUM_PAGES = 65536;
/** A cache line, so that two threads' arrays never share one. */
const ALIGNMENT = 64;

export type HeapArray = Float64Array | Float32Array | Int32Array | Uint32Array | Uint16Array | Uint8Array;

interface Gap {
  start: number;
  end: number;
}

/** A SIMD load may reach past an array's end, so each has a spare line. */
function footprint(bytes: number): number {
  return Math.ceil(bytes / ALIGNMENT + 1) * ALIGNMENT;
}

/**
 * Zeroed typed arrays in shared WebAssembly memory. A kernel takes an array's `byteOffset` as its pointer.
 * Shared memory grows in place, so arrays stay valid.
 */
export class Heap {
  /** Shared memory reserves its maximum at once. */
  private readonly maximumPages = Math.min(MAXIMUM_PAGES, Math.floor((0.5 * addressSpaceLeft()) / PAGE_BYTES));
  readonly memory = new WebAssembly.Memory({
    initial: KERNEL_TABLE_BYTES / PAGE_BYTES,
    maximum: this.maximumPages,
    shared: true,
  });
  private top = KERNEL_TABLE_BYTES;
  private readonly gaps: Gap[] = [];

  f64(length: number): Float64Array {
    const start = this.claim(8 * length);
    return new Float64Array(this.memory.buffer, start, length);
  }

  f32(length: number): Float32Array {
    const start = this.claim(4 * length);
    return new Float32Array(this.memory.buffer, start, length);
  }

  i32(length: number): Int32Array {
    const start = this.claim(4 * length);
    return new Int32Array(this.memory.buffer, start, length);
  }

  u8(length: number): Uint8Array {
    const start = this.claim(length);
    return new Uint8Array(this.memory.buffer, start, length);
  }

  copyF64(values: ArrayLike<number>): Float64Array {
    const array = this.f64(values.length);
    array.set(values);
    return array;
  }

  copyI32(values: ArrayLike<number>): Int32Array {
    const array = this.i32(values.length);
    array.set(values);
    return array;
  }

  /** `array` itself if it holds `length` values; otherwise a copy with room to spare, and `array` is released. */
  grown<T extends HeapArray>(array: T, length: number): T {
    if (array.length >= length) return array;
    const larger = this.like(array, Math.ceil(1.25 * length));
    larger.set(array);
    this.release(array);
    return larger;
  }

  /** Releases `array`, and gives a fresh one of its kind. */
  replaced<T extends HeapArray>(array: T, length: number): T {
    this.release(array);
    return this.like(array, length);
  }

  /** Gives back a whole array that this heap handed out. */
  release(array: HeapArray): void {
    const freed = { start: array.byteOffset, end: array.byteOffset + footprint(array.byteLength) };
    for (const gap of this.gaps.filter(({ start, end }) => end === freed.start || start === freed.end)) {
      this.gaps.splice(this.gaps.indexOf(gap), 1);
      Object.assign(freed, { start: Math.min(freed.start, gap.start), end: Math.max(freed.end, gap.end) });
    }
    this.gaps.push(freed);
  }

  private like<T extends HeapArray>(array: T, length: number): T {
    const start = this.claim(length * array.BYTES_PER_ELEMENT);
    const Kind = array.constructor as new (buffer: ArrayBufferLike, start: number, length: number) => T;
    return new Kind(this.memory.buffer, start, length);
  }

  private claim(bytes: number): number {
    const size = footprint(bytes);
    const gap = this.gaps.find(({ start, end }) => end - start >= size || end === this.top);
    const start = gap?.start ?? this.top;
    this.reserve(start + size);
    if (gap) {
      // Fresh pages are zero already, and cost nothing until they are touched.
      new Uint8Array(this.memory.buffer, start, Math.min(size, gap.end - start)).fill(0);
      gap.start += size;
      if (gap.start >= gap.end) this.gaps.splice(this.gaps.indexOf(gap), 1);
    }
    this.top = Math.max(this.top, start + size);
    return start;
  }

  private reserve(end: number): void {
    const pages = this.memory.buffer.byteLength / PAGE_BYTES;
    const needed = Math.ceil(end / PAGE_BYTES);
    if (!(needed < this.maximumPages)) {
      const bound = this.maximumPages < MAXIMUM_PAGES ? "ulimit -v leaves" : "WebAssembly's 4 GB";
      throw new RunError(
        `the work needs more memory than ${bound}`,
        "Use a smaller system or cutoff, or more MPI ranks.",
      );
    }
    if (needed > pages) this.memory.grow(Math.min(this.maximumPages - 1, Math.max(needed, 2 * pages)) - pages);
  }
}
