// A Comet as a frame, and back. docs/actin.md lists the columns; the state's layout is ours.
import {
  type Column,
  type DataObject,
  type Frame,
  filterIndices,
  objectCount,
  pickRows,
  quaternionAt,
  vectorAt,
} from "@simpipe/core";
import { ACTIN_TYPES } from "@simpipe/io";
import { checkSaved, savedArray, savedCount } from "../saved.ts";
import { Pose } from "./bead.ts";
import type { Comet } from "./comet.ts";

const STATE_VERSION = 1;

/** The bead is object 0, and node n is object n + 1. */
function objectColumns({ parameters, nodes, bead, step }: Comet): Record<string, Column> {
  const objects = nodes.count + 1;
  const position = new Float64Array(3 * objects);
  position.set(bead.pose.position);
  position.set(nodes.position.subarray(0, 3 * nodes.count), 3);
  const id = new Uint32Array(objects);
  id.set(nodes.id.subarray(0, nodes.count), 1);
  const type = new Uint8Array(objects).fill(ACTIN_TYPES.node, 1).fill(ACTIN_TYPES.harbinger, nodes.firstHarbinger + 1);
  const age = new Float32Array(objects).map((_, at) => (step - (at && nodes.born[at - 1])) * parameters.DELTA_T);
  const birthNormal = new Uint8Array(3 * objects);
  birthNormal.set(nodes.birthNormal.subarray(0, 3 * nodes.count), 3);
  return { position, id, type, age, birthNormal, beadOrientation: Float64Array.from(bead.pose.orientation) };
}

function linkColumns({ nodes, links }: Comet, lanes: Int32Array): Record<string, Column> {
  const ends = new (nodes.count < 2 ** 16 ? Uint16Array : Uint32Array)(2 * lanes.length);
  const tension = new Float32Array(lanes.length);
  lanes.forEach((lane, link) => {
    ends[2 * link] = links.ownerOf(lane) + 1;
    ends[2 * link + 1] = links.partner[lane] + 1;
    tension[link] = links.elasticTension(lane, links.lengthOf(lane, nodes));
  });
  return { links: ends, tension, restLength: pickRows(links.restLength, lanes) };
}

function stateOf(comet: Comet, lanes: Int32Array): DataObject {
  const { nodes, links } = comet;
  const attached = filterIndices(nodes.count, (node) => nodes.attached[node]);
  return {
    version: STATE_VERSION,
    random: Int32Array.from(comet.random.state),
    reactions: comet.bead.reactions.slice(),
    track: Float64Array.from(comet.track.flatMap(({ step, position }) => [step, ...position])),
    spot: comet.spot && Float64Array.from(comet.spot),
    nextId: nodes.nextId,
    frozen: nodes.firstActive,
    harbingers: nodes.count - nodes.firstHarbinger,
    born: nodes.born.slice(0, nodes.count),
    pressure: nodes.pressure.slice(nodes.firstHarbinger, nodes.count),
    attached,
    anchor: pickRows(nodes.anchor, attached, 3),
    anchorForce: pickRows(nodes.force, attached, 4),
    linksMade: links.made,
    linksBroken: links.broken,
    lastLength: pickRows(links.lastLength, lanes),
    overloadedFor: Object.fromEntries(comet.overloadedFor),
    // The rest is there only between scheduled frames. It fixes the order in which forces are summed.
    gaps: links.hasGaps ? { lanes, owners: links.owner.slice(0, links.quads), end: links.end } : undefined,
    mechanics: comet.mechanics.save(),
  };
}

export function snapshot(comet: Comet): { columns: Record<string, Column>; state: DataObject } {
  const lanes = comet.links.lanes();
  return { columns: { ...objectColumns(comet), ...linkColumns(comet, lanes) }, state: stateOf(comet, lanes) };
}

