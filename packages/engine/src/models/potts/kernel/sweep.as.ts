// AssemblyScript: the attempts of a Monte Carlo step.
import { f64At, i32At } from "../../../../../compute/src/memory.as";
import { accepts, amplitude } from "./acceptance.as";
import { isVetoed, ringChange } from "./connectivity.as";
import { give } from "./copy.as";
import { batchInvolves, drawBatch } from "./draw.as";
import { chemotaxisChange, potentialByCentre, potentialByFaces } from "./drift.as";
import { contactChange, internalChange, surfaceChange, volumeChange } from "./energy.as";
import { hostAttempted, hostCopied, hostEnergy, hostWeigh } from "./host.as";
import {
  BATCH,
  CHANCES,
  CHEMOTAXIS,
  ELASTICITY,
  FOCAL_POINTS,
  FROZEN,
  INTERNAL_CONTACT,
  LENGTH,
  MEDIUM,
  POTENTIAL_BY_CENTRE,
  POTENTIAL_BY_FACES,
  RING,
  SOURCES,
  TARGETS,
  VOLUME,
  WALL,
} from "./layout.as";
import { lengthChange } from "./length.as";
import { elasticityChange, focalPointsChange, mayRelink, relink, setLot } from "./links.as";
import { home } from "./place.as";
import {
  batch,
  connectivity,
  hasHostTerms,
  hasSteppers,
  hasWatchers,
  owners,
  recordOf,
  terms,
  walkerCount,
  walkerOffsets,
} from "./state.as";

/** ΔE of the terms whose bits `wanted` has. */
export function termsChange(source: i32, target: i32, gainer: i32, loser: i32, wanted: i32): f64 {
  let change: f64 = 0;
  if (wanted & CHEMOTAXIS) change += chemotaxisChange(source, target, gainer, loser);
  if (wanted & POTENTIAL_BY_FACES) change += potentialByFaces(target, gainer, loser);
  if (wanted & POTENTIAL_BY_CENTRE) change += potentialByCentre(target, gainer, loser);
  if (wanted & LENGTH) change += lengthChange(target, gainer, loser);
  if (wanted & RING) change += ringChange(target, gainer, loser);
  if (wanted & INTERNAL_CONTACT) change += internalChange(target, gainer, loser);
  if (wanted & FOCAL_POINTS) change += inline.always(focalPointsChange(target, gainer, loser));
  if (wanted & ELASTICITY) change += elasticityChange(target, gainer, loser);
  return change;
}

/** Returns whether it may have changed a site of another attempt of the batch. */
export function copy(source: i32, target: i32, gainer: i32, loser: i32, checksLinks: bool): bool {
  const hasImages = give(target, gainer);
  if (checksLinks && terms & FOCAL_POINTS) relink(target, gainer, loser);
  const emptied = f64At(recordOf(loser), VOLUME) === 0 && loser !== MEDIUM;
  if (hasWatchers || emptied) hostCopied(source, target, gainer, loser);
  return hasImages || batchInvolves(target);
}

/** BoundaryWalker copies only from such sites. */
function isOnBoundary(site: i32, owner: i32): bool {
  for (let k = 0; k < walkerCount; k++) {
    const neighbour = i32At(owners, site + i32At(walkerOffsets, k));
    if (neighbour !== owner && neighbour !== WALL) return true;
  }
  return false;
}

function observedAttempt(source: i32, target: i32, gainer: i32, loser: i32, chance: u32): void {
  const change = hostWeigh(source, target, gainer, loser);
  const accepted = accepts(change, amplitude(gainer, loser), chance) && !isVetoed(source, target, gainer, loser);
  if (accepted) copy(source, target, gainer, loser, true);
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
  if (walkerCount > 0 && !isOnBoundary(home(source), gainer)) return false;
  // Its high bits decide on the copy, and its low bits on a link's partner.
  const chance = load<u32>(entry, 4 * CHANCES);
  setLot(chance);
  if (hasSteppers) {
    observedAttempt(source, target, gainer, loser, chance);
    // A stepper may have changed any site.
    return true;
  }
  // These terms come first, as their divisions and roots can finish while the processor goes on with the contacts.
  let change: f64 = terms === 0 ? 0 : termsChange(source, target, gainer, loser, terms);
  change += inline.always(
    contactChange(target, gainer, loser) + volumeChange(gainer, loser) + surfaceChange(target, gainer, loser),
  );
  if (hasHostTerms) change += hostEnergy(source, target, gainer, loser);
  if (!inline.always(accepts(change, amplitude(gainer, loser), chance))) return false;
  if (connectivity !== 0 && isVetoed(source, target, gainer, loser)) return false;
  // So that it does not find itself.
  store<i32>(entry, -1, 4 * TARGETS);
  // A term of the host may have weighed another copy since.
  return copy(source, target, gainer, loser, mayRelink !== 0 || hasHostTerms);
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
  setLot(0);
}
