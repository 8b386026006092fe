// Streams of bits, highest first, and the triples of integers that XTC stores in them.

/** Up to this many bits, a triple is exact as a number. */
const EXACT_BITS = 52;

export class BitReader {
  /** In bits. Past the end there are zeros. */
  at = 0;
  private readonly bytes: Uint8Array;

  constructor(bytes: Uint8Array) {
    this.bytes = bytes;
  }

  /** At most 8 bits. */
  few(bits: number): number {
    const { bytes, at } = this;
    const index = at >>> 3;
    this.at = at + bits;
    return (((bytes[index] << 8) | bytes[index + 1]) >> (16 - bits - (at & 7))) & ((1 << bits) - 1);
  }

  many(bits: number): number {
    let value = 0;
    for (let left = bits; left > 0; left -= 8) value = value * 2 ** Math.min(8, left) + this.few(Math.min(8, left));
    return value;
  }

  triple(bits: number, ny: number, nz: number, out: Float64Array): void {
    if (bits > EXACT_BITS) {
      this.longTriple(bits, BigInt(ny), BigInt(nz), out);
      return;
    }
    let value = 0;
    for (let left = bits, weight = 1; left > 0; left -= 8, weight *= 256) value += weight * this.few(Math.min(8, left));
    const row = Math.floor(value / nz);
    out[0] = Math.floor(row / ny);
    out[1] = row - out[0] * ny;
    out[2] = value - row * nz;
  }

  private longTriple(bits: number, ny: bigint, nz: bigint, out: Float64Array): void {
    let value = 0n;
    for (let done = 0; done < bits; done += 8) value |= BigInt(this.few(Math.min(8, bits - done))) << BigInt(done);
    out[0] = Number(value / nz / ny);
    out[1] = Number((value / nz) % ny);
    out[2] = Number(value % nz);
  }
}

export class BitWriter {
  private at = 0;
  private readonly bytes: Uint8Array;

  constructor(mostBits: number) {
    this.bytes = new Uint8Array(Math.ceil(mostBits / 8) + 1);
  }

  get written(): Uint8Array {
    return this.bytes.subarray(0, Math.ceil(this.at / 8));
  }

  /** At most 8 bits. */
  few(bits: number, value: number): void {
    const { bytes, at } = this;
    const shifted = value << (16 - bits - (at & 7));
    bytes[at >>> 3] |= shifted >> 8;
    bytes[(at >>> 3) + 1] = shifted;
    this.at = at + bits;
  }

  many(bits: number, value: number): void {
    for (let bit = bits - 1; bit >= 0; bit--) this.few(1, (value >>> bit) & 1);
  }

  triple(bits: number, ny: number, nz: number, x: number, y: number, z: number): void {
    if (bits > EXACT_BITS) {
      let long = (BigInt(x) * BigInt(ny) + BigInt(y)) * BigInt(nz) + BigInt(z);
      for (let left = bits; left > 0; left -= 8, long >>= 8n) this.few(Math.min(8, left), Number(long & 255n));
      return;
    }
    let value = (x * ny + y) * nz + z;
    for (let left = bits; left > 0; left -= 8) {
      const higher = Math.floor(value / 256);
      this.few(Math.min(8, left), value - 256 * higher);
      value = higher;
    }
  }
}
