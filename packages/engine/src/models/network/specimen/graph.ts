// From a mesh, read or generated, to nodes and the edges between them.
import { filterIndices, InputError, type Place, type Random, warn } from "@simpipe/core";
import { requireMemory } from "@simpipe/host";
import type { GmshMesh } from "@simpipe/io";
import { MAX_LINKS } from "../network.ts";
import type { Settings } from "../settings.ts";

export interface Graph {
  /** In rising order. */
  readonly ids: Int32Array;
  /** x and y of each node. */
  readonly start: Float64Array;
  /** Two node indices for each edge. */
  readonly edges: Int32Array;
  /** Of each edge, if a list gives them. They are neither drawn nor scaled. */
  readonly contours?: Float64Array;
}

export interface Bounds {
  readonly left: number;
  readonly bottom: number;
  readonly width: number;
  readonly height: number;
}

/** Gmsh's points and lines of any order, which only outline a surface. */
const OUTLINE_TYPES = [15, 1, 8, 26, 27, 28];

/** Tetrahedra, hexahedra, prisms and pyramids, of the first and second order. */
const SOLID_TYPES = [4, 5, 6, 7, 11, 12, 13, 14, 17, 18, 19];
/** For each node: the lists of a generated mesh, and the arrays that are made of them. */
const GENERATED_NODE_BYTES = 200;
const NETWORK_NODE_BYTES = 300;
/** Of the mesh's size. */
const FLATNESS = 1e-6;

/** The model has two dimensions, and would fold any other mesh onto them. */
function checkFlat({ coordinates, otherTypes }: GmshMesh, nodes: Int32Array, place: Place): void {
  const [width, height, depth] = [0, 1, 2].map((axis) => {
    const values = Float64Array.from(nodes, (node) => coordinates[3 * node + axis]);
    return values.reduce((a, b) => Math.max(a, b), -Infinity) - values.reduce((a, b) => Math.min(a, b), Infinity);
  });
  const isSolid = SOLID_TYPES.some((type) => otherTypes.has(type));
  if (!isSolid && !(depth > FLATNESS * Math.max(width, height))) return;
  throw new InputError(
    place,
    isSolid
      ? "the mesh is of a solid, and networks have two dimensions"
      : "the mesh does not lie in a plane of constant z",
    "Mesh a surface in the x-y plane, with gmsh -2.",
  );
}

/** The sides of the elements, each once and in rising order, so that the order of the file does not matter. */
function distinctSides({ ids, triangles, quadrangles }: GmshMesh, indexOf: Int32Array): Int32Array {
  const keys = new Float64Array(triangles.length + quadrangles.length);
  let count = 0;
  const addSides = (corners: readonly number[], sides: number): void => {
    for (let i = 0; i < corners.length; i++) {
      const a = indexOf[corners[i]];
      const b = indexOf[corners[(i + 1) % sides ? i + 1 : i + 1 - sides]];
      if (a !== b) keys[count++] = Math.min(a, b) * ids.length + Math.max(a, b);
    }
  };
  addSides(triangles, 3);
  addSides(quadrangles, 4);
  const sorted = keys.subarray(0, count).sort();
  const firsts = filterIndices(count, (i) => i === 0 || sorted[i] !== sorted[i - 1]);
  return new Int32Array(2 * firsts.length).map((_, end) => {
    const key = sorted[firsts[end >> 1]];
    return end % 2 ? key % ids.length : Math.floor(key / ids.length);
  });
}

/** Nodes that no element uses, such as the centre of a hole, are left out. */
export function graphOf(mesh: GmshMesh, place: Place): Graph {
  const skipped = [...mesh.otherTypes].filter((type) => !OUTLINE_TYPES.includes(type)).join(", ");
  const used = new Uint8Array(mesh.ids.length);
  for (const corners of [mesh.triangles, mesh.quadrangles]) for (const node of corners) used[node] = 1;
  const nodes = filterIndices(used.length, (node) => used[node] === 1).sort((a, b) => mesh.ids[a] - mesh.ids[b]);
  checkFlat(mesh, nodes, place);
  if (nodes.length === 0) {
    throw new InputError(
      place,
      `the mesh has no triangles or quadrangles${skipped ? `, only elements of type ${skipped}` : ""}`,
      "Mesh the surface with first-order elements (gmsh -2 -order 1), and put it in a physical group if you use any.",
    );
  }
  if (skipped) warn(`${place.file}: elements of type ${skipped} make no links.`);
  const indexOf = new Int32Array(used.length);
  for (let index = 0; index < nodes.length; index++) indexOf[nodes[index]] = index;
  return {
    ids: nodes.map((node) => mesh.ids[node]),
    start: new Float64Array(2 * nodes.length).map((_, i) => mesh.coordinates[3 * nodes[i >> 1] + (i & 1)]),
    edges: distinctSides(mesh, indexOf),
  };
}

/** A grid whose nodes are shifted at random, those of the outline only along it. Triangles use the shorter diagonal. */
export function generateMesh(settings: Settings, random: Random, place: Place): GmshMesh {
  const { MAXBOUND_X: width = 500, MAXBOUND_Y: height = 100, mesh_spacing, mesh_disorder } = settings;
  const [across, up] = [width, height].map((size) => Math.max(1, Math.round(size / mesh_spacing)));
  if (3 * across * up > MAX_LINKS) {
    throw new InputError(place, `the mesh would have over ${MAX_LINKS} links`, "Raise mesh_spacing.");
  }
  requireMemory({ objects: GENERATED_NODE_BYTES * across * up, arrays: NETWORK_NODE_BYTES * across * up }, "the mesh");
  const shifted = (line: number, last: number): number =>
    (line % last ? line + mesh_disorder * (2 * random.uniform() - 1) : line) / last;
  const coordinates: number[] = [];
  for (let i = 0; i <= across; i++) {
    for (let j = 0; j <= up; j++) coordinates.push(width * shifted(i, across), height * shifted(j, up), 0);
  }
  const distance = (a: number, b: number): number =>
    Math.hypot(coordinates[3 * a] - coordinates[3 * b], coordinates[3 * a + 1] - coordinates[3 * b + 1]);
  const triangles: number[] = [];
  const quadrangles: number[] = [];
  for (let cell = 0; cell < across * up; cell++) {
    const a = cell + Math.floor(cell / up);
    const b = a + up + 1;
    const c = a + up + 2;
    const d = a + 1;
    if (settings.mesh_elements === "quadrangles") quadrangles.push(a, b, c, d);
    else if (distance(a, c) <= distance(b, d)) triangles.push(a, b, c, a, c, d);
    else triangles.push(a, b, d, b, c, d);
  }
  const ids = Array.from({ length: coordinates.length / 3 }, (_, node) => node + 1);
  return { ids, coordinates, triangles, quadrangles, otherTypes: new Set() };
}

export function boundsOf(points: Float64Array): Bounds {
  let left = Infinity;
  let right = -Infinity;
  let bottom = Infinity;
  let top = -Infinity;
  for (let i = 0; i < points.length; i += 2) {
    left = Math.min(left, points[i]);
    right = Math.max(right, points[i]);
    bottom = Math.min(bottom, points[i + 1]);
    top = Math.max(top, points[i + 1]);
  }
  return { left, bottom, width: right - left, height: top - bottom };
}
