import { type Expression, isZero, type Operand, plus, power, variable } from "@simpipe/compute";
import { dotProduct, type PairEnergy, type Separation, type Site, type SitePair } from "../site-pair.ts";
import type { Species } from "../species.ts";

/** What a kernel can read of a particle, each in an array of records of its own. Sites are numbered from 0. */
export type Slot =
  | `site${number}`
  | "centre"
  | `axis${number}`
  | "charge"
  | "embeddingSlope"
  | `parameter ${string}`
  | `${"selected" | "fluctuation"} ${string}`;

/** A slot other than a position, of the row's particle (side 0) or of its neighbour (side 1). */
export interface Input {
  readonly side: 0 | 1;
  readonly slot: Slot;
  readonly components: readonly Expression[];
}

/** The separation from a position slot of the row's particle to one of its neighbour. */
export interface SlotSeparation extends Separation {
  readonly from: Slot;
  readonly to: Slot;
}

export interface SitePairTerm extends PairEnergy {
  readonly separation: SlotSeparation;
}

/** All that two particles do to each other, as symbols. */
export interface Interaction {
  /** Ordered by the neighbour's site. Pairs of sites that do not interact are left out. */
  readonly terms: readonly SitePairTerm[];
  readonly centres?: SlotSeparation;
  readonly inputs: readonly Input[];
}

function separation(from: Slot, to: Slot): SlotSeparation {
  const d = [variable(), variable(), variable()];
  const r2 = variable(dotProduct(d, d));
  return { from, to, d, r2, r: power(r2, 0.5) };
}

export function isFluctuation({ slot }: Input): boolean {
  return slot.startsWith("fluctuation");
}

export function totalOf({ energies, embedding }: PairEnergy): Expression {
  return plus(...Object.values(energies), embedding);
}

/**
 * Case (row's type) × (number of the neighbour's types) + (neighbour's type) holds the parameters of that pair. Between
 * atoms that follow the mixing rule there is one case.
 */
export function interactionOf(
  species: readonly [Species, Species],
  grouped: boolean,
  energyOf: (pair: SitePair) => PairEnergy,
): Interaction {
  const inputs: Input[] = [];
  const read = (side: 0 | 1, slot: Slot, width: number): readonly Expression[] => {
    const known = inputs.find((input) => input.side === side && input.slot === slot);
    if (known) return known.components;
    inputs.push({ side, slot, components: Array.from({ length: width }, () => variable()) });
    return read(side, slot, width);
  };
  const ownParameters = (side: 0 | 1): Record<string, Operand> => {
    const all = species[side].kinds.map(([{ own = {} }]) => own);
    const operandOf = (name: string): Operand =>
      all.every((own) => own[name] === all[0][name]) ? all[0][name] : read(side, `parameter ${name}`, 1)[0];
    return Object.fromEntries(Object.keys(all[0]).map((name) => [name, operandOf(name)]));
  };
  const areMixed = species.every(({ kinds }) => kinds[0][0].own);
  const [rowKinds, columnKinds] = species.map(({ kinds }) => (areMixed ? [kinds[0]] : kinds));
  const siteOf = (side: 0 | 1, index: number): Site => {
    const cases = rowKinds.flatMap((row) => columnKinds.map((column) => (side ? column : row)[index]));
    const { fluctuates } = cases[0];
    const fixed = (): Operand =>
      species[side].ownCharges ? read(side, "charge", 1)[0] : cases.map(({ charge }) => charge);
    const fluctuation = (): Operand => (fluctuates ? read(side, `fluctuation site${index}`, 1)[0] : 0);
    return {
      types: cases.map(({ type }) => type),
      own: areMixed ? () => ownParameters(side) : undefined,
      charge: () => (fluctuates ? plus(fixed(), fluctuation()) : fixed()),
      fluctuation,
      axis: (axis) => read(side, `axis${axis}`, 3),
      embeddingSlope: () => read(side, "embeddingSlope", 1)[0],
    };
  };

  const centres = grouped ? separation("centre", "centre") : undefined;
  const terms = columnKinds[0].flatMap((_, j) =>
    rowKinds[0].map((_, i): SitePairTerm => {
      const own = separation(`site${i}`, `site${j}`);
      return { separation: own, ...energyOf({ ...own, a: siteOf(0, i), b: siteOf(1, j), groups: centres ?? own }) };
    }),
  );
  return { terms: terms.filter((term) => !isZero(totalOf(term))), centres, inputs };
}
