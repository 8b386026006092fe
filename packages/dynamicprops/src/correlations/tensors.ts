// Correlations between two vectors of one body: velocity, angular velocity, force and torque.
import { mass } from "@simpipe/analysis";
import { cross, option, orientationOf, rotate, type Units, unitOf, vectorAt } from "@simpipe/core";
import { type Correlation, declareCorrelation } from "../correlation.ts";
import { lagTable } from "../lag-table.ts";
import { type Axes, angularMomenta, angularVelocities, forces, torques, turned } from "../observables/bodies.ts";
import { eachOf, joined } from "../observables/compose.ts";
import { velocities } from "../observables/motion.ts";
import { atOrigin, dotProduct, vectorFrom } from "../products.ts";
import type { Observable } from "../recipe.ts";
import { productUnit, velocityUnit } from "../units.ts";

const group = "Forces and velocities as tensors";

interface Vector {
  readonly name: string;
  readonly symbol: string;
  readonly observable: Observable;
  readonly stored: Axes;
  /** As OpenMD takes it. */
  readonly usual: Axes;
  unit(units: Units): string | undefined;
}

const VELOCITY: Vector = {
  name: "velocity",
  symbol: "v",
  observable: { ...velocities(false), reads: undefined },
  stored: "lab",
  usual: "lab",
  unit: velocityUnit,
};
const SPIN: Vector = {
  name: "angular velocity",
  symbol: "ω",
  observable: angularVelocities,
  stored: "body",
  usual: "body",
  unit: ({ time }) => time && `rad/${time}`,
};
const FORCE: Vector = {
  name: "force",
  symbol: "F",
  observable: forces,
  stored: "lab",
  usual: "body",
  unit: (units) => unitOf(units, "force"),
};
const TORQUE: Vector = {
  ...FORCE,
  name: "torque",
  symbol: "τ",
  observable: torques,
  unit: (units) => unitOf(units, "torque"),
};

const ELEMENTS = [0, 1, 2].flatMap((i) => [0, 1, 2].map((j) => ({ i, j, name: "xyz"[i] + "xyz"[j] })));

/** ⟨a(0) ⊗ b(t)⟩ − ⟨a⟩ ⊗ ⟨b⟩. Those of velocities are averaged with the two times exchanged. */
function outerProduct(name: string, a: Vector, b: Vector): Correlation {
  const isOfForces = a === FORCE || a === TORQUE;
  const product = (t1: string, t2: string): string => `${a.symbol}(${t1}) ⊗ ${b.symbol}(${t2})`;
  const mean = isOfForces ? `⟨${product("0", "t")}⟩` : `½⟨${product("0", "t")} + ${product("t", "0")}⟩`;
  const frames = [...new Set([a, b])].map(({ symbol, usual }) => `${symbol} is in the ${usual} frame`).join(" and ");
  const title = a === b ? `Autocorrelation of the ${a.name}` : `Correlation of ${a.name} and ${b.name}`;
  const second = a === b ? 0 : 3;
  return declareCorrelation({
    name,
    summary: `${title}, as a tensor`,
    group,
    definition: `${mean} − ⟨${a.symbol}⟩ ⊗ ⟨${b.symbol}⟩. Without --frame, ${frames}.`,
    example: `water.ndjson --${name} --sele1 SPCE_RB_0`,
    columns: isOfForces ? "time, then xx, xy, xz, yx, yy, yz, zx, zy, zz, in the units of the product" : undefined,
    options: { frame: option.choice("Take both vectors along the lab's axes, or along the body's", ["lab", "body"]) },
    recipe({ frame }) {
      const [first, other] = [a, b].map(({ observable, stored, usual }) => turned(observable, stored, frame ?? usual));
      const products = ELEMENTS.map(({ i, j }) =>
        isOfForces ? dotProduct([i], [second + j]) : dotProduct([i, second + j], [second + j, i]),
      );
      const places = Array.from({ length: second + 3 }, (_, place) => place);
      const weight = isOfForces ? 1 : 0.5;
      return {
        observable: a === b ? first : joined(first, other),
        product: { channels: [...products, ...places.map(atOrigin)] },
        reduce(means, { atZero }) {
          const averages = atZero.slice(ELEMENTS.length);
          return ELEMENTS.map(({ i, j }, k) => weight * means[k] - averages[i] * averages[second + j]);
        },
      };
    },
    table(curves) {
      const unit = productUnit(a.unit(curves.units), b.unit(curves.units));
      const headings = ELEMENTS.map((element) => ({ name: element.name, unit }));
      return { ...lagTable(title, curves, headings), plotted: ["xx", "yy", "zz"] };
    },
  });
}

export const OUTER_PRODUCTS = [
  outerProduct("vaOutProdcorr", VELOCITY, VELOCITY),
  outerProduct("waOutProdcorr", SPIN, SPIN),
  outerProduct("vwOutProdcorr", VELOCITY, SPIN),
  outerProduct("wvOutProdcorr", SPIN, VELOCITY),
  outerProduct("facorr", FORCE, FORCE),
  outerProduct("tacorr", TORQUE, TORQUE),
  outerProduct("ftcorr", FORCE, TORQUE),
  outerProduct("tfcorr", TORQUE, FORCE),
];

const momenta: Observable = {
  width: 3,
  values(snapshot, indices) {
    const masses = mass.measure(snapshot, indices);
    return VELOCITY.observable.values(snapshot, indices).map((v, k) => masses[Math.floor(k / 3)] * v);
  },
};

/** J × û in the lab frame, where û is the body's z axis. */
const swings: Observable = {
  ...angularMomenta,
  values(snapshot, indices) {
    const inBody = angularMomenta.values(snapshot, indices);
    return eachOf(indices, 3, (index, n) =>
      rotate(orientationOf(snapshot.all, snapshot.frame, index), cross(vectorAt(inBody, n), [0, 0, 1])),
    );
  },
};

export const pjcorr = declareCorrelation({
  name: "pjcorr",
  summary: "Correlation of momentum and angular momentum",
  group,
  definition: "⟨p(0)·(J(t) × û(t))⟩, where û is the body's z axis and all three are in the lab frame.",
  example: "water.ndjson --pjcorr --sele1 SPCE_RB_0",
  options: {},
  recipe: () => ({
    observable: joined(momenta, swings),
    product: { channels: [dotProduct(vectorFrom(0), vectorFrom(3))] },
  }),
  table(curves) {
    const { mass, length, time } = curves.units;
    const unit = mass && length && time && `${mass}² ${length}³/${time}²`;
    const title = "Correlation of momentum and angular momentum";
    return lagTable(title, curves, [{ name: "pjcorr", label: "⟨p(0)·(J × û)(t)⟩", unit }]);
  },
});
