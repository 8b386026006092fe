import type { Snapshot } from "@simpipe/analysis";
import {
  addStates,
  axisColumns,
  axisOption,
  charge,
  common,
  defineAnalysis,
  domainOf,
  emptyHistogram,
  mass,
  NothingSelected,
  type Slabs,
  settleAxis,
  slabsAcross,
} from "@simpipe/analysis";
import { type AtomType, atomsOf, findElement, kindOf, quote, RunError, sum, unitedHydrogens } from "@simpipe/core";

/** A Gaussian is followed to this many widths, where it has fallen to 4e-6. */
const TAIL = 5;

/** Protons in the atom and its united hydrogens. A massless site has none, and a one-site water has ten. */
function protonsOf({ name, element: symbol, mass, sticky }: AtomType): number {
  const element = findElement(symbol);
  if (sticky) return 10;
  if (element && mass && element.atomicNumber > 1) return element.atomicNumber + (unitedHydrogens(element, mass) ?? 0);
  if (element) return element.atomicNumber;
  if (mass === 0) return 0;
  throw new RunError(
    `${quote(name)} is no element, so its electrons are not known`,
    "Leave it out of --sele1, or use --slab_density.",
  );
}

/** Stored wrapped, a slab may lie across a face of the box. It is then joined around its circular mean. */
function centreOfMass(snapshot: Snapshot, text: string, slabs: Slabs): number {
  const atoms = atomsOf(snapshot.all, snapshot.select(text));
  const masses = mass.measure(snapshot, atoms);
  const heights = slabs.heights(snapshot.positions(atoms));
  const average = (of: (height: number) => number): number =>
    sum(heights.map((height, n) => masses[n] * of(height))) / sum(masses);
  if (masses.some(Number.isNaN)) throw new RunError("the trajectory gives no masses", "Use --slab_density.");
  if (!snapshot.header.wrapped || !slabs.periodic) return average((height) => height);
  const wave = (2 * Math.PI) / slabs.width;
  const [sine, cosine] = [Math.sin, Math.cos].map((part) => average((height) => part(wave * height)));
  const middle = Math.atan2(sine, cosine) / wave;
  return average((height) => height - slabs.width * Math.round((height - middle) / slabs.width));
}

/** Adds a Gaussian that sums to `amount` over endless bins, however narrow it is. `centre` and `width` are in bins. */
function addGaussian(bins: Float64Array, centre: number, width: number, amount: number): void {
  const first = Math.floor(centre - TAIL * width);
  const last = Math.floor(centre + TAIL * width);
  if (last < 0 || first >= bins.length) return;
  // Weights are relative to the nearest bin's, so that those of a narrow Gaussian do not all underflow.
  const nearest = (Math.floor(centre) + 0.5 - centre) ** 2;
  const weightAt = (bin: number): number => Math.exp((nearest - (bin + 0.5 - centre) ** 2) / (2 * width * width || 1));
  // From a width of one bin on, the sum equals the integral to 1e-8.
  let total = width < 1 ? 0 : Math.sqrt(2 * Math.PI) * width * Math.exp(nearest / (2 * width * width));
  for (let bin = first; width < 1 && bin <= last; bin++) total += weightAt(bin);
  for (let bin = Math.max(0, first); bin <= Math.min(last, bins.length - 1); bin++)
    bins[bin] += (amount * weightAt(bin)) / total;
}

export const density = defineAnalysis({
  name: "density",
  aliases: ["d"],
  summary: "Electron density about the centre of mass of --sele2, over --length [default: the box]",
  group: "Profiles",
  definition:
    "Electrons per volume about the centre of mass of --sele2, over --length, which is here by default the whole box. An atom is a Gaussian of width σ_LJ/2 that holds its atomic number, with a united atom's hydrogens, less its charge. Rigid bodies count as their members.",
  example: "water.ndjson --density",
  options: { sele1: common.sele1, sele2: common.sele2, length: common.length, nbins: common.nbins, axis: axisOption },
  settle(options, first) {
    const axis = settleAxis(options.axis, first);
    return { ...options, axis, length: options.length ?? slabsAcross(domainOf(first), axis).width };
  },
  start: ({ nbins }) => ({ electrons: emptyHistogram(nbins), frames: 0 }),
  accumulate(state, snapshot, { sele1, sele2, length, nbins, axis }) {
    const { all } = snapshot;
    const domain = domainOf(snapshot);
    const slabs = slabsAcross(domain, axis);
    const atoms = atomsOf(all, snapshot.select(sele1));
    const types = Array.from(atoms, (index) => all.topology.atomTypes[kindOf(all, index).atomType]);
    const protons = new Map([...new Set(types)].map((type) => [type, protonsOf(type)]));
    const centre = centreOfMass(snapshot, sele2, slabs);
    if (Number.isNaN(centre) || domain.volume === 0 || length === 0) return;
    const thickness = length / nbins;
    const charges = charge.measure(snapshot, atoms);
    slabs.heights(snapshot.positions(atoms)).forEach((height, n) => {
      const { radius = 0 } = types[n];
      // Electrons over the volume of one bin: the slab's area times its thickness.
      const amount = (((protons.get(types[n]) as number) - charges[n]) * slabs.width) / (domain.volume * thickness);
      const imageBelow = (z: number): number => (slabs.periodic ? Math.floor((z + centre - height) / slabs.width) : 0);
      const edge = length / 2 + TAIL * radius;
      for (let image = imageBelow(-edge); image <= imageBelow(edge); image++) {
        const bin = (height - centre + image * slabs.width) / thickness + nbins / 2;
        addGaussian(state.electrons, bin, radius / thickness, amount);
      }
    });
    state.frames += 1;
  },
  merge: addStates,
  finish({ electrons, frames }, { length, nbins, axis }, { units }) {
    if (frames === 0) throw new NothingSelected("atoms");
    return {
      title: "Electron density profile",
      axes: 1,
      columns: [
        ...axisColumns({ name: axis, unit: units.length, from: -length / 2, to: length / 2, bins: nbins }),
        {
          name: "density",
          label: "electron density",
          unit: units.length && `${units.length}⁻³`,
          values: electrons.map((total) => total / frames),
        },
      ],
      notes: { "frames used": frames },
    };
  },
});
