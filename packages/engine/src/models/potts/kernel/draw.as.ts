// AssemblyScript: drawing a batch of attempts, four at a time.
import { i32At } from "../../../../../compute/src/memory.as";
import { BATCH, GENERATORS, SIZE, SOURCES, STRIDE, TARGETS } from "./layout.as";
import { batch, copyCount, copyOffsets, hexagonal, owners, rowCount, rowStarts, shape } from "./state.as";

/** Fills the three lists with random words, from four of Blackman and Vigna's xoshiro128+ side by side. */
function fillRandom(): void {
  const state = batch + 4 * GENERATORS;
  let a = v128.load(state);
  let b = v128.load(state, 16);
  let c = v128.load(state, 32);
  let d = v128.load(state, 48);
  for (let at = batch; at !== state; at += 16) {
    v128.store(at, i32x4.add(a, d));
    const shifted = i32x4.shl(b, 9);
    c = v128.xor(c, a);
    d = v128.xor(d, b);
    b = v128.xor(b, c);
    a = v128.xor(a, d);
    c = v128.xor(c, shifted);
    d = v128.or(i32x4.shl(d, 11), i32x4.shr_u(d, 21));
  }
  v128.store(state, a);
  v128.store(state, b, 16);
  v128.store(state, c, 32);
  v128.store(state, d, 48);
}

/** ⌊word·count / 2³²⌋ in each lane: a whole number below `count`. */
function below(words: v128, count: v128): v128 {
  return i32x4.shuffle(i64x2.extmul_low_i32x4_u(words, count), i64x2.extmul_high_i32x4_u(words, count), 1, 3, 5, 7);
}

/** One word picks the target's row. The other picks its place in the row, and what is left of it the direction. */
function chooseTargets(): void {
  const origin = i32x4.splat(i32At(rowStarts, 0));
  const width = i32x4.splat(i32At(shape, SIZE));
  const layers = i32x4.splat(i32At(shape, SIZE + 2));
  const rows = i32x4.splat(rowCount);
  const directions = i32x4.splat(copyCount);
  const rowStride = i32x4.splat(i32At(shape, STRIDE + 1));
  const layerGap = i32x4.splat(i32At(shape, STRIDE + 2) - i32At(shape, SIZE + 1) * i32At(shape, STRIDE + 1));
  for (let at = batch, end = at + 4 * BATCH; at !== end; at += 16) {
    const across = v128.load(at, 4 * TARGETS);
    const along = v128.load(at, 4 * SOURCES);
    const rowStart = i32x4.add(i32x4.mul(below(across, rows), rowStride), i32x4.mul(below(across, layers), layerGap));
    v128.store(at, i32x4.add(i32x4.add(origin, rowStart), below(along, width)), 4 * TARGETS);
    v128.store(at, below(i32x4.mul(along, width), directions), 4 * SOURCES);
  }
}

/** The same, where rows are not evenly spaced in memory. */
function chooseHexagonalTargets(): void {
  const width = u64(i32At(shape, SIZE));
  for (let at = batch, end = at + 4 * BATCH; at !== end; at += 4) {
    const row = i32((u64(load<u32>(at, 4 * TARGETS)) * u64(rowCount)) >> 32);
    const along = u64(load<u32>(at, 4 * SOURCES)) * width;
    store<i32>(at, i32At(rowStarts, row) + i32(along >> 32), 4 * TARGETS);
    store<i32>(at, i32((u64(u32(along)) * u64(copyCount)) >> 32), 4 * SOURCES);
  }
}

/** Turns directions into sources. There is no branch to mispredict, and the reads of a large lattice overlap. */
function chooseSources(): u64 {
  const lattice = owners;
  const offsets = copyOffsets;
  let unequal: u64 = 0;
  for (let first = batch, at = first + 4 * BATCH; at !== first; ) {
    at -= 4;
    const target = load<i32>(at, 4 * TARGETS);
    const source = target + i32At(offsets, load<i32>(at, 4 * SOURCES));
    store<i32>(at, source, 4 * SOURCES);
    unequal = (unequal << 1) | u64(i32At(lattice, source) !== i32At(lattice, target));
  }
  return unequal;
}

/**
 * Returns a bit for each attempt whose two sites now have different owners.
 * Drawing the target and then a neighbour gives each ordered pair the same chance as drawing the source first.
 */
export function drawBatch(): u64 {
  fillRandom();
  if (hexagonal) chooseHexagonalTargets();
  else inline.always(chooseTargets());
  return chooseSources();
}

export function batchInvolves(site: i32): bool {
  const wanted = i32x4.splat(site);
  let found = i32x4.splat(0);
  for (let at = batch, end = at + 4 * BATCH; at !== end; at += 16) {
    const asTarget = i32x4.eq(v128.load(at, 4 * TARGETS), wanted);
    found = v128.or(found, v128.or(asTarget, i32x4.eq(v128.load(at, 4 * SOURCES), wanted)));
  }
  return v128.any_true(found);
}
