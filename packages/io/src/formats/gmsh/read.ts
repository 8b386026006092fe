// Gmsh's ASCII meshes, in the formats 2.2 and 4.1.
import { InputError, LIMITS, quote } from "@simpipe/core";
import { MeshLines } from "./lines.ts";

export interface GmshMesh {
  /** In the file's order. They may have gaps. */
  readonly ids: readonly number[];
  /** x, y and z of each node. */
  readonly coordinates: readonly number[];
  /** The corners of each element, in order around it, as indices into `ids`. */
  readonly triangles: readonly number[];
  readonly quadrangles: readonly number[];
  /** Gmsh's numbers of the other types of element in the file. */
  readonly otherTypes: ReadonlySet<number>;
}

interface Draft extends GmshMesh {
  readonly ids: number[];
  readonly coordinates: number[];
  readonly triangles: number[];
  readonly quadrangles: number[];
  readonly otherTypes: Set<number>;
  readonly indexOfId: Map<number, number>;
}

type SectionReader = (lines: MeshLines, mesh: Draft) => void;

const TRIANGLE = 2;
const QUADRANGLE = 3;
/** A Map holds 2^24 keys at most. */
const MAX_NODES = 16_000_000;
const EXPORT_ASCII =
  "Export it as ASCII, in version 2.2 or 4.1: gmsh -2 -format msh41 -setnumber Mesh.Binary 0 FILE.geo";

function addId(lines: MeshLines, { ids, indexOfId }: Draft): void {
  const id = lines.whole(0, "the node's id");
  if (indexOfId.has(id)) throw lines.fault(`node ${id} is defined twice`);
  if (ids.length === MAX_NODES) throw new InputError(lines.place, `there are over ${MAX_NODES} nodes`, "Use fewer.");
  indexOfId.set(id, ids.length);
  ids.push(id);
}

/** x, y and z start at `column`. They are followed by `parametric` coordinates on the node's curve or surface. */
function addCoordinates(lines: MeshLines, { coordinates }: Draft, column: number, parametric = 0): void {
  coordinates.push(lines.number(column, "x"), lines.number(column + 1, "y"), lines.number(column + 2, "z"));
  const given = lines.words.length - column;
  if (given !== 3 + parametric) throw lines.fault(`the node has ${given} coordinates, not ${3 + parametric}`);
}

function addElement(lines: MeshLines, mesh: Draft, type: number, firstCorner: number): void {
  if (type !== TRIANGLE && type !== QUADRANGLE) {
    mesh.otherTypes.add(type);
    return;
  }
  const [name, corners, list] =
    type === TRIANGLE ? ["triangle", 3, mesh.triangles] : ["quadrangle", 4, mesh.quadrangles];
  const given = Math.max(0, lines.words.length - firstCorner);
  if (given !== corners) throw lines.fault(`a ${name} has ${corners} nodes, but this one has ${given}`);
  for (let corner = 0; corner < corners; corner++) {
    const id = lines.whole(firstCorner + corner, "the node's id");
    const index = mesh.indexOfId.get(id);
    if (index === undefined) throw lines.fault(`the ${name} uses node ${id}, which no $Nodes section before it has`);
    list.push(index);
  }
}

function eachRow(lines: MeshLines, count: number, read: () => void): void {
  for (let row = 0; row < count; row++) {
    lines.nextRow();
    read();
  }
}

/** A section's first line counts its rows, or in 4.1 its blocks. */
function eachCounted(lines: MeshLines, read: () => void): void {
  lines.nextRow();
  eachRow(lines, lines.whole(0, `the count of ${lines.section}`, LIMITS.objects), read);
}

/** Rows of `id x y z`, and of `id type ntags tag… node…`. */
const VERSION_2: Record<string, SectionReader> = {
  $nodes: (lines, mesh) =>
    eachCounted(lines, () => {
      addId(lines, mesh);
      addCoordinates(lines, mesh, 1);
    }),
  // The coordinates are followed by the dimension and number of the node's curve or surface, and its place on that.
  $parametricnodes: (lines, mesh) =>
    eachCounted(lines, () => {
      addId(lines, mesh);
      addCoordinates(lines, mesh, 1, 2 + (lines.whole(4, "the dimension of the node's entity", 3) % 3));
    }),
  $elements: (lines, mesh) =>
    eachCounted(lines, () =>
      addElement(lines, mesh, lines.whole(1, "the element's type"), 3 + lines.whole(2, "the count of tags")),
    ),
};

/** Blocks under `dimension entity parametric count` (all ids, then all `x y z`), and `dimension entity type count`. */
const VERSION_4: Record<string, SectionReader> = {
  $nodes: (lines, mesh) =>
    eachCounted(lines, () => {
      const count = lines.whole(3, "the block's count of nodes", LIMITS.objects);
      const parametric = lines.whole(2, "the block's parametric flag", 1) * lines.whole(0, "the block's dimension", 3);
      eachRow(lines, count, () => addId(lines, mesh));
      eachRow(lines, count, () => addCoordinates(lines, mesh, 0, parametric));
    }),
  $elements: (lines, mesh) =>
    eachCounted(lines, () => {
      const type = lines.whole(2, "the block's type of element");
      const count = lines.whole(3, "the block's count of elements", LIMITS.objects);
      eachRow(lines, count, () => addElement(lines, mesh, type, 1));
    }),
};

function readFormat(lines: MeshLines): Record<string, SectionReader> {
  lines.nextRow();
  const version = lines.number(0, "the format's version");
  if (lines.whole(1, "the file's type") !== 0) throw new InputError(lines.place, "the mesh is binary", EXPORT_ASCII);
  if (Math.floor(version) !== 2 && version !== 4.1) {
    throw new InputError(lines.place, `version ${version} of Gmsh's format is not read`, EXPORT_ASCII);
  }
  lines.endSection();
  return version === 4.1 ? VERSION_4 : VERSION_2;
}

/** The nodes, triangles and quadrangles of a mesh. Sections that hold neither are skipped. */
export function parseGmsh(text: string, file: string): GmshMesh {
  const lines = new MeshLines(text, file);
  const lists = { ids: [], coordinates: [], triangles: [], quadrangles: [] };
  const draft: Draft = { ...lists, otherTypes: new Set(), indexOfId: new Map() };
  const missing = new Set(["$meshformat", "$nodes", "$elements"]);
  let readers: Record<string, SectionReader> | undefined;
  while (lines.next()) {
    lines.section = lines.words[0];
    const name = lines.section.toLowerCase();
    if (!readers && name !== "$meshformat" && name !== "$comments") break;
    if (!name.startsWith("$")) throw lines.fault(`${quote(lines.section)} stands outside any section`);
    missing.delete(name === "$parametricnodes" ? "$nodes" : name);
    if (name === "$meshformat") readers = readFormat(lines);
    else if (!readers?.[name]) lines.skipSection();
    else {
      readers[name](lines, draft);
      lines.endSection();
    }
  }
  if (!readers)
    throw new InputError({ file }, "it is not a Gmsh mesh: it does not start with $MeshFormat", EXPORT_ASCII);
  if (missing.size)
    throw lines.fault(`the mesh is cut off: it has no ${missing.has("$nodes") ? "$Nodes" : "$Elements"}`);
  const { indexOfId: _, ...mesh } = draft;
  return mesh;
}
