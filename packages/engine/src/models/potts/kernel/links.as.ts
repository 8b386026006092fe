// AssemblyScript: springs between the centres of cells, E = λ(L − L₀)². JavaScript keeps the lists of links: see links.ts.
import { f64At, i32At } from "../../../../../compute/src/memory.as";
import { hostLink, hostLinkLaw, hostUnlink } from "./host.as";
import {
  CENTRE,
  ELASTIC,
  ELASTICITY,
  EXTERNAL,
  FOCAL_POINTS,
  INTERNAL,
  LINK_ANCHOR,
  LINK_KIND,
  LINK_LAMBDA,
  LINK_LENGTH,
  LINK_MAX,
  LINK_OTHER,
  LINK_POINTERS,
  LINK_TARGET,
  MEDIUM,
  RECORD_LENGTH,
  VOLUME,
  WALL,
} from "./layout.as";
import { locate, periodLength, position } from "./place.as";
import {
  clusters,
  hasLinkLaw,
  linkOffsetCount,
  linkOffsets,
  linkRules,
  owners,
  recordOf,
  typeCount,
  types,
  wraps,
} from "./state.as";

const ENTRY_BYTES = 8 * LINK_LENGTH;

/** 16 random bits, which choose among the cells that a link could form with. */
let lot: u32 = 0;

/** 1 if the copy that was last weighed may make or break a link. Otherwise `relink` would find nothing to do. */
export let mayRelink: i32 = 1;
/** A length from the weighing is within this of the one after the copy. */
const ROUNDING = 1e-6;

export function setLot(random: u32): void {
  lot = random & 0xffff;
}

function firstEntry(record: usize): usize {
  return usize(i32At(record, LINK_POINTERS + 1));
}

function endOfEntries(record: usize): usize {
  return usize(i32At(record, LINK_POINTERS + 2));
}

function hasLinks(slot: i32): bool {
  return firstEntry(recordOf(slot)) !== endOfEntries(recordOf(slot));
}

/** Of one kind, with cells of one type; −1 stands for all. A cell that never had a link points to 0, where memory holds zeros. */
function countLinks(slot: i32, kind: i32, type: i32): f64 {
  return f64(i32At(usize(i32At(recordOf(slot), LINK_POINTERS)), kind * (typeCount + 1) + type + 1));
}

/** Where the greatest number of links stands, and after it the activation energy. `other` is as for `countLinks`. */
function ruleOf(kind: i32, type: i32, other: i32): usize {
  return linkRules + usize(16 * ((kind * typeCount + type) * (typeCount + 1) + other + 1));
}

function isLinked(slot: i32, other: i32, kind: i32): bool {
  const record = recordOf(slot);
  let found = 0;
  for (let entry = firstEntry(record), end = endOfEntries(record); entry !== end; entry += ENTRY_BYTES) {
    found |= i32(i32At(entry, LINK_OTHER) === other) & i32(i32At(entry, LINK_KIND) === kind);
  }
  return found !== 0;
}

function hasRoom(slot: i32, kind: i32): bool {
  return inline.always(countLinks(slot, kind, -1) < load<f64>(ruleOf(kind, i32At(types, slot), -1)));
}

/**
 * How many of the target's neighbours `gainer` can link with; or with `wanted` from 0, the owner of that one of them.
 * The first tests have no branches, as which cell owns a neighbour cannot be predicted.
 */
function searchPartners(target: i32, gainer: i32, kind: i32, wanted: i32): i32 {
  const centre = owners + usize(4 * target);
  const offsets = linkOffsets;
  const typeOf = types;
  const clusterOf = clusters;
  const firstRecord = recordOf(0);
  const type = i32At(typeOf, gainer);
  const cluster = i32At(clusterOf, gainer);
  const rules = inline.always(ruleOf(kind, type, 0));
  const firstCount = kind * (typeCount + 1) + 1;
  const ownCounts = usize(i32At(recordOf(gainer), LINK_POINTERS));
  let count = 0;
  for (let k = 0, end = linkOffsetCount; k < end; k++) {
    const other = i32At(centre, i32At(offsets, k));
    const otherType = i32At(typeOf, other);
    const counts = usize(i32At(firstRecord + usize(other * RECORD_LENGTH * 8), LINK_POINTERS));
    const used = max(i32At(ownCounts, firstCount + otherType), i32At(counts, firstCount + type));
    const haveRoom = i32(f64(used) < f64At(rules, 2 * otherType));
    const isOfKind = i32(i32(i32At(clusterOf, other) === cluster) === kind);
    if ((i32(other > WALL) & i32(other !== gainer) & haveRoom & isOfKind) === 0) continue;
    if (inline.always(isLinked(gainer, other, kind))) continue;
    if (count++ === wanted) return other;
  }
  return count;
}

/** The owner of one of the target's neighbours that `gainer` can link with, each as likely; or MEDIUM. */
function partnerOf(target: i32, gainer: i32, kind: i32): i32 {
  const count = searchPartners(target, gainer, kind, -1);
  return count === 0 ? MEDIUM : searchPartners(target, gainer, kind, i32((lot * u32(count)) >> 16));
}

