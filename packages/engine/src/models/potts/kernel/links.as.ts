// AssemblyScript: springs between the centres of cells, E = λ(L − L₀)². JavaScript keeps the lists of links: see links.ts.
import { f64At, i32At, setF64 } from "../../../../../compute/src/memory.as";
import { hostLink, hostLinkLaw, hostUnlink } from "./host.as";
import {
  CENTRE,
  EXTERNAL,
  INTERNAL,
  LINK_ANCHOR,
  LINK_COUNT,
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
  formingKinds,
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

/** The elastic links come after the others. */
function firstElasticEntry(record: usize): usize {
  return usize(i32At(record, LINK_POINTERS + 2));
}

function endOfEntries(record: usize): usize {
  return usize(i32At(record, LINK_POINTERS + 3));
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
  for (let entry = firstEntry(record), end = firstElasticEntry(record); entry !== end; entry += ENTRY_BYTES) {
    found |= i32(i32At(entry, LINK_OTHER) === other) & i32(i32At(entry, LINK_KIND) === kind);
  }
  return found !== 0;
}

function hasRoom(slot: i32, kind: i32): bool {
  if ((formingKinds & (1 << kind)) === 0) return false;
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

/** Of a link whose near end is at x, y and z. */
function lengthsOf(entry: usize, firstCentre: usize, x: v128, y: v128, z: v128, isPeriodic: bool): v128 {
  const far = inline.always(farEnd(entry, firstCentre));
  const alongX = f64x2.sub(x, v128.load64_splat(far));
  const alongY = f64x2.sub(y, v128.load64_splat(far, 8));
  const alongZ = f64x2.sub(z, v128.load64_splat(far, 16));
  return f64x2.sqrt(inline.always(squaredLengths(alongX, alongY, alongZ, isPeriodic)));
}

/** A cell's centre along an axis: now, and after it has moved by `share` of the way to a position. */
function centres(record: usize, axis: i32, towards: f64, share: f64, isPeriodic: bool): v128 {
  const centre = f64At(record, CENTRE + axis);
  const way = isPeriodic
    ? f64x2.extract_lane(inline.always(nearest(f64x2.splat(towards - centre), axis)), 0)
    : towards - centre;
  return f64x2(centre, centre + share * way);
}

/** Of the springs from `first` to `end`, whose near ends move as x, y and z say. Both lanes are summed, and subtracted last. */
function springsChange(first: usize, end: usize, x: v128, y: v128, z: v128, isElastic: bool, isPeriodic: bool): f64 {
  const firstCentre = recordOf(0) + 8 * CENTRE;
  let energies = f64x2.splat(0);
  let overstretch = f64x2.splat(-1);
  for (let entry = first; entry !== end; entry += ENTRY_BYTES) {
    const lengths = inline.always(lengthsOf(entry, firstCentre, x, y, z, isPeriodic));
    const stretches = f64x2.sub(lengths, v128.load64_splat(entry, 8 * LINK_TARGET));
    const beyond = f64x2.sub(lengths, v128.load64_splat(entry, 8 * LINK_MAX));
    let energy = f64x2.mul(v128.load64_splat(entry, 8 * LINK_LAMBDA), f64x2.mul(stretches, stretches));
    // An elastic link is slack if it was too long before the move.
    if (isElastic) energy = v128.and(energy, f64x2.lt(f64x2.shuffle(beyond, beyond, 0, 0), f64x2.splat(0)));
    else overstretch = f64x2.pmax(overstretch, beyond);
    energies = f64x2.add(energies, energy);
  }
  if (!isElastic) mayRelink |= i32(f64x2.extract_lane(overstretch, 1) > -ROUNDING);
  return f64x2.extract_lane(energies, 1) - f64x2.extract_lane(energies, 0);
}

/** The same, where the links have a law of their own, or go with their cell. */
function unusualChange(first: usize, end: usize, x: v128, y: v128, z: v128, isElastic: bool, survives: bool): f64 {
  let change: f64 = 0;
  for (let entry = first; entry !== end; entry += ENTRY_BYTES) {
    const lengths = lengthsOf(entry, recordOf(0) + 8 * CENTRE, x, y, z, wraps);
    const before = f64x2.extract_lane(lengths, 0);
    const after = f64x2.extract_lane(lengths, 1);
    const most = f64At(entry, LINK_MAX);
    if (isElastic && before >= most) continue;
    mayRelink |= i32(after - most > -ROUNDING);
    change += (survives ? linkEnergy(entry, after, isElastic) : 0) - linkEnergy(entry, before, isElastic);
  }
  return change;
}

function linkEnergy(entry: usize, length: f64, isElastic: bool): f64 {
  const lambda = f64At(entry, LINK_LAMBDA);
  const rest = f64At(entry, LINK_TARGET);
  return hasLinkLaw && !isElastic ? hostLinkLaw(lambda, length, rest) : lambda * (length - rest) * (length - rest);
}

function cellChange(record: usize, x: v128, y: v128, z: v128, isElastic: bool, isPeriodic: bool, survives: bool): f64 {
  const first = isElastic ? firstElasticEntry(record) : firstEntry(record);
  const end = isElastic ? endOfEntries(record) : firstElasticEntry(record);
  if (!survives || (hasLinkLaw && !isElastic)) return unusualChange(first, end, x, y, z, isElastic, survives);
  return inline.always(springsChange(first, end, x, y, z, isElastic, isPeriodic));
}

/**
 * The gainer moves first, and stays moved while the loser does, so a link between the two needs no case of its own.
 * The last two arguments are constants, and each pair of them gets loops without a branch.
 */
function movesChange(gaining: usize, losing: usize, isElastic: bool, isPeriodic: bool): f64 {
  const siteX = inline.always(position(0));
  const siteY = inline.always(position(1));
  const siteZ = inline.always(position(2));
  const gainerShare = 1 / (f64At(gaining, VOLUME) + 1);
  const survives = f64At(losing, VOLUME) !== 1;
  const loserShare = survives ? -1 / (f64At(losing, VOLUME) - 1) : 0;
  const gainerX = inline.always(centres(gaining, 0, siteX, gainerShare, isPeriodic));
  const gainerY = inline.always(centres(gaining, 1, siteY, gainerShare, isPeriodic));
  const gainerZ = inline.always(centres(gaining, 2, siteZ, gainerShare, isPeriodic));
  const loserX = inline.always(centres(losing, 0, siteX, loserShare, isPeriodic));
  const loserY = inline.always(centres(losing, 1, siteY, loserShare, isPeriodic));
  const loserZ = inline.always(centres(losing, 2, siteZ, loserShare, isPeriodic));
  let change = inline.always(cellChange(gaining, gainerX, gainerY, gainerZ, isElastic, isPeriodic, true));
  setF64(gaining, CENTRE, f64x2.extract_lane(gainerX, 1));
  setF64(gaining, CENTRE + 1, f64x2.extract_lane(gainerY, 1));
  setF64(gaining, CENTRE + 2, f64x2.extract_lane(gainerZ, 1));
  change += inline.always(cellChange(losing, loserX, loserY, loserZ, isElastic, isPeriodic, survives));
  setF64(gaining, CENTRE, f64x2.extract_lane(gainerX, 0));
  setF64(gaining, CENTRE + 1, f64x2.extract_lane(gainerY, 0));
  setF64(gaining, CENTRE + 2, f64x2.extract_lane(gainerZ, 0));
  return change;
}

function linksChange(target: i32, gainer: i32, loser: i32, isElastic: bool): f64 {
  const gaining = recordOf(gainer);
  const losing = recordOf(loser);
  if (f64At(gaining, LINK_COUNT) + f64At(losing, LINK_COUNT) === 0) return 0;
  inline.always(locate(target));
  if (wraps) return inline.always(movesChange(gaining, losing, isElastic, true));
  return inline.always(movesChange(gaining, losing, isElastic, false));
}

export function elasticityChange(target: i32, gainer: i32, loser: i32): f64 {
  return inline.always(linksChange(target, gainer, loser, true));
}

/** A copy that makes a link costs its activation energy, in place of the springs'. */
export function focalPointsChange(target: i32, gainer: i32, loser: i32): f64 {
  const partner = inline.always(newPartner(target, gainer));
  mayRelink = i32(partner !== MEDIUM);
  if (partner === MEDIUM) return inline.always(linksChange(target, gainer, loser, false));
  return f64At(ruleOf(kindBetween(gainer, partner), i32At(types, gainer), i32At(types, partner)), 1);
}

/** Breaks the cell's oldest link of each kind that is too long. */
function breakLinks(slot: i32): void {
  const record = recordOf(slot);
  const isPeriodic = wraps;
  const firstCentre = recordOf(0) + 8 * CENTRE;
  // A bit for each kind of which no more may break.
  let spared = 0;
  for (let at: usize = 0; firstEntry(record) + at !== firstElasticEntry(record); ) {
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
