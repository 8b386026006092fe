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
  LINK_COUNT,
  LINK_KIND,
  LINK_LAMBDA,
  LINK_LENGTH,
  LINK_MAX,
  LINK_OTHER,
  LINK_TARGET,
  LINKS,
  MEDIUM,
  MOMENTS,
  VOLUME,
  WALL,
} from "./layout.as";
import { locate, periodLength, unit, unwrapped } from "./place.as";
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

export function setLot(random: u32): void {
  lot = random & 0xffff;
}

function blockOf(record: usize): usize {
  return usize(load<u32>(record, 8 * LINKS));
}

function firstEntry(record: usize): usize {
  return blockOf(record) + usize(16 * (typeCount + 1));
}

function endOfEntries(record: usize): usize {
  return firstEntry(record) + usize(i32(f64At(record, LINK_COUNT)) * ENTRY_BYTES);
}

/** Of one kind, with cells of one type. `typeCount` stands for all types. */
function countLinks(slot: i32, kind: i32, type: i32): f64 {
  const record = recordOf(slot);
  return f64At(record, LINK_COUNT) === 0 ? 0 : f64At(blockOf(record), kind * (typeCount + 1) + type);
}

/** Where the greatest number of links stands, and after it the activation energy. `other` is as for `countLinks`. */
function ruleOf(kind: i32, type: i32, other: i32): usize {
  return linkRules + usize(16 * ((kind * typeCount + type) * (typeCount + 1) + other));
}

function canLink(slot: i32, other: i32, kind: i32): bool {
  if (other <= WALL || other === slot) return false;
  const type = i32At(types, slot);
  const otherType = i32At(types, other);
  const most = load<f64>(ruleOf(kind, type, otherType));
  if (countLinks(slot, kind, otherType) >= most || countLinks(other, kind, type) >= most) return false;
  if ((i32At(clusters, slot) === i32At(clusters, other)) !== (kind === INTERNAL)) return false;
  const record = recordOf(slot);
  for (let entry = firstEntry(record), end = endOfEntries(record); entry !== end; entry += ENTRY_BYTES) {
    if (f64At(entry, LINK_OTHER) === f64(other) && f64At(entry, LINK_KIND) === f64(kind)) return false;
  }
  return true;
}

function hasRoom(slot: i32, kind: i32): bool {
  return countLinks(slot, kind, typeCount) < load<f64>(ruleOf(kind, i32At(types, slot), typeCount));
}

/** The owner of one of the target's neighbours that `gainer` can link with, each as likely; or MEDIUM. */
function partnerOf(target: i32, gainer: i32, kind: i32): i32 {
  let count: u32 = 0;
  for (let k = 0; k < linkOffsetCount; k++) {
    count += u32(inline.always(canLink(gainer, i32At(owners, target + i32At(linkOffsets, k)), kind)));
  }
  let passed = (lot * count) >> 16;
  for (let k = 0; count > 0; k++) {
    const other = i32At(owners, target + i32At(linkOffsets, k));
    if (canLink(gainer, other, kind) && passed-- === 0) return other;
  }
  return MEDIUM;
}

/** A link within the cluster comes first. */
function newPartner(target: i32, gainer: i32): i32 {
  if (gainer === MEDIUM) return MEDIUM;
  const partner = inline.always(hasRoom(gainer, INTERNAL)) ? partnerOf(target, gainer, INTERNAL) : MEDIUM;
  return partner === MEDIUM && inline.always(hasRoom(gainer, EXTERNAL)) ? partnerOf(target, gainer, EXTERNAL) : partner;
}

function kindBetween(slot: i32, other: i32): i32 {
  return i32At(clusters, slot) === i32At(clusters, other) ? INTERNAL : EXTERNAL;
}

/** Where the position of a link's other end stands. */
function farEnd(entry: usize): usize {
  const other = i32(f64At(entry, LINK_OTHER));
  return other === MEDIUM ? entry + 8 * LINK_ANCHOR : recordOf(other) + 8 * CENTRE;
}

/** The squares of the shortest images of two distances along an axis. */
function squared(distances: v128, axis: i32): v128 {
  let nearest = distances;
  if (wraps && periodLength(axis) > 0) {
    const period = f64x2.splat(periodLength(axis));
    nearest = f64x2.sub(distances, f64x2.mul(period, f64x2.nearest(f64x2.div(distances, period))));
  }
  return f64x2.mul(nearest, nearest);
}

function squaredLengths(x: v128, y: v128, z: v128): v128 {
  return inline.always(f64x2.add(f64x2.add(squared(x, 0), squared(y, 1)), squared(z, 2)));
}

/** A cell's centre along an axis: now, and after it has gained (`sign` 1) or lost (−1) the located site. */
function centres(record: usize, axis: i32, sign: f64): v128 {
  const sum = f64At(record, MOMENTS + axis) + sign * inline.always(unwrapped(axis, record));
  const after = sum * (1 / max<f64>(1, f64At(record, VOLUME) + sign)) * unit(axis);
  return f64x2(f64At(record, CENTRE + axis), after);
}

