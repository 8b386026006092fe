import { normalizeQuaternion, type Quaternion } from "./quaternion.ts";
import type { Vec3 } from "./vector.ts";

/** The 32-bit finaliser of MurmurHash3: a bijection that scatters neighbouring integers. */
function scatter(value: number): number {
  let h = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  h = Math.imul(h ^ (h >>> 13), 0xc2b2ae35);
  return h ^ (h >>> 16);
}

/** Blackman and Vigna's xoshiro128**. Its whole state is four integers, which ride in a frame. */
export class Random {
  private readonly words = new Int32Array(4);

  /** Different `stream`s of one seed are independent, such as one per molecule. */
  constructor(seed: number, stream = 0) {
    this.reseed(seed, stream);
  }

  reseed(seed: number, stream = 0): void {
    const high = scatter(Math.floor(seed / 2 ** 32) + 0x632be5ab);
    for (let i = 0; i < 4; i++) {
      const salt = Math.imul(i + 1, 0x9e3779b9);
      this.words[i] = scatter(scatter(scatter((seed | 0) + salt) ^ high) + scatter(stream ^ salt));
    }
  }

  get state(): number[] {
    return [...this.words];
  }

  set state(words: readonly number[]) {
    this.words.set(words);
  }

  uint32(): number {
    const s = this.words;
    const product = Math.imul(s[1], 5);
    const result = Math.imul((product << 7) | (product >>> 25), 9);
    const shifted = s[1] << 9;
    s[2] ^= s[0];
    s[3] ^= s[1];
    s[1] ^= s[2];
    s[0] ^= s[3];
    s[2] ^= shifted;
    s[3] = (s[3] << 11) | (s[3] >>> 21);
    return result >>> 0;
  }

  /** In (0, 1), so that its logarithm is finite. */
  uniform(): number {
    return (this.uint32() + 0.5) / 2 ** 32;
  }

  /** A whole number in [0, count). */
  below(count: number): number {
    return Math.floor(this.uniform() * count);
  }

  /** Mean 0 and variance 1, by Box and Muller. No spare value is kept, so `state` is complete. */
  gaussian(): number {
    return Math.sqrt(-2 * Math.log(this.uniform())) * Math.cos(2 * Math.PI * this.uniform());
  }

  /** Uniform on the unit sphere. */
  direction(): Vec3 {
    const z = 2 * this.uniform() - 1;
    const azimuth = 2 * Math.PI * this.uniform();
    const radius = Math.sqrt(1 - z * z);
    return [radius * Math.cos(azimuth), radius * Math.sin(azimuth), z];
  }

  /** Uniform over all rotations. */
  orientation(): Quaternion {
    return normalizeQuaternion([this.gaussian(), this.gaussian(), this.gaussian(), this.gaussian()]);
  }
}
