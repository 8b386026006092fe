// AssemblyScript: whether a copy may cut a cell in two, judged from the sites round the target.
import { f64At, i32At } from "../../../../../compute/src/memory.as";
import { hostBreaksCell } from "./host.as";
import { BY_NEIGHBOURS, BY_SEARCH_ALWAYS, MEDIUM } from "./layout.as";
import {
  aroundAdjacency,
  aroundCount,
  aroundOffsets,
  circle,
  connectivity,
  connectivityValue,
  faceCount,
  owners,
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

/** ConnectivityGlobal. A copy that leaves the cells joined round the target needs no search through them. */
export function isVetoed(source: i32, target: i32, gainer: i32, loser: i32): bool {
  if (connectivity === 0) return false;
  if (connectivity === BY_SEARCH_ALWAYS) return hostBreaksCell(source, target);
  const isLocal = connectivity === BY_NEIGHBOURS;
  const gained = inline.always(sitesOf(gainer, target, aroundOffsets, aroundCount));
  const touching = gained & ((1 << faceCount) - 1);
  let isSuspect = isGuarded(gainer) && (touching === 0 || (isLocal && !isJoined(gained, touching)));
  if (!isSuspect && isGuarded(loser)) {
    const kept = inline.always(sitesOf(loser, target, aroundOffsets, aroundCount));
    const makesHole = !isLocal && gainer === MEDIUM && touching === 0;
    isSuspect = makesHole || !isJoined(kept, kept & -kept);
  }
  return isSuspect && (isLocal || hostBreaksCell(source, target));
}
