// AssemblyScript: a stream of bits, highest first. XTC cuts a number into bytes from its lowest on, and stores what is
// left of it in fewer than eight bits. So a little-endian load has the bytes in order, and only each byte's bits need
// shifting. `at` counts bits from the start of the memory. Loads and stores reach eight bytes past it.

/** One load serves for this many bits, wherever in a byte they start. */
export const MOST_BITS: u32 = 56;
const EACH_BYTE: u64 = u64.MAX_VALUE / 0xff;

function lowBits(count: u32): u64 {
  return (u64(1) << u64(count)) - 1;
}

/** The bits of every byte that lie from `offset` on. */
function fromOffset(offset: u64): u64 {
  return EACH_BYTE * (0xff >> offset);
}

export function readNumber(at: u64, bits: u32): u64 {
  const loaded = load<u64>(usize(at >> 3));
  const offset = at & 7;
  const own = loaded & inline.always(fromOffset(offset));
  const bytes = (own << offset) | ((loaded ^ own) >> (16 - offset));
  const whole = lowBits(bits & ~7);
  return (bytes & whole) | ((bytes >> u64(8 - (bits & 7))) & (lowBits(bits) ^ whole));
}

/** At most eight bits. */
export function readShort(at: u64, bits: u32): u32 {
  const place = usize(at >> 3);
  const pair = (u32(load<u8>(place)) << 8) | u32(load<u8>(place, 1));
  return (pair >> (16 - bits - u32(at & 7))) & ((1 << bits) - 1);
}

/** At most 32 bits, highest byte first. */
export function readPlain(at: u64, bits: u32): u32 {
  return u32(((bswap<u64>(load<u64>(usize(at >> 3))) << (at & 7)) >> 32) >> u64(32 - bits));
}

/** Clears what follows, which the next write relies on. */
export function writeNumber(at: u64, bits: u32, value: u64): void {
  const whole = bits & ~7;
  const bytes = (value & lowBits(whole)) | ((value & ~lowBits(whole)) << u64(8 - (bits & 7)));
  const offset = at & 7;
  const own = inline.always(fromOffset(offset));
  const place = usize(at >> 3);
  store<u64>(place, u64(load<u8>(place)) | ((bytes >> offset) & own) | ((bytes << (16 - offset)) & ~own));
}

export function writePlain(at: u64, bits: u32, value: u32): void {
  const place = usize(at >> 3);
  store<u64>(place, u64(load<u8>(place)) | bswap<u64>(u64(value) << (64 - u64(bits) - (at & 7))));
}
