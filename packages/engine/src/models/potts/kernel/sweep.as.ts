// AssemblyScript: the attempts of a Monte Carlo step.
import { f64At, i32At, setI32 } from "../../../../../compute/src/memory.as";
import { accepts, amplitude } from "./acceptance.as";
import { give } from "./copy.as";
import { contactChange, surfaceChange, volumeChange } from "./energy.as";
import { hostCopied, hostEnergy } from "./host.as";
import { BATCH, FROZEN, MEDIUM, VOLUME } from "./layout.as";
import {
  batch,
  copyCount,
  copyOffsets,
  hasHostTerms,
  hasWatchers,
  owners,
  recordOf,
  rowCount,
  rowStarts,
  shape,
} from "./state.as";

function joined(high: u32, low: u32): u64 {
  return (u64(high) << 32) | u64(low);
}

/** Steele, Lea and Flood's SplitMix64: the numbers are scrambled multiples of this. */
function goldenGamma(): u64 {
  return joined(0x9e3779b9, 0x7f4a7c15);
}

function scrambled(counter: u64): u64 {
  let bits = (counter ^ (counter >> 30)) * joined(0xbf58476d, 0x1ce4e5b9);
  bits = (bits ^ (bits >> 27)) * joined(0x94d049bb, 0x133111eb);
  return bits ^ (bits >> 31);
}

/**
 * Fills `batch` with pairs of a target and a source. One random number gives the row, the place in it and the direction.
 * Drawing the target and then a neighbour gives each ordered pair the same chance as drawing the source first.
 * Each target is also read here, where the reads overlap, so that it is in the cache when its turn comes.
 */
function draw(count: i32, start: u64): void {
  const rows = u64(rowCount);
  const width = u64(i32At(shape, 0));
  const directions = u64(copyCount);
  let counter = start;
  let touched = 0;
  for (let pair = batch, end = pair + usize(8 * count); pair < end; pair += 8) {
    counter += goldenGamma();
    const bits = inline.always(scrambled(counter));
    const along = u64(u32(bits)) * width;
    const target = i32At(rowStarts, i32(((bits >> 32) * rows) >> 32)) + i32(along >> 32);
    store<i32>(pair, target);
    store<i32>(pair, target + i32At(copyOffsets, i32((u64(u32(along)) * directions) >> 32)), 4);
    touched |= i32At(owners, target);
  }
  setI32(batch, 2 * BATCH, touched);
}

function attempt(source: i32, target: i32, gainer: i32, loser: i32, random: u32): void {
  if (f64At(recordOf(gainer), FROZEN) + f64At(recordOf(loser), FROZEN) > 0) return;
  let change = inline.always(
    contactChange(target, gainer, loser) + volumeChange(gainer, loser) + surfaceChange(target, gainer, loser),
  );
  if (hasHostTerms) change += hostEnergy(source, target, gainer, loser);
  if (!inline.always(accepts(change, amplitude(gainer, loser), random))) return;
  give(target, gainer);
  const emptied = f64At(recordOf(loser), VOLUME) === 0 && loser !== MEDIUM;
  if (hasWatchers || emptied) hostCopied(source, target, gainer, loser);
}

/** An attempt between two sites of one owner costs its draw and two reads. */
export function sweep(attempts: f64, seedHigh: u32, seedLow: u32): void {
  let drawCounter = joined(seedHigh, seedLow);
  let acceptCounter = scrambled(drawCounter);
  for (let left = i64(attempts); left > 0; left -= BATCH) {
    const count = i32(min<i64>(left, BATCH));
    draw(count, drawCounter);
    drawCounter += u64(count) * goldenGamma();
    for (let pair = batch, end = pair + usize(8 * count); pair < end; pair += 8) {
      const target = load<i32>(pair);
      const source = load<i32>(pair, 4);
      const gainer = i32At(owners, source);
      const loser = i32At(owners, target);
      if (gainer === loser) continue;
      acceptCounter += goldenGamma();
      attempt(source, target, gainer, loser, u32(inline.always(scrambled(acceptCounter)) >> 32));
    }
  }
}
