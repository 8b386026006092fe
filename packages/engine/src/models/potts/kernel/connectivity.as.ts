// AssemblyScript: whether a copy may cut a cell in two.
import { f64At, i32At, setI32 } from "../../../../../compute/src/memory.as";
import { BY_NEIGHBOURS, BY_SEARCH_ALWAYS, MEDIUM, VOLUME } from "./layout.as";
import { home } from "./place.as";
import {
  aroundAdjacency,
  aroundCount,
  aroundOffsets,
  circle,
  connectivity,
  connectivityValue,
  faceCount,
  owners,
  recordOf,
  searchMarks,
  searchQueue,
  valuesOf,
} from "./state.as";

/** CompuCell3D reads the XML's Penalty, and then uses this. */
const PENALTY = 64;

/** A bit for each of `count` offsets that leads to a site of `slot`. */
function sitesOf(slot: i32, target: i32, offsets: usize, count: i32): i32 {
  let own = 0;
  for (let k = 0; k < count; k++) own |= i32(i32At(owners, target + i32At(offsets, k)) === slot) << k;
  return own;
}

/** The Connectivity plugin. `circle` goes round the site, with the faces at the even places. */
export function ringChange(target: i32, gainer: i32, loser: i32): f64 {
  if (loser === MEDIUM) return 0;
  const touchesGainer = (inline.always(sitesOf(gainer, target, circle, 8)) & 0x55) !== 0;
  const own = inline.always(sitesOf(loser, target, circle, 8));
  const crossings = popcnt(own ^ ((own >> 1) | ((own & 1) << 7)));
  return touchesGainer && crossings === 2 ? 0 : PENALTY;
}

/** Whether all the sites of `own` are reached from those of `seeds`, from face to face. */
function isJoined(own: i32, seeds: i32): bool {
  let reached = seeds;
  for (let pending = seeds; pending !== 0; ) {
    const fresh = i32At(aroundAdjacency, ctz(pending)) & own & ~reached;
    pending = (pending & (pending - 1)) | fresh;
    reached |= fresh;
  }
  return reached === own;
}

function isGuarded(slot: i32): bool {
  return slot !== MEDIUM && f64At(valuesOf(slot), connectivityValue) !== 0;
}

/** How many sites are reached from `start`, from face to face through the sites of `slot` other than `gap`. */
function reachedFrom(slot: i32, start: i32, gap: i32): f64 {
  let count = 1;
  setI32(searchQueue, 0, start);
  store<u8>(searchMarks + usize(start), 1);
  for (let done = 0; done < count; done++) {
    const site = i32At(searchQueue, done);
    for (let k = 0; k < faceCount; k++) {
      const index = site + i32At(aroundOffsets, k);
      const next = inline.always(home(index));
      const isNew =
        i32(i32At(owners, index) === slot) & i32(next !== gap) & i32(load<u8>(searchMarks + usize(next)) === 0);
      store<u8>(searchMarks + usize(next), load<u8>(searchMarks + usize(next)) | u8(isNew));
      setI32(searchQueue, count, next);
      count += isNew;
    }
  }
  for (let i = 0; i < count; i++) store<u8>(searchMarks + usize(i32At(searchQueue, i)), 0);
  return f64(count);
}

/** A cell that is in pieces already is free, unless the XML says not to check that. */
function isBound(slot: i32, site: i32): bool {
  return connectivity === BY_SEARCH_ALWAYS || reachedFrom(slot, site, -1) === f64At(recordOf(slot), VOLUME);
}

function breaksGainer(source: i32, target: i32, gainer: i32, own: i32): bool {
  const touching = own & ((1 << faceCount) - 1);
  if (connectivity === BY_NEIGHBOURS) return touching === 0 || !isJoined(own, touching);
  if (connectivity === BY_SEARCH_ALWAYS) return reachedFrom(gainer, target, -1) !== f64At(recordOf(gainer), VOLUME) + 1;
  return touching === 0 && isBound(gainer, home(source));
}

/** A copy that leaves the cell joined round the target needs no search through it. */
function breaksLoser(target: i32, loser: i32, makesHole: bool): bool {
  const own = inline.always(sitesOf(loser, target, aroundOffsets, aroundCount));
  const staysJoined = isJoined(own, own & -own);
  if (connectivity === BY_NEIGHBOURS) return !staysJoined;
  if (makesHole) return isBound(loser, target);
  if (staysJoined && connectivity !== BY_SEARCH_ALWAYS) return false;
  const touching = own & ((1 << faceCount) - 1);
  const left = touching === 0 ? 0 : reachedFrom(loser, home(target + i32At(aroundOffsets, ctz(touching))), target);
  return left !== f64At(recordOf(loser), VOLUME) - 1 && isBound(loser, target);
}

/** ConnectivityGlobal: whether the copy would cut a guarded cell, or make a hole of medium in it. */
export function isVetoed(source: i32, target: i32, gainer: i32, loser: i32): bool {
  if (connectivity === 0) return false;
  const gained = inline.always(sitesOf(gainer, target, aroundOffsets, aroundCount));
  if (isGuarded(gainer) && breaksGainer(source, target, gainer, gained)) return true;
  return isGuarded(loser) && breaksLoser(target, loser, gainer === MEDIUM && (gained & ((1 << faceCount) - 1)) === 0);
}