/** A link within the cluster comes first. */
function newPartner(target: i32, gainer: i32): i32 {
  if (gainer === MEDIUM) return MEDIUM;
  const partner = inline.always(hasRoom(gainer, INTERNAL))
    ? inline.always(partnerOf(target, gainer, INTERNAL))
    : MEDIUM;
  return partner === MEDIUM && inline.always(hasRoom(gainer, EXTERNAL))
    ? inline.always(partnerOf(target, gainer, EXTERNAL))
    : partner;
}

function kindBetween(slot: i32, other: i32): i32 {
  return i32At(clusters, slot) === i32At(clusters, other) ? INTERNAL : EXTERNAL;
}

/** Where the position of a link's other end stands. */
function farEnd(entry: usize, firstCentre: usize): usize {
  const other = i32At(entry, LINK_OTHER);
  return select<usize>(entry + 8 * LINK_ANCHOR, firstCentre + usize(other * RECORD_LENGTH * 8), other === MEDIUM);
}

/** The shortest images of two distances along an axis. */
function nearest(distances: v128, axis: i32): v128 {
  if (periodLength(axis) === 0) return distances;
  const period = f64x2.splat(periodLength(axis));
  return f64x2.sub(distances, f64x2.mul(period, f64x2.nearest(f64x2.div(distances, period))));
}

function sumOfSquares(x: v128, y: v128, z: v128): v128 {
  return f64x2.add(f64x2.add(f64x2.mul(x, x), f64x2.mul(y, y)), f64x2.mul(z, z));
}

function squaredLengths(x: v128, y: v128, z: v128, isPeriodic: bool): v128 {
  return inline.always(isPeriodic ? sumOfSquares(nearest(x, 0), nearest(y, 1), nearest(z, 2)) : sumOfSquares(x, y, z));
}

/** 1 over the volume after a gain (`sign` 1) or a loss (−1), or 0 if nothing is left. */
function inverseVolume(record: usize, sign: f64): f64 {
  const volume = f64At(record, VOLUME) + sign;
  return volume > 0 ? 1 / volume : 0;
}

/** A cell's centre along an axis: now, and after it has moved by `share` of the way to a position. */
function centres(record: usize, axis: i32, towards: f64, share: f64, isPeriodic: bool): v128 {
  const centre = f64At(record, CENTRE + axis);
  const way = isPeriodic
    ? f64x2.extract_lane(inline.always(nearest(f64x2.splat(towards - centre), axis)), 0)
    : towards - centre;
  return f64x2(centre, centre + share * way);
}

/** Of a link whose lengths before and after these are, where it is not simply a spring that lasts. */
function unusualChange(entry: usize, before: f64, after: f64, survives: bool): f64 {
  const lambda = f64At(entry, LINK_LAMBDA);
  const rest = f64At(entry, LINK_TARGET);
  if (i32At(entry, LINK_KIND) === ELASTIC) {
    if (before >= f64At(entry, LINK_MAX)) return 0;
  } else if (hasLinkLaw) return (survives ? hostLinkLaw(lambda, after, rest) : 0) - hostLinkLaw(lambda, before, rest);
  return lambda * ((survives ? (after - rest) * (after - rest) : 0) - (before - rest) * (before - rest));
}

/**
 * Of the links of both cells, in one loop each without a branch that depends on the link. A link between the two is counted
 * with the loser's, where its far end moves too. `isUsual` is a constant, so that the usual loop is compiled without any call.
 */
function springsChange(gainer: i32, loser: i32, isElastic: i32, isUsual: bool): f64 {
  const isPeriodic = wraps;
  const firstCentre = recordOf(0) + 8 * CENTRE;
  const siteX = inline.always(position(0));
  const siteY = inline.always(position(1));
  const siteZ = inline.always(position(2));
  const gaining = recordOf(gainer);
  const losing = recordOf(loser);
  const gainerInverse = inline.always(inverseVolume(gaining, 1));
  const loserInverse = inline.always(inverseVolume(losing, -1));
  const gainerX = inline.always(centres(gaining, 0, siteX, gainerInverse, isPeriodic));
  const gainerY = inline.always(centres(gaining, 1, siteY, gainerInverse, isPeriodic));
  const gainerZ = inline.always(centres(gaining, 2, siteZ, gainerInverse, isPeriodic));
  let change: f64 = 0;
  for (let entry = firstEntry(gaining), end = endOfEntries(gaining); entry !== end; entry += ENTRY_BYTES) {
    const isShared = i32(i32At(entry, LINK_OTHER) === loser) & i32(loser !== MEDIUM);
    const far = inline.always(farEnd(entry, firstCentre));
    const x = f64x2.sub(gainerX, v128.load64_splat(far));
    const y = f64x2.sub(gainerY, v128.load64_splat(far, 8));
    const z = f64x2.sub(gainerZ, v128.load64_splat(far, 16));
    change += inline.always(
      linkChange(entry, squaredLengths(x, y, z, isPeriodic), isElastic, 1 - isShared, isUsual, true),
    );
  }
  const loserX = inline.always(centres(losing, 0, siteX, -loserInverse, isPeriodic));
  const loserY = inline.always(centres(losing, 1, siteY, -loserInverse, isPeriodic));
  const loserZ = inline.always(centres(losing, 2, siteZ, -loserInverse, isPeriodic));
  for (let entry = firstEntry(losing), end = endOfEntries(losing); entry !== end; entry += ENTRY_BYTES) {
    const shared = i32x4.splat(-(i32(i32At(entry, LINK_OTHER) === gainer) & i32(gainer !== MEDIUM)));
    const far = inline.always(farEnd(entry, firstCentre));
    const x = f64x2.sub(loserX, v128.bitselect(gainerX, v128.load64_splat(far), shared));
    const y = f64x2.sub(loserY, v128.bitselect(gainerY, v128.load64_splat(far, 8), shared));
    const z = f64x2.sub(loserZ, v128.bitselect(gainerZ, v128.load64_splat(far, 16), shared));
    change += inline.always(
      linkChange(entry, squaredLengths(x, y, z, isPeriodic), isElastic, 1, isUsual, loserInverse > 0),
    );
  }
  return change;
}

