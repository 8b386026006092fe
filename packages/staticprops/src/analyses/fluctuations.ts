// How far each object moves.
import {
  centred,
  common,
  comparedPositions,
  defineAverage,
  defineHistory,
  type History,
  mapVectors,
  meanOuterProduct,
  NothingSelected,
  ratios,
  type Snapshot,
  settleSuperposition,
  spatialHeader,
  superpositionOptions,
} from "@simpipe/analysis";
import {
  add,
  bestFit,
  dot,
  type Header,
  isAtom,
  kindOf,
  mean,
  NO_OBJECTS,
  nearestImageOf,
  norm,
  pickRows,
  residueOfAtoms,
  rotate,
  subtract,
  UsageError,
  type Vec3,
  vectorAt,
} from "@simpipe/core";

/** What each object is called, and its residue where the topology has those. */
function labelsOf({ all }: Snapshot, indices: Int32Array): { name: string; values: string[] }[] {
  const { hierarchy } = all.topology;
  if (!hierarchy) return [{ name: "name", values: Array.from(indices, (index) => kindOf(all, index).name) }];
  let atoms = 0;
  // A rigid body stands with its last atom.
  const atomOf = pickRows(
    all.kind.map((_, index) => (isAtom(all, index) ? atoms++ : atoms - 1)),
    indices,
  );
  const residues = Array.from(pickRows(residueOfAtoms(hierarchy), atomOf), (residue) => hierarchy.residues[residue]);
  return [
    { name: "name", values: Array.from(atomOf, (atom) => hierarchy.atomNames[atom]) },
    { name: "residue", values: residues.map(({ name, number }) => `${name}${number}`) },
  ];
}

export const rmsf = defineAverage({
  name: "rmsf",
  summary: "Root mean square fluctuation of each object",
  group: "Size and shape",
  definition:
    "√⟨|r − ⟨r⟩|²⟩ for each object that the first frame selects, after each frame's best shift and rotation onto the first, or onto --reference. index counts the trajectory's objects from 0.",
  example: "butane.ndjson --rmsf --sele1 0",
  needs: "objects",
  options: superpositionOptions,
  async settle(options, first) {
    const settled = await settleSuperposition(options, first, "--rmsf");
    return { ...settled, labels: labelsOf(first, settled.indices) };
  },
  measure(snapshot, settings) {
    const { target, weights, nofit } = settings;
    const positions = comparedPositions(snapshot, settings, "--rmsf");
    const placed = nofit ? positions.slice() : centred(positions, weights);
    if (!nofit) {
      const { turn } = bestFit(meanOuterProduct(placed, target, weights), snapshot.header.dimensions);
      for (let n = 0; n < weights.length; n++) placed.set(rotate(turn, vectorAt(placed, n)), 3 * n);
    }
    const shifts = placed.map((value, k) => value - target[k]);
    return { shifts, squares: mapVectors(shifts, (shift) => dot(shift, shift)) };
  },
  table({ shifts, squares }, { indices, labels }, { units }) {
    const values = mapVectors(shifts, (shift, n) => Math.sqrt(Math.max(0, squares[n] - dot(shift, shift))));
    return {
      title: "Fluctuation of each object",
      axes: 1,
      columns: [
        { name: "index", values: indices },
        { name: "rmsf", label: "RMSF", unit: units.length, values },
        ...labels,
      ],
      notes: { "mean rmsf": mean(values) },
    };
  },
});

/** In Å. A longer step between two frames is a hop. */
const LEAST_HOP = 2;

/** A frame's values are its box, which is all zeros if it has none, and then the positions. */
const BOX_VALUES = 9;
/** Paths are read for as many objects at a time as take this many bytes. */
const BATCH_BYTES = 16 << 20;

/** Each object's places, followed across the faces of the box. */
function* pathsOf(history: History, objects: number, header: Header): Generator<Vec3[]> {
  const { frames } = history;
  const batch = Math.max(1, Math.min(objects, Math.floor(BATCH_BYTES / (24 * frames))));
  const box = new Float64Array(BOX_VALUES);
  const positions = new Float64Array(3 * batch * frames);
  for (let first = 0; first < objects; first += batch) {
    const count = Math.min(batch, objects - first);
    const [stored, earlier] = [0, 1].map(() => new Float64Array(3 * count));
    for (let frame = 0; frame < frames; frame++) {
      earlier.set(stored);
      history.read(frame, 0, box);
      history.read(frame, BOX_VALUES + 3 * first, stored);
      if (frame === 0) positions.set(stored);
      const shorten = nearestImageOf(header, { ...NO_OBJECTS, box: box.some(Boolean) ? [...box] : null });
      for (let n = 0; n < count && frame > 0; n++) {
        const before = vectorAt(positions, batch * (frame - 1) + n);
        const step = [...subtract(vectorAt(stored, n), vectorAt(earlier, n))];
        shorten(step);
        positions.set(add(before, vectorAt(step, 0)), 3 * (batch * frame + n));
      }
    }
    for (let n = 0; n < count; n++)
      yield Array.from({ length: frames }, (_, frame) => vectorAt(positions, batch * frame + n));
  }
}

export const surfaceDiffusion = defineHistory({
  name: "surfDiffusion",
  extension: ".Mdiffusion",
  summary: "Mean square displacement of atoms from the moments at which they hop",
  group: "Flow and temperature",
  definition: `⟨Δx²⟩, ⟨Δy²⟩ and ⟨|Δr|²⟩ by the lag in frames, over the origins at which an object is about to move more than ${LEAST_HOP} Å by the next frame. The selected positions wait in a temporary file.`,
  example: "surface.dump --surfDiffusion --sele1 Pt",
  columns: "`lag`, `x` (Å²), `y` (Å²), `r` (Å²)",
  options: { sele1: common.sele1 },
  settle(options, first) {
    if (first.header.units.length !== "Å")
      throw new UsageError("--surfDiffusion needs positions in Å", "Use dynamicprops --rcorr.");
    return { ...options, indices: first.select(options.sele1), header: { periodic: spatialHeader(first).periodic } };
  },
  measure: (snapshot, { indices }) => [
    ...(snapshot.frame.box ?? Array(BOX_VALUES).fill(0)),
    ...snapshot.positions(indices),
  ],
  table(history, { indices, header }) {
    const [x, y, r, origins] = [0, 1, 2, 3].map(() => new Float64Array(history.frames));
    let mobile = 0;
    for (const path of pathsOf(history, indices.length, header as Header)) {
      const hops = [...path.keys()].filter(
        (k) => k + 1 < path.length && norm(subtract(path[k + 1], path[k])) > LEAST_HOP,
      );
      if (hops.length > 0) mobile += 1;
      for (const start of hops) {
        for (let lag = 0; start + lag < path.length; lag++) {
          const moved = subtract(path[start + lag], path[start]);
          x[lag] += moved[0] ** 2;
          y[lag] += moved[1] ** 2;
          r[lag] += dot(moved, moved);
          origins[lag] += 1;
        }
      }
    }
    if (mobile === 0) throw new NothingSelected(`step longer than ${LEAST_HOP} Å`);
    const means = Object.entries({ x, y, r }).map(([name, totals]) => ({
      name,
      unit: "Å²",
      values: ratios(totals, origins),
    }));
    return {
      title: "Displacement after a hop",
      axes: 1,
      columns: [{ name: "lag", values: origins.map((_, lag) => lag) }, ...means],
      plotted: ["x", "y", "r"],
      notes: { "mobile objects": mobile },
    };
  },
});
