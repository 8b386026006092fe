// How much energy a list with a thin buffer misses, after Páll and Hess (2013). Two sites that were further apart than
// the cutoff and the buffer b have since come closer by a Gaussian distance of spread σ. With n such pairs for each Å of
// distance, the work that they have missed is n ∫ |V(r_c − x) − V(r_c)| Q((b + x)/σ) dx, where Q is the Gaussian's tail.
// Energies of either sign count alike, so this errs on the safe side.
import { type Coefficient, combine, type Expression, evaluate } from "@simpipe/compute";
import { chargeOf, Random, rotate, sum, type Topology, type Vec3 } from "@simpipe/core";
import type { Screening } from "./electrostatics/method.ts";
import { type Input, interactionOf, type SitePairTerm, type Slot, totalOf } from "./kernel/interaction.ts";
import type { PairEnergy, SitePair } from "./site-pair.ts";
import type { Classification, SiteKind, Species } from "./species.ts";

/** Depths x, as shares of the cutoff. A potential grows ever faster inward, so lines between them lie above it. */
const DEPTHS = [0, 0.004, 0.012, 0.03, 0.06, 0.12, 0.25];
/** No pair is ever missed that lies deeper than this share of the cutoff. */
export const DEEPEST = DEPTHS[DEPTHS.length - 1];
/** So many particles stand for a species. */
const SAMPLES = 12;
/** The integral runs to this many σ, in this many steps. */
const WIDTH = 4;
const STEPS = 16;
/** In e. A fluctuating charge is taken to be this large. */
const FLUCTUATION = 1;
const AXES: readonly Vec3[] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

/** To 1.2%, for z ≥ 0 (Börjesson and Sundberg 1979). */
function gaussianTail(z: number): number {
  return Math.exp((-z * z) / 2) / (Math.sqrt(2 * Math.PI) * (0.661 * z + 0.339 * Math.sqrt(z * z + 5.51)));
}

/** Equal shares of the species' particles by the size of their charges, each with its largest as a kind. */
export function sampleOf(topology: Topology, { placements }: Classification, species: Species): Species {
  const population = topology.components.flatMap(({ molecule, count }) =>
    placements[molecule].flatMap((placement, atom) => {
      if (placement?.species !== species) return [];
      const sites = species.kinds[placement.kind].map(({ type, fluctuates }, site): SiteKind => {
        return { type, fluctuates, charge: chargeOf(topology, topology.molecules[molecule], atom + site) };
      });
      return [{ sites, count }];
    }),
  );
  population.sort((a, b) => Math.abs(a.sites[0].charge) - Math.abs(b.sites[0].charge));
  const total = sum(population.map(({ count }) => count));
  const kinds: SiteKind[][] = [];
  let passed = 0;
  for (const { sites, count } of population) {
    passed += count;
    while (kinds.length < SAMPLES && (kinds.length + 1) * total <= SAMPLES * passed) kinds.push(sites);
  }
  return { kinds, ownCharges: false, radius: species.radius };
}

/** For each case of two samples, values of what a potential reads beyond the distance. Bodies are turned at random. */
function valuesOf(inputs: readonly Input[]): [Expression, Coefficient][] {
  const random = new Random(1);
  const turns = [0, 1].map(() => Array.from({ length: SAMPLES ** 2 }, () => random.orientation()));
  return inputs.flatMap(({ side, slot, components }): [Expression, Coefficient][] => {
    if (!slot.startsWith("axis")) return [[components[0], FLUCTUATION]];
    const axes = turns[side].map((turn) => rotate(turn, AXES[Number(slot.slice("axis".length))]));
    return components.map((component, k) => [component, axes.map((axis) => axis[k])]);
  });
}

/** Of one pair of sites. */
interface Profile {
  /** The slots whose distance counts against the cutoff. */
  readonly from: Slot;
  readonly to: Slot;
  /** The mean of |V(r_c − x) − V(r_c)| at each depth. */
  readonly sizes: readonly number[];
}

function sizeAt({ sizes }: Profile, depth: number): number {
  const next = DEPTHS.findIndex((each) => each > depth);
  if (next < 0) return 0;
  const share = (depth - DEPTHS[next - 1]) / (DEPTHS[next] - DEPTHS[next - 1]);
  return (1 - share) * sizes[next - 1] + share * sizes[next];
}

/** Of the pairs between two species. */
export class MissedEnergy {
  private readonly cutoff: number;
  private readonly profiles: readonly Profile[];

  /** `samples` are from `sampleOf`. */
  constructor(
    samples: readonly [Species, Species],
    grouped: boolean,
    energyOf: (pair: SitePair) => PairEnergy,
    { radius: cutoff, furthest }: Pick<Screening, "radius" | "furthest">,
  ) {
    const { terms, centres, inputs } = interactionOf(samples, grouped, energyOf);
    const given = valuesOf(inputs);
    // The nearer sites of two cutoff groups outweigh the further, so all are taken closer than the centres by about a
    // group's radius. `furthest` allows for two groups, each at twice its width.
    const inset = Math.min((furthest - cutoff) / 8, DEEPEST * cutoff);
    const energyAt = (term: SitePairTerm, depth: number): Coefficient => {
      // Just within the cutoff, where a potential may jump.
      const distance = cutoff * (1 - depth - 1e-9);
      const along = (d: readonly Expression[], length: number): [Expression, number][] =>
        d.map((each, k) => [each, k ? 0 : length]);
      const separations = [...along(term.separation.d, distance - inset), ...along(centres?.d ?? [], distance)];
      return evaluate(totalOf(term), [...given, ...separations]);
    };
    this.cutoff = cutoff;
    this.profiles = terms.map((term) => {
      const energies = DEPTHS.map((depth) => energyAt(term, depth));
      const works = energies.map((energy) =>
        [combine((inner, outer) => Math.abs(inner - outer), energy, energies[0])].flat(),
      );
      const { from, to } = centres ?? term.separation;
      return { from, to, sizes: works.map((cases) => sum(cases) / cases.length) };
    });
  }

  /** In kcal/mol. `density` is that of pairs at the cutoff, in 1/Å³. The buffer and the spreads are in Å. */
  estimate(density: number, buffer: number, spreadOf: (from: Slot, to: Slot) => number): number {
    let integral = 0;
    for (const profile of this.profiles) {
      const spread = spreadOf(profile.from, profile.to);
      const step = (WIDTH * spread) / STEPS;
      for (let k = 0; k < STEPS && spread > 0; k++) {
        const depth = (k + 0.5) * step;
        integral += sizeAt(profile, depth / this.cutoff) * gaussianTail((buffer + depth) / spread) * step;
      }
    }
    return 4 * Math.PI * (this.cutoff + buffer) ** 2 * density * integral;
  }
}
