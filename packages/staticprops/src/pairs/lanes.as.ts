// AssemblyScript: dropping lanes from a SIMD vector.

/** For each mask of four lanes, the bytes of the lanes that are set, packed to the front. */
const L0 = 0x03020100;
const L1 = 0x07060504;
const L2 = 0x0b0a0908;
const L3 = 0x0f0e0d0c;
const PACKINGS = memory.data<i32>(
  [
    0,
    0,
    0,
    0,
    L0,
    0,
    0,
    0,
    L1,
    0,
    0,
    0,
    L0,
    L1,
    0,
    0,
    L2,
    0,
    0,
    0,
    L0,
    L2,
    0,
    0,
    L1,
    L2,
    0,
    0,
    L0,
    L1,
    L2,
    0,
    L3,
    0,
    0,
    0,
    L0,
    L3,
    0,
    0,
    L1,
    L3,
    0,
    0,
    L0,
    L1,
    L3,
    0,
    L2,
    L3,
    0,
    0,
    L0,
    L2,
    L3,
    0,
    L1,
    L2,
    L3,
    0,
    L0,
    L1,
    L2,
    L3,
  ],
  16,
);

/** The lanes that `mask` sets, first and in order. The others are left over. */
export function keepLanes(lanes: v128, mask: i32): v128 {
  return i8x16.swizzle(lanes, v128.load(PACKINGS + (usize(mask) << 4)));
}

/** The mask of the first `count` lanes. */
export function lanesBelow(count: i32): i32 {
  return ~(-1 << min(count, 4));
}