function springChange(entry: usize, lengths: v128, survives: bool): f64 {
  const before = f64x2.extract_lane(lengths, 0);
  const after = f64x2.extract_lane(lengths, 1);
  const lambda = f64At(entry, LINK_LAMBDA);
  const rest = f64At(entry, LINK_TARGET);
  if (f64At(entry, LINK_KIND) === ELASTIC) {
    if (before >= f64At(entry, LINK_MAX)) return 0;
  } else if (hasLinkLaw) return (survives ? hostLinkLaw(lambda, after, rest) : 0) - hostLinkLaw(lambda, before, rest);
  return lambda * ((survives ? (after - rest) * (after - rest) : 0) - (before - rest) * (before - rest));
}

/** Of the links of one cell. A link between the two cells of the copy is counted with the loser's. */
function cellLinksChange(slot: i32, sign: f64, opponent: i32, wanted: i32): f64 {
  const record = recordOf(slot);
  const x = inline.always(centres(record, 0, sign));
  const y = inline.always(centres(record, 1, sign));
  const z = inline.always(centres(record, 2, sign));
  const survives = f64At(record, VOLUME) + sign > 0;
  const shared = opponent === MEDIUM ? -1 : f64(opponent);
  let change: f64 = 0;
  for (let entry = firstEntry(record), end = endOfEntries(record); entry !== end; entry += ENTRY_BYTES) {
    if ((wanted & (f64At(entry, LINK_KIND) === ELASTIC ? ELASTICITY : FOCAL_POINTS)) === 0) continue;
    const far = inline.always(farEnd(entry));
    let farX = v128.load64_splat(far);
    let farY = v128.load64_splat(far, 8);
    let farZ = v128.load64_splat(far, 16);
    if (f64At(entry, LINK_OTHER) === shared) {
      if (sign > 0) continue;
      farX = centres(recordOf(opponent), 0, 1);
      farY = centres(recordOf(opponent), 1, 1);
      farZ = centres(recordOf(opponent), 2, 1);
    }
    const squares = inline.always(squaredLengths(f64x2.sub(x, farX), f64x2.sub(y, farY), f64x2.sub(z, farZ)));
    change += inline.always(springChange(entry, f64x2.sqrt(squares), survives));
  }
  return change;
}

/** `wanted` has FOCAL_POINTS or ELASTICITY. A copy that makes a link costs its activation energy, in place of the springs'. */
export function linksChange(target: i32, gainer: i32, loser: i32, wanted: i32): f64 {
  const partner = wanted === FOCAL_POINTS ? inline.always(newPartner(target, gainer)) : MEDIUM;
  if (partner !== MEDIUM) {
    return f64At(ruleOf(kindBetween(gainer, partner), i32At(types, gainer), i32At(types, partner)), 1);
  }
  const gainerIsLinked = f64At(recordOf(gainer), LINK_COUNT) > 0;
  const loserIsLinked = f64At(recordOf(loser), LINK_COUNT) > 0;
  if (!gainerIsLinked && !loserIsLinked) return 0;
  inline.always(locate(target));
  const gained = gainerIsLinked ? cellLinksChange(gainer, 1, loser, wanted) : 0;
  return gained + (loserIsLinked ? cellLinksChange(loser, -1, gainer, wanted) : 0);
}

/** Breaks the cell's oldest link of this kind that is too long, if there is one. */
function breakOne(slot: i32, kind: i32): void {
  const record = recordOf(slot);
  const first = firstEntry(record);
  for (let entry = first, end = endOfEntries(record); entry !== end; entry += ENTRY_BYTES) {
    if (f64At(entry, LINK_KIND) !== f64(kind)) continue;
    const far = inline.always(farEnd(entry));
    const x = f64x2.splat(f64At(record, CENTRE) - f64At(far, 0));
    const y = f64x2.splat(f64At(record, CENTRE + 1) - f64At(far, 1));
    const z = f64x2.splat(f64At(record, CENTRE + 2) - f64At(far, 2));
    const most = f64At(entry, LINK_MAX);
    if (f64x2.extract_lane(inline.always(squaredLengths(x, y, z)), 0) <= most * most) continue;
    hostUnlink(slot, i32(entry - first) / ENTRY_BYTES);
    return;
  }
}

/** After a copy: makes the link that it was weighed with, or else breaks those that it has overstretched. */
export function relink(target: i32, gainer: i32, loser: i32): void {
  const partner = newPartner(target, gainer);
  if (partner !== MEDIUM) {
    hostLink(gainer, partner, kindBetween(gainer, partner));
    return;
  }
  for (let kind = EXTERNAL; kind <= INTERNAL; kind++) {
    breakOne(gainer, kind);
    if (f64At(recordOf(loser), VOLUME) > 0) breakOne(loser, kind);
  }
}
