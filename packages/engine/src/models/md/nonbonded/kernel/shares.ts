// What a pair of sites adds to each one's tally, as formulas. The pair loop sums them as it does forces.
import { type Expression, gradient, isZero, lift, minus, plus, times, variable } from "@simpipe/compute";
import type { PairEnergy, Separation, Site, SitePair, Vector } from "../site-pair.ts";
import { type Input, type Interaction, type SitePairTerm, totalOf } from "./interaction.ts";

/** Three values for each atom: a row of a tensor, a vector, or a number and two zeros. */
export type Channel = "energy" | "selection" | "potential" | "field" | `${"virial" | "flux" | "spinFlux"} ${number}`;

export interface Share {
  readonly side: 0 | 1;
  readonly channel: Channel;
  readonly values: Vector;
}

export interface Sharing {
  /** Equal for equal formulas. */
  readonly key: string;
  /** What it reads for a term, beyond the interaction's own inputs. */
  inputsOf(term: SitePairTerm): Input[];
  sharesOf(term: SitePairTerm, interaction: Interaction): Share[];
}

const SIDES = [0, 1] as const;

const single = (side: 0 | 1, channel: Channel, value: Expression): Share => ({
  side,
  channel,
  values: [value, lift(0), lift(0)],
});

/** ∂E/∂d = 2 d ∂E/∂r² + what E says of d directly. */
function slopeAlong(energy: Expression, { r2, d }: Separation): Vector {
  const [radial, ...direct] = gradient(energy, [r2, ...d]);
  return d.map((component, k) => plus(times(2, radial, component), direct[k]));
}

/** The rows of factor × Σ d ⊗ ∂E/∂d. */
function momentRows(factor: number, energy: Expression, separations: readonly Separation[]): Vector[] {
  const slopes = separations.map((separation) => slopeAlong(energy, separation));
  const entry = (row: number, column: number): Expression =>
    plus(...separations.map(({ d }, n) => times(factor, d[row], slopes[n][column])));
  return [0, 1, 2].map((row) => [0, 1, 2].map((column) => entry(row, column)));
}

/** τ = −Σ e × ∂E/∂e, over a site's body axes. */
function torqueOn(side: 0 | 1, energy: Expression, inputs: readonly Input[]): Vector {
  const axes = inputs.filter((input) => input.side === side && input.slot.startsWith("axis"));
  const torques = axes.map(({ components: e }) => {
    const slope = gradient(energy, e);
    return [0, 1, 2].map((k) =>
      minus(times(slope[(k + 1) % 3], e[(k + 2) % 3]), times(slope[(k + 2) % 3], e[(k + 1) % 3])),
    );
  });
  return [0, 1, 2].map((k) => plus(...torques.map((torque) => torque[k])));
}

/** What of a term moves one site's energy: half the pair's, and its own F′(ρ) times the density from the other. */
function partOf(side: 0 | 1, { energies, embedding }: PairEnergy, inputs: readonly Input[]): Expression {
  const slope = inputs.find((input) => input.side === side && input.slot === "embeddingSlope")?.components[0];
  const half = times(0.5, plus(...Object.values(energies)));
  return slope ? plus(half, times(slope, gradient(embedding, [slope])[0])) : half;
}

function fluxShares(side: 0 | 1, term: SitePairTerm, inputs: readonly Input[], separations: Separation[]): Share[] {
  const ofPartner = partOf(side === 0 ? 1 : 0, term, inputs);
  const torque = torqueOn(side, ofPartner, inputs);
  const armSign = side === 0 ? -1 : 1;
  return momentRows(-1, ofPartner, separations).flatMap((values, row): Share[] => [
    { side, channel: `flux ${row}`, values },
    { side, channel: `spinFlux ${row}`, values: torque.map((each) => times(armSign, term.separation.d[row], each)) },
  ]);
}

/** Each site takes half of a pair's energy and virial. */
export function energySharing(wanted: { virial?: boolean; flux?: boolean; selection?: boolean }): Sharing {
  const known = new Map<SitePairTerm, Input[]>();
  const flags = (term: SitePairTerm): Input[] => {
    const sites = [term.separation.from, term.separation.to];
    const inputs =
      known.get(term) ??
      SIDES.map((side): Input => ({ side, slot: `selected ${sites[side]}`, components: [variable()] }));
    known.set(term, inputs);
    return inputs;
  };
  return {
    key: `energies ${wanted.virial} ${wanted.flux} ${wanted.selection}`,
    inputsOf: (term) => (wanted.selection ? flags(term) : []),
    sharesOf(term, { centres, inputs }) {
      const separations = [term.separation, ...(centres ? [centres] : [])];
      const energy = plus(...Object.values(term.energies));
      const virial = wanted.virial ? momentRows(-0.5, totalOf(term), separations) : [];
      const isSelected = flags(term).map(({ components }) => components[0]);
      const eitherIsSelected = minus(plus(...isSelected), times(...isSelected));
      return [
        ...SIDES.flatMap((side) => [
          single(side, "energy", times(0.5, energy)),
          ...virial.map((values, row): Share => ({ side, channel: `virial ${row}`, values })),
          ...(wanted.flux ? fluxShares(side, term, inputs, separations) : []),
        ]),
        ...(wanted.selection ? [single(0, "selection", times(eitherIsSelected, energy))] : []),
      ].filter(({ values }) => !values.every(isZero));
    },
  };
}

/** The energy of a unit charge in the place of one site: the electric potential there. */
export function probing(side: 0 | 1, energyOf: (pair: SitePair) => PairEnergy): (pair: SitePair) => PairEnergy {
  const probe = (site: Site): Site => ({ ...site, charge: () => 1, isProbe: true });
  return (pair) => {
    const { energies } = energyOf(side === 0 ? { ...pair, a: probe(pair.a) } : { ...pair, b: probe(pair.b) });
    return { energies: { electrostaticPotential: energies.electrostaticPotential ?? lift(0) }, embedding: lift(0) };
  };
}

/** For an interaction made by `probing`. */
export function probeSharing(side: 0 | 1): Sharing {
  return {
    key: "probe",
    inputsOf: () => [],
    sharesOf(term) {
      const potential = totalOf(term);
      const field = slopeAlong(potential, term.separation).map((slope) => times(side === 0 ? 1 : -1, slope));
      return [single(side, "potential", potential), { side, channel: "field", values: field }];
    },
  };
}
