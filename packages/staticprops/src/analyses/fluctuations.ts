// How far each object moves.
import {
  addStates,
  centred,
  common,
  comparedPositions,
  defineAnalysis,
  defineAverage,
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
  type Box,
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
  ZERO,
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

interface Place {
  readonly index: number;
  readonly positions: Float64Array;
  readonly box: Box | null;
}

export const surfaceDiffusion = defineAnalysis({
  name: "surfDiffusion",
  extension: ".Mdiffusion",
  summary: "Mean square displacement of atoms from the moments at which they hop",
  group: "Flow and temperature",
  definition: `⟨Δx²⟩, ⟨Δy²⟩ and ⟨|Δr|²⟩ by the lag in frames, over the origins at which an object is about to move more than ${LEAST_HOP} Å by the next frame. It keeps the selected positions of all frames in memory; dynamicprops --rcorr does not.`,
  example: "surface.dump --surfDiffusion --sele1 Pt",
  columns: "`lag`, `x` (Å²), `y` (Å²), `r` (Å²)",
  perFrame: true,
  options: { sele1: common.sele1 },
  settle(options, first) {
    if (first.header.units.length !== "Å")
      throw new UsageError("--surfDiffusion needs positions in Å", "Use dynamicprops --rcorr.");
    return { ...options, indices: first.select(options.sele1), header: { periodic: spatialHeader(first).periodic } };
  },
  start: (): Place[] => [],
  accumulate(places, snapshot, { indices }) {
    places.push({ index: snapshot.index, positions: snapshot.positions(indices).slice(), box: snapshot.frame.box });
  },
  merge: addStates,
  finish(places, { indices, header }) {
    const frames = places.toSorted((a, b) => a.index - b.index);
    const shorteners = frames.map(({ box }) => nearestImageOf(header as Header, { ...NO_OBJECTS, box }));
    const [x, y, r, origins] = [0, 1, 2, 3].map(() => new Float64Array(frames.length));
    let mobile = 0;
    for (let n = 0; n < indices.length; n++) {
      const path: Vec3[] = [ZERO];
      for (let k = 1; k < frames.length; k++) {
        const step = [...subtract(vectorAt(frames[k].positions, n), vectorAt(frames[k - 1].positions, n))];
        shorteners[k](step);
        path.push(add(path[k - 1], vectorAt(step, 0)));
      }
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
