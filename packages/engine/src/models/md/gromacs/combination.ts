// The Lennard-Jones parameters between two atom types: by a combination rule, or as [ nonbond_params ] lists them.
import type {
  LennardJones,
  MixingRule,
  NonbondedParameters,
  Numbers,
  PairPotential,
  SpecialPair,
} from "../description.ts";
import type { OwnParameters, ResolvedSystem } from "./system.ts";
import { KJ, NM } from "./units.ts";

const C6_UNIT = KJ * NM ** 6;
const C12_UNIT = KJ * NM ** 12;

/** From a row's two numbers. A negative σ stands for repulsion alone. */
export function lennardJonesOf(rule: number, first: number, second: number): LennardJones {
  if (rule === 1) return [first, second];
  const cube = first * first * first;
  const c6 = 4 * second * cube * cube;
  return [first < 0 ? 0 : c6, c6 * cube * cube];
}

export function combined(rule: number, a: OwnParameters, b: OwnParameters): LennardJones {
  const sizeA = Math.abs(a[0]);
  const sizeB = Math.abs(b[0]);
  const size = rule === 2 ? (sizeA + sizeB) / 2 : Math.sqrt(sizeA * sizeB);
  return lennardJonesOf(rule, a[0] < 0 || b[0] < 0 ? -size : size, Math.sqrt(a[1] * b[1]));
}

/** The same as formulas, in our units. The third rule is the first in other terms: c6 and c12 are geometric means. */
function formulasOf(rule: number): Pick<MixingRule, "formulas"> & { ownOf(given: OwnParameters): Numbers } {
  if (rule === 2) {
    const sixth = "(radiusA + radiusB)^6";
    return {
      formulas: {
        c6: `attractsA * attractsB * (wellA * wellB * ${sixth})`,
        c12: `wellA * wellB * ${sixth} * ${sixth}`,
      },
      ownOf: ([sigma, epsilon]) => ({
        radius: (NM * Math.abs(sigma)) / 2,
        well: Math.sqrt(4 * KJ * epsilon),
        attracts: sigma < 0 ? 0 : 1,
      }),
    };
  }
  return {
    formulas: { c6: "root6A * root6B", c12: "root12A * root12B" },
    ownOf(given) {
      const [c6, c12] = lennardJonesOf(rule, ...given);
      return { root6: Math.sqrt(C6_UNIT * c6), root12: Math.sqrt(C12_UNIT * c12) };
    },
  };
}

function potentialOf([c6, c12]: LennardJones): PairPotential {
  return { energy: "c12 / r^12 - c6 / r^6", parameters: { c6: C6_UNIT * c6, c12: C12_UNIT * c12 } };
}

/** Of a system's types, by their indices in `ResolvedSystem.types`. */
export class TypePairs {
  private readonly system: ResolvedSystem;
  private readonly listed: Map<number, LennardJones>[];

  constructor(system: ResolvedSystem) {
    this.system = system;
    this.listed = system.types.map(() => new Map());
    for (const [a, b, c6, c12] of system.listedPairs) {
      this.listed[a].set(b, [c6, c12]);
      this.listed[b].set(a, [c6, c12]);
    }
  }

  /** For the engine's atom types, each of which is the one of ours that `sources` names. */
  parametersOf(sources: readonly number[]): Pick<NonbondedParameters, "between" | "mixing"> {
    const { types, combinationRule } = this.system;
    const { formulas, ownOf } = formulasOf(combinationRule);
    const madeFrom = types.map((): number[] => []);
    for (const [type, source] of sources.entries()) madeFrom[source].push(type);
    return {
      between: (a, b) => {
        const pair = this.between(sources[a], sources[b]);
        return pair.some(Boolean) ? { isotropic: potentialOf(pair) } : {};
      },
      mixing: {
        own: sources.map((source) => ownOf(types[source].own)),
        formulas,
        mixed(a, b) {
          const [c6, c12] = combined(combinationRule, types[sources[a]].own, types[sources[b]].own);
          return [C6_UNIT * c6, C12_UNIT * c12];
        },
        exceptions: () =>
          sources.map((source) => new Set([...this.listed[source].keys()].flatMap((partner) => madeFrom[partner]))),
      },
    };
  }

  /** Over all pairs of atoms that are not excluded from each other. `exclusions` has each molecule's. */
  meanPotential(exclusions: readonly (readonly SpecialPair[])[], withRepulsion: boolean): PairPotential {
    const { types, molecules, components } = this.system;
    const totals = { pairs: 0, c6: 0, c12: 0 };
    const addPairs = (a: number, b: number, count: number): void => {
      const pair = this.between(a, b);
      totals.pairs += count;
      totals.c6 += count * pair[0];
      totals.c12 += count * pair[1];
    };
    const counts = types.map(() => 0);
    for (const { molecule, count } of components) {
      const { atoms } = molecules[molecule];
      for (const { type } of atoms) counts[type] += count;
      for (const { a, b } of exclusions[molecule]) addPairs(atoms[a].type, atoms[b].type, -count);
    }
    for (let a = 0; a < types.length; a++) {
      addPairs(a, a, (counts[a] * (counts[a] - 1)) / 2);
      for (let b = 0; b < a; b++) addPairs(a, b, counts[a] * counts[b]);
    }
    if (totals.pairs === 0) return potentialOf([0, 0]);
    return potentialOf([totals.c6 / totals.pairs, withRepulsion ? totals.c12 / totals.pairs : 0]);
  }

  private between(a: number, b: number): LennardJones {
    const { types, combinationRule } = this.system;
    return this.listed[a].get(b) ?? combined(combinationRule, types[a].own, types[b].own);
  }
}
