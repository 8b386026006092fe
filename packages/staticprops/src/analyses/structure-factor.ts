import {
  addStates,
  common,
  defineAnalysis,
  domainOf,
  NothingSelected,
  waveVector,
  waveVectorShells,
} from "@simpipe/analysis";
import { dot, norm, option, reciprocalVectors, UsageError, type Vec3, vectorAt } from "@simpipe/core";

/** The default range ends at this multiple of 2π over the mean spacing, near which a liquid has its first peak. */
const DEFAULT_PEAKS = 3;

/** Writes e^(2πi n s) for n from −most to most, as (cos, sin) from `2 (n + most)` on. */
function fillPhases(table: Float64Array, s: number, most: number): void {
  const stepCos = Math.cos(2 * Math.PI * s);
  const stepSin = Math.sin(2 * Math.PI * s);
  for (let n = 0, cos = 1, sin = 0; n <= most; n++) {
    table[2 * (most + n)] = table[2 * (most - n)] = cos;
    table[2 * (most + n) + 1] = sin;
    table[2 * (most - n) + 1] = -sin;
    const nextCos = cos * stepCos - sin * stepSin;
    sin = sin * stepCos + cos * stepSin;
    cos = nextCos;
  }
}

/** ρ(q) = Σ e^(i q·r) as (real, imaginary), for each (h, k, l) of `indices`. A phase is a product of one per axis. */
function densityModes(positions: Float64Array, reciprocal: readonly Vec3[], indices: Int32Array): Float64Array {
  const most = indices.reduce((largest, index) => Math.max(largest, Math.abs(index)), 0);
  const places = indices.map((index) => 2 * (index + most));
  const tables = reciprocal.map(() => new Float64Array(4 * most + 2));
  const [a, b, c] = tables;
  const modes = new Float64Array((2 * indices.length) / 3);
  for (let n = 0; n < positions.length / 3; n++) {
    for (let axis = 0; axis < 3; axis++) fillPhases(tables[axis], dot(reciprocal[axis], vectorAt(positions, n)), most);
    for (let at = 0, mode = 0; at < places.length; at += 3, mode += 2) {
      const h = places[at];
      const k = places[at + 1];
      const l = places[at + 2];
      const real = a[h] * b[k] - a[h + 1] * b[k + 1];
      const imaginary = a[h] * b[k + 1] + a[h + 1] * b[k];
      modes[mode] += real * c[l] - imaginary * c[l + 1];
      modes[mode + 1] += real * c[l + 1] + imaginary * c[l];
    }
  }
  return modes;
}

/** S(q) = ⟨Re ρ₁(q) ρ₂(q)*⟩ / √(N₁N₂), over wave vectors that fit each frame's box. */
export const structureFactor = defineAnalysis({
  name: "sofq",
  aliases: ["structure_factor"],
  summary: "Static structure factor S(q)",
  group: "Pair distributions",
  definition:
    "S(q) = ⟨Re ρ₁(q) ρ₂(−q)⟩ / √(N₁N₂), where ρ(q) = Σ exp(i q·r) over a selection. The wave vectors fit the periodic box, so there is no error from cutting off g(r). They are binned up to --qmax by their length in the first frame; q is a bin's mean length, and a bin without any has no row. Each bin uses a fixed sample of at most --qvectors. For a crystal, raise that until no Bragg peak is missed.",
  example: "argon.ndjson --sofq --qmax 3 --qvectors 20",
  options: {
    sele1: common.sele1,
    sele2: common.sele2,
    nbins: common.nbins,
    qmax: option.length("The largest wave number [default: 6π over the mean spacing]"),
    qvectors: option.count("Wave vectors to use in each bin, at most", { default: 100 }),
  },
  settle(options, first) {
    const domain = domainOf(first);
    if (domain.volume === 0) {
      throw new UsageError("the first frame spans no volume", "Start at a later one, with --from.");
    }
    const count = first.select(options.sele1).length || first.all.count;
    const qmax = options.qmax ?? 2 * Math.PI * DEFAULT_PEAKS * (count / domain.volume) ** (1 / domain.dimensions);
    const shells = waveVectorShells(domain, qmax, options.nbins, options.qvectors);
    if (shells.length === 0) throw new UsageError(`no wave number up to ${qmax} fits the box`, "Give a larger --qmax.");
    return { ...options, qmax, shells, firstBox: domain.box };
  },
  start: ({ shells }) => ({ q: new Float64Array(shells.length), s: new Float64Array(shells.length), frames: 0 }),
  accumulate(state, snapshot, { sele1, sele2, shells, firstBox }) {
    const [first, second] = [sele1, sele2].map(snapshot.select);
    const domain = domainOf(snapshot);
    if (first.length === 0 || second.length === 0) return;
    // Where nothing repeats, no wave vector has to fit, and the same ones serve every frame.
    const reciprocal = reciprocalVectors(domain.periodic.includes(true) ? domain.box : firstBox);
    const indices = Int32Array.from(shells.flatMap((shell) => [...shell]));
    const [one, other = one] = [...new Set([first, second])].map((objects) =>
      densityModes(snapshot.positions(objects), reciprocal, indices),
    );
    for (let bin = 0, mode = 0; bin < shells.length; bin++) {
      const count = shells[bin].length / 3;
      for (let k = 0; k < count; k++, mode += 2) {
        state.q[bin] += norm(waveVector(reciprocal, vectorAt(shells[bin], k))) / count;
        const product = one[mode] * other[mode] + one[mode + 1] * other[mode + 1];
        state.s[bin] += product / (count * Math.sqrt(first.length * second.length));
      }
    }
    state.frames += 1;
  },
  merge: addStates,
  finish({ q, s, frames }, _settings, { units }) {
    if (frames === 0) throw new NothingSelected("objects");
    return {
      title: "Structure factor",
      axes: 1,
      columns: [
        { name: "q", unit: units.length && `${units.length}⁻¹`, values: q.map((total) => total / frames) },
        { name: "s", label: "S(q)", values: s.map((total) => total / frames) },
      ],
      notes: { "frames used": frames },
    };
  },
});
