// Builds a network: mesh, boundary, added edges, cracks, contour lengths.
import { filterIndices, InputError, type Place, pickRows, Random, warn } from "@simpipe/core";
import { parseGmsh, readText } from "@simpipe/io";
import { countLooseLinks, isSevered, type Links, MAX_LINKS, type Network } from "../network.ts";
import type { Resolved, Settings } from "../settings.ts";
import { periodicEdges, randomEdges, verticalEdges } from "./added-edges.ts";
import { type Boundary, boundaryOf } from "./boundary.ts";
import { drawContours, type LinkKind, type Origin } from "./contours.ts";
import { cracksOf, nodesInside } from "./cracks.ts";
import { type Graph, generateMesh, graphOf } from "./graph.ts";
import { listedGraph } from "./listed.ts";

/** Each choice has its own stream of the seed, so that one setting does not reshuffle the rest. Edge i has chains + i. */
const STREAMS = { mesh: 0, longRange: 1, cracks: 2, removal: 3, chains: 4 };

/** Every edge that is made: those of the mesh, then the periodic ones, then the long-range ones. */
interface Edges {
  readonly ends: Int32Array;
  kindOf(edge: number): LinkKind;
}

function makeEdges(graph: Graph, boundary: Boundary, { values, places }: Resolved, input: Place): Edges {
  const random = new Random(values.seed, STREAMS.longRange);
  const periodic = values.IMPLEMENT_PBC
    ? periodicEdges(graph, boundary, values.dely_allowed, places.dely_allowed ?? input)
    : [];
  const added = periodic.concat(
    verticalEdges(graph, boundary, values.long_range_y, places.long_range_y ?? input),
    randomEdges(graph, boundary, values, random, places.long_range_random ?? input),
  );
  const meshEnds = graph.edges.length;
  const ends = new Int32Array(meshEnds + added.length);
  if (ends.length > 2 * MAX_LINKS) throw new InputError(input, `there are over ${MAX_LINKS} links`, "Use fewer nodes.");
  ends.set(graph.edges);
  ends.set(added, meshEnds);
  const kindOf = (edge: number): LinkKind =>
    2 * edge < meshEnds ? "mesh" : 2 * edge < meshEnds + periodic.length ? "periodic" : "longRange";
  return { ends, kindOf };
}

/** An edge may be removed when both its ends are inside cracks. */
function survivors(graph: Graph, { bounds }: Boundary, { ends }: Edges, settings: Settings): Int32Array {
  const cracks = cracksOf(settings, bounds, new Random(settings.seed, STREAMS.cracks));
  const inside = nodesInside(graph, cracks);
  const random = new Random(settings.seed, STREAMS.removal);
  const isCut = (edge: number): boolean =>
    inside[ends[2 * edge]] + inside[ends[2 * edge + 1]] === 2 && random.uniform() < settings.PROB_REMOVAL;
  const kept = filterIndices(ends.length / 2, (edge) => !isCut(edge));
  if (cracks.length && 2 * kept.length === ends.length) {
    warn("the cracks remove no link. A link is cut only when both its ends are inside a crack.");
  }
  return kept;
}

function blankLinks({ ends, kindOf }: Edges, kept: Int32Array): Links {
  return {
    ends: pickRows(ends, kept, 2),
    image: new Uint8Array(kept.length).map((_, link) => Number(kindOf(kept[link]) === "periodic")),
    contour: new Float64Array(kept.length),
    damage: new Float64Array(kept.length),
    bonds: new Uint8Array(kept.length),
    bondDamage: new Float64Array(kept.length),
  };
}

function graphFromMesh(settings: Settings, place: Place): Graph {
  const mesh = settings.mesh
    ? parseGmsh(readText(settings.mesh), settings.mesh)
    : generateMesh(settings, new Random(settings.seed, STREAMS.mesh), place);
  return graphOf(mesh, place);
}

function graphFromLists({ values, places }: Resolved, input: Place): Graph {
  const { nodes, edges, mesh } = values;
  if (!nodes || !edges || mesh) {
    throw new InputError(
      places.nodes ?? places.edges ?? input,
      "nodes and edges go together",
      "Give both, and no mesh.",
    );
  }
  const graph = listedGraph(nodes, edges);
  const addsLinks = values.IMPLEMENT_PBC || values.long_range_y > 0 || values.long_range_random > 0;
  const ofDrawing = (["L_MEAN", "L_STD", "weight_goal"] as const).find((key) => places[key] && !addsLinks);
  const idle = values.SACBONDS ? "SACBONDS" : ofDrawing;
  if (!graph.contours || !idle) return graph;
  throw new InputError(
    places[idle] ?? input,
    `${idle} cannot act on listed contour lengths`,
    "Remove it, or that column.",
  );
}

/** `input` is the file that the user named, for messages. */
export function buildNetwork(resolved: Resolved, input: Place): Network {
  const settings = resolved.values;
  const file = settings.mesh || settings.nodes;
  const meshPlace = file ? { file } : input;
  const graph = settings.nodes || settings.edges ? graphFromLists(resolved, input) : graphFromMesh(settings, meshPlace);
  const boundary = boundaryOf(graph, resolved, meshPlace);
  const edges = makeEdges(graph, boundary, resolved, input);
  const kept = survivors(graph, boundary, edges, settings);
  const { width, height } = boundary.bounds;
  const specimen = {
    ids: graph.ids,
    roles: boundary.roles,
    start: graph.start,
    width,
    height,
    period: settings.IMPLEMENT_PBC ? (1 + settings.pbc_gap) * width : 0,
    linksMade: edges.ends.length / 2,
    openLength: settings.weight_goal ? settings.weight_goal / kept.length : settings.L_MEAN,
  };
  const velocity = new Float64Array(graph.start.length);
  const network = { specimen, position: graph.start, velocity, links: blankLinks(edges, kept) };
  if (isSevered(network)) {
    throw new InputError(input, "no path of links joins the top to the bottom", "Join the mesh's parts, or cut less.");
  }
  const loose = file ? countLooseLinks(network) : 0;
  if (loose > 0) {
    warn(
      `${file}: ${loose} links form pieces that are connected to neither plate. They carry no load, and still count in the weight.`,
    );
  }
  const originOf: Origin = (link) => ({
    kind: edges.kindOf(kept[link]),
    stream: STREAMS.chains + kept[link],
    listed: graph.contours?.[kept[link]],
  });
  drawContours(network, originOf, settings, input);
  return network;
}