function restoreNodes({ nodes }: Comet, columns: DataObject, state: DataObject, count: number): void {
  nodes.resize(count);
  nodes.nextId = savedCount(state, "nextId");
  nodes.firstHarbinger = count - savedCount(state, "harbingers", count);
  nodes.firstActive = savedCount(state, "frozen", nodes.firstHarbinger);
  nodes.position.set(savedArray(columns, "position").subarray(3));
  nodes.id.set(savedArray(columns, "id", count + 1).subarray(1));
  nodes.birthNormal.set(savedArray(columns, "birthNormal", 3 * count + 3).subarray(3));
  nodes.born.set(savedArray(state, "born", count));
  nodes.pressure.set(savedArray(state, "pressure", count - nodes.firstHarbinger), nodes.firstHarbinger);
  for (let node = 0; node < count; node++) {
    nodes.moved(node);
    nodes.point[4 * node + 3] = 1;
  }
  const attached = savedArray(state, "attached");
  const anchor = savedArray(state, "anchor", 3 * attached.length);
  const force = savedArray(state, "anchorForce", 4 * attached.length);
  attached.forEach((node, row) => {
    checkSaved(node >= 0 && node < count, "attached");
    nodes.attached[node] = 1;
    nodes.anchor.set(anchor.subarray(3 * row, 3 * row + 3), 3 * node);
    nodes.force.set(force.subarray(4 * row, 4 * row + 4), 4 * node);
  });
}

function restoreLinks({ nodes, links }: Comet, columns: DataObject, state: DataObject): void {
  const restLength = savedArray(columns, "restLength");
  const ends = savedArray(columns, "links", 2 * restLength.length);
  const lastLength = savedArray(state, "lastLength", restLength.length);
  const gaps = state.gaps as DataObject | undefined;
  const lanes = gaps && savedArray(gaps, "lanes", restLength.length);
  const owners = gaps && savedArray(gaps, "owners");
  checkSaved(!owners?.some((node) => node < 0 || node >= nodes.count), "owners");
  const skipTo = (lane: number): void => {
    while (owners && links.end < Math.min(lane, 4 * owners.length))
      links.extendTo(links.end + 1, owners[links.end >> 2]);
  };
  restLength.forEach((length, link) => {
    const owner = ends[2 * link] - 1;
    const partner = ends[2 * link + 1] - 1;
    checkSaved(partner >= 0 && partner < owner && owner < nodes.count && length > 0, "links");
    skipTo(lanes?.[link] ?? 0);
    links.add(owner, partner, length, lastLength[link]);
  });
  if (gaps) skipTo(savedCount(gaps, "end"));
  links.hasGaps = Boolean(gaps);
  [links.made, links.broken] = [savedCount(state, "linksMade"), savedCount(state, "linksBroken")];
}

/** Fills a new Comet from a frame. */
export function restore(comet: Comet, frame: Frame): void {
  const { columns, state } = frame;
  checkSaved(state?.version === STATE_VERSION && objectCount(frame) > 0, "state");
  comet.step = savedCount({ step: frame.step }, "step");
  comet.random.state = [...savedArray(state, "random", 4)];
  comet.bead.pose = new Pose(vectorAt(columns.position, 0), quaternionAt(savedArray(columns, "beadOrientation", 4), 0));
  comet.bead.reactions.set(savedArray(state, "reactions", 6));
  const track = savedArray(state, "track");
  checkSaved(track.length > 0 && track.length % 4 === 0, "track");
  comet.track = Array.from({ length: track.length / 4 }, (_, row) => ({
    step: track[4 * row],
    position: vectorAt(track.subarray(4 * row + 1), 0),
  }));
  comet.spot = state.spot === undefined ? undefined : vectorAt(savedArray(state, "spot", 3), 0);
  const overloadedFor = (state.overloadedFor ?? {}) as DataObject;
  for (const key of Object.keys(overloadedFor)) comet.overloadedFor.set(key, savedCount(overloadedFor, key));
  restoreNodes(comet, columns, state, objectCount(frame) - 1);
  restoreLinks(comet, columns, state);
  if (state.mechanics) comet.mechanics.restore(state.mechanics as DataObject);
}
