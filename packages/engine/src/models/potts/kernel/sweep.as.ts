// AssemblyScript: the attempts of a Monte Carlo step.
import { f64At, i32At } from "../../../../../compute/src/memory.as";
import { accepts, amplitude } from "./acceptance.as";
import { give } from "./copy.as";
import { batchInvolves, drawBatch } from "./draw.as";
import { contactChange, surfaceChange, volumeChange } from "./energy.as";
import { hostAttempted, hostCopied, hostEnergy, hostWeigh } from "./host.as";
import { BATCH, CHANCES, FROZEN, MEDIUM, SOURCES, TARGETS, VOLUME } from "./layout.as";
import { batch, hasHostTerms, hasSteppers, hasWatchers, owners, recordOf } from "./state.as";

/** Returns whether it may have changed a site of another attempt of the batch. */
function copy(source: i32, target: i32, gainer: i32, loser: i32): bool {
  const hasImages = give(target, gainer);
  const emptied = f64At(recordOf(loser), VOLUME) === 0 && loser !== MEDIUM;
  if (hasWatchers || emptied) hostCopied(source, target, gainer, loser);
  return hasImages || batchInvolves(target);
}

function observedAttempt(source: i32, target: i32, gainer: i32, loser: i32, chance: u32): void {
  const accepted = accepts(hostWeigh(source, target, gainer, loser), amplitude(gainer, loser), chance);
  if (accepted) copy(source, target, gainer, loser);
  hostAttempted(accepted);
}

/** Returns whether the attempts after it must all be looked at again. */
function attempt(index: i32): bool {
  const entry = batch + usize(4 * index);
  const source = load<i32>(entry, 4 * SOURCES);
  const target = load<i32>(entry, 4 * TARGETS);
  const gainer = i32At(owners, source);
  const loser = i32At(owners, target);
  if (gainer === loser || f64At(recordOf(gainer), FROZEN) + f64At(recordOf(loser), FROZEN) > 0) return false;
  if (hasSteppers) {
    observedAttempt(source, target, gainer, loser, load<u32>(entry, 4 * CHANCES));
    // A stepper may have changed any site.
    return true;
  }
  let change = inline.always(
    contactChange(target, gainer, loser) + volumeChange(gainer, loser) + surfaceChange(target, gainer, loser),
  );
  if (hasHostTerms) change += hostEnergy(source, target, gainer, loser);
  if (!inline.always(accepts(change, amplitude(gainer, loser), load<u32>(entry, 4 * CHANCES)))) return false;
  // So that it does not find itself.
  store<i32>(entry, -1, 4 * TARGETS);
  return copy(source, target, gainer, loser);
}

/**
 * Every attempt is drawn and takes its turn, but one between two sites of the same owner is passed over,
 * unless a copy earlier in its batch may have changed that.
 */
export function sweep(attempts: f64): void {
  for (let left = i64(attempts); left > 0; left -= BATCH) {
    const wanted = u64(-1) >> u64(BATCH - min<i64>(left, BATCH));
    for (let pending = drawBatch() & wanted; pending !== 0; ) {
      const index = ctz(pending);
      pending &= pending - 1;
      if (attempt(i32(index))) pending = wanted & (u64(-2) << index);
    }
  }
}