/** `squares` are of its lengths before and after. It counts if `counts` is 1, and it is of the kind that is asked for. */
function linkChange(entry: usize, squares: v128, isElastic: i32, counts: i32, isUsual: bool, survives: bool): f64 {
  const lengths = f64x2.sqrt(squares);
  const before = f64x2.extract_lane(lengths, 0);
  const after = f64x2.extract_lane(lengths, 1);
  const isWanted = counts & i32(i32(i32At(entry, LINK_KIND) === ELASTIC) === isElastic);
  mayRelink |= i32(after + ROUNDING > f64At(entry, LINK_MAX));
  if (!isUsual) return isWanted ? unusualChange(entry, before, after, survives) : 0;
  const isTaut = (1 - isElastic) | i32(before < f64At(entry, LINK_MAX));
  const stretches = after + before - 2 * f64At(entry, LINK_TARGET);
  return f64(isWanted & isTaut) * f64At(entry, LINK_LAMBDA) * (after - before) * stretches;
}

function unusualSpringsChange(gainer: i32, loser: i32, isElastic: i32): f64 {
  return inline.always(springsChange(gainer, loser, isElastic, false));
}

/** `wanted` has FOCAL_POINTS or ELASTICITY. A copy that makes a link costs its activation energy, in place of the springs'. */
export function linksChange(target: i32, gainer: i32, loser: i32, wanted: i32): f64 {
  inline.always(locate(target));
  const partner = wanted === FOCAL_POINTS ? inline.always(newPartner(target, gainer)) : MEDIUM;
  if (wanted === FOCAL_POINTS) mayRelink = i32(partner !== MEDIUM);
  if (partner !== MEDIUM) {
    return f64At(ruleOf(kindBetween(gainer, partner), i32At(types, gainer), i32At(types, partner)), 1);
  }
  if (!hasLinks(gainer) && !hasLinks(loser)) return 0;
  const isElastic = i32(wanted === ELASTICITY);
  if (hasLinkLaw || f64At(recordOf(loser), VOLUME) === 1) return unusualSpringsChange(gainer, loser, isElastic);
  return inline.always(springsChange(gainer, loser, isElastic, true));
}

/** Breaks the cell's oldest link of each kind that is too long. */
function breakLinks(slot: i32): void {
  const record = recordOf(slot);
  const isPeriodic = wraps;
  const firstCentre = recordOf(0) + 8 * CENTRE;
  // A bit for each kind of which no more may break.
  let spared = 1 << ELASTIC;
  for (let at: usize = 0; firstEntry(record) + at !== endOfEntries(record); ) {
    const entry = firstEntry(record) + at;
    const far = inline.always(farEnd(entry, firstCentre));
    const x = f64x2.splat(f64At(record, CENTRE) - f64At(far, 0));
    const y = f64x2.splat(f64At(record, CENTRE + 1) - f64At(far, 1));
    const z = f64x2.splat(f64At(record, CENTRE + 2) - f64At(far, 2));
    const most = f64At(entry, LINK_MAX);
    const kind = 1 << i32At(entry, LINK_KIND);
    if (
      f64x2.extract_lane(inline.always(squaredLengths(x, y, z, isPeriodic)), 0) > most * most &&
      (spared & kind) === 0
    ) {
      spared |= kind;
      // The later entries move up.
      hostUnlink(slot, i32(at) / ENTRY_BYTES);
    } else at += ENTRY_BYTES;
  }
}

/** After a copy: makes the link that it was weighed with, or else breaks those that it has overstretched. */
export function relink(target: i32, gainer: i32, loser: i32): void {
  const partner = inline.always(newPartner(target, gainer));
  if (partner !== MEDIUM) {
    hostLink(gainer, partner, kindBetween(gainer, partner));
    return;
  }
  breakLinks(gainer);
  if (f64At(recordOf(loser), VOLUME) > 0) breakLinks(loser);
}
