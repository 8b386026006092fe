// Any quantity with itself or another, and the pairs of quantities that OpenMD has names for.
import {
  axisOption,
  charge,
  chosenQuantity,
  cutoffOption,
  kineticEnergy,
  type Quantity,
  type QuantityChoice,
  quantitiesIn,
  type Snapshot,
  settleAxis,
} from "@simpipe/analysis";
import {
  AMU_A2_PER_FS2_PER_KCAL,
  type Frame,
  norm,
  normalize,
  option,
  orientationOf,
  pickRows,
  quote,
  RunError,
  rotate,
  siteValuesOf,
  sum,
  UsageError,
  unitOf,
  type Vec3,
} from "@simpipe/core";
import { type Curves, declareCorrelation, type Selections } from "../correlation.ts";
import { type Heading, lagTable } from "../lag-table.ts";
import { placesOf } from "../motion/options.ts";
import { ORIENTATION } from "../observables/bodies.ts";
import { joined, summed } from "../observables/compose.ts";
import { inUnit } from "../openmd-files.ts";
import { atOrigin, dotProduct } from "../products.ts";
import { type Observable, ONE, type Recipe } from "../recipe.ts";
import { productUnit, squaredUnit } from "../units.ts";

const group = "Any quantity";

/** ⟨δa(0)·δb(t)⟩ with δa = a − ⟨a⟩; that over the two standard deviations; and ⟨a(0)·b(t)⟩. Absent `b`: a again. */
function fluctuations(a: Observable, b?: Observable): Recipe {
  const first = Array.from({ length: a.width }, (_, place) => place);
  const second = first.map((place) => (b ? a.width + place : place));
  const products = [dotProduct(first, b && second), ...(b ? [dotProduct(first), dotProduct(second)] : [])];
  const averages = [...first.map(atOrigin), ...second.map((place) => dotProduct([ONE], [place]))];
  const averagesIn = (means: readonly number[]): number[][] => [
    means.slice(-2 * a.width, -a.width),
    means.slice(-a.width),
  ];
  const dot = (x: number[], y: number[]): number => sum(x.map((value, k) => value * y[k]));
  return {
    observable: b ? joined(a, b) : a,
    product: { channels: [...products, ...averages] },
    reduce(means, { atZero }) {
      const [product] = means;
      const [meanA, meanB] = averagesIn(atZero);
      // The origins and the ends of one lag are not all the frames, so their means are not quite ⟨a⟩ and ⟨b⟩.
      const [ofOrigins, ofEnds] = averagesIn(means);
      const covariance = product - dot(ofOrigins, meanB) - dot(meanA, ofEnds) + dot(meanA, meanB);
      const [squareA, squareB] = b ? atZero.slice(1, 3) : [atZero[0], atZero[0]];
      const spread = Math.sqrt((squareA - dot(meanA, meanA)) * (squareB - dot(meanB, meanB)));
      const varies = spread > 1e-13 * Math.sqrt(squareA * squareB);
      return [varies ? covariance : 0 * covariance, varies ? covariance / spread : Number.NaN, product];
    },
  };
}

function fluctuationTable(title: string, curves: Curves, unit: string | undefined): ReturnType<typeof lagTable> {
  const headings: Heading[] = [
    { name: "covariance", label: "⟨δa(0) δb(t)⟩", unit },
    { name: "normalized", label: "normalised correlation" },
    { name: "product", label: "⟨a(0) b(t)⟩", unit },
  ];
  return { ...lagTable(title, curves, headings), plotted: ["covariance"] };
}

function ofQuantity({ measure }: Quantity): Observable {
  return { width: 1, values: measure };
}

/** One side of `--corr`, as the first frame shows it. A vector has three parts. */
type Operand = { readonly parts: string[]; readonly isStat: boolean; readonly unit?: string };

function operandOf(name: string, { frame, header }: Snapshot, choice: QuantityChoice): Operand {
  const known = quantitiesIn(frame);
  if (!known.has(name) && Object.hasOwn(frame.stats, name)) {
    return { parts: [name], isStat: true, unit: unitOf(header.units, name) };
  }
  const parts = known.has(`${name}.x`) ? ["x", "y", "z"].map((axis) => `${name}.${axis}`) : [name];
  return { parts, isStat: false, unit: chosenQuantity(frame, { ...choice, quantity: name }).unit(header.units) };
}

function statOf(frame: Frame, name: string): Float64Array {
  if (Object.hasOwn(frame.stats, name)) return Float64Array.of(frame.stats[name]);
  throw new RunError(`the frame at time ${frame.time} has no stat ${quote(name)}`, "Keep to frames that have it.");
}

/** A cluster's size depends on the whole selection, of which a shard follows only some. */
function measureAmongSelected(
  snapshot: Snapshot,
  indices: Int32Array,
  choice: QuantityChoice & Selections,
): Float64Array {
  const selected = snapshot.select(choice.sele1);
  const values = new Float64Array(snapshot.all.count);
  const measured = chosenQuantity(snapshot.frame, choice).measure(snapshot, selected);
  for (let n = 0; n < selected.length; n++) values[selected[n]] = measured[n];
  return pickRows(values, indices);
}

function observableOf(
  { parts, isStat }: Operand,
  choice: QuantityChoice & Selections,
  isOfSystem: boolean,
): Observable {
  if (isStat) return { width: 1, values: ({ frame }) => statOf(frame, parts[0]) };
  const ofPart = (quantity: string): Observable => ({
    width: 1,
    isCostly: choice.rcut !== undefined || quantity.includes("@"),
    mayBeMissing: true,
    values: (snapshot, indices) => measureAmongSelected(snapshot, indices, { ...choice, quantity }),
  });
  const each = parts.map(ofPart).reduce(joined);
  return isOfSystem ? summed(each) : each;
}

export const corr = declareCorrelation({
  name: "corr",
  summary: "Correlation of any quantity, column or stat, with itself or another",
  group,
  definition:
    "⟨δa(0) δb(t)⟩, where a is --quantity, b is --quantity2 or a again, and δa = a − ⟨a⟩; the same over the two standard deviations; and ⟨a(0) b(t)⟩. Two vectors, such as force and velocity, give their scalar product. Each object is correlated with itself, unless --sum is given or one of the two is a stat of the frames, such as pressureXY. --sele2 selects the neighbours of a quantity that has them. An object without a value counts as absent from that frame.",
  example: "argon.ndjson --corr --quantity q6 --rcut 5",
  options: {
    quantity: option.text("A quantity of each object, a column such as velocity or force.z, or a stat"),
    quantity2: option.text("The one at the later time [default: --quantity]"),
    sum: option.boolean("Correlate the sum over the selection, and not each object"),
    rcut: cutoffOption,
  },
  readsSele2: true,
  settle(options, first) {
    const { quantity, quantity2 } = options;
    const names = quantity === undefined ? [chosenQuantity(first.frame, options).name] : [quantity];
    const operands = [...names, ...(quantity2 === undefined ? [] : [quantity2])].map((name) =>
      operandOf(name, first, options),
    );
    if (operands.every(({ parts }) => parts.length === operands[0].parts.length)) return { operands };
    const problem = `one of ${quantity} and ${quantity2} is a vector, and the other is not`;
    throw new UsageError(problem, "Name a component, such as velocity.z.");
  },
  recipe(settings) {
    const isOfSystem = settings.sum === true || settings.operands.some(({ isStat }) => isStat);
    const [a, b] = settings.operands.map((operand) => observableOf(operand, settings, isOfSystem));
    return {
      ...fluctuations(a, b),
      subjects: isOfSystem ? "system" : undefined,
      chosen: "selected object with a value",
    };
  },
  table(curves, { quantity, quantity2, operands: [a, b = a] }) {
    const title = quantity2 ? `Correlation of ${quantity} and ${quantity2}` : `Autocorrelation of ${quantity}`;
    return fluctuationTable(title, curves, productUnit(a.unit, b.unit));
  },
});

function requireStored({ frame }: Snapshot, column: string): object {
  if (frame.columns[column]) return {};
  const remedy = "Use a dump of fluctuating charges, which OpenMD writes with outputFluctuatingCharges = true.";
  throw new RunError(`the frame at step ${frame.step} has no "${column}" column`, remedy);
}

export const wcorr = declareCorrelation({
  name: "wcorr",
  aliases: ["w"],
  summary: "Autocorrelation of the rate of change of fluctuating charges",
  group,
  definition: "⟨w(0) w(t)⟩ of the charge velocity w.",
  example: "fq.dump --wcorr --sele1 H_TIP4P_FQ",
  columns: "time (fs), wcorr ((e/fs)²)",
  options: {},
  settle: (_, first) => requireStored(first, "chargeVelocity"),
  recipe: () => ({
    observable: { width: 1, values: ({ all, frame }, indices) => siteValuesOf(all, frame, "chargeVelocity", indices) },
    product: { channels: [dotProduct([0])] },
  }),
  table(curves) {
    const { charge, time } = curves.units;
    const heading = { name: "wcorr", label: "⟨w(0) w(t)⟩", unit: squaredUnit(charge && time && `${charge}/${time}`) };
    return lagTable("Autocorrelation of the charge velocity", curves, [heading]);
  },
});

export const ckcorr = declareCorrelation({
  name: "ckcorr",
  extension: ".QKcorr",
  summary: "Correlation of charge and kinetic energy",
  group,
  definition: "As --corr, for each object's charge at time 0 and its kinetic energy at time t.",
  example: "fq.dump --ckcorr --sele1 H_TIP4P_FQ",
  columns: "time (fs), covariance (e kcal/mol), normalized, product (e kcal/mol)",
  options: {},
  recipe: () => fluctuations(ofQuantity(charge), ofQuantity(kineticEnergy)),
  table(curves) {
    const unit = productUnit(charge.unit(curves.units), kineticEnergy.unit(curves.units));
    return fluctuationTable("Correlation of charge and kinetic energy", curves, unit);
  },
  openmdFiles: {
    "": (table) =>
      inUnit(table, "covariance", { from: "e (kcal/mol)", to: "e amu Å²/fs²", factor: AMU_A2_PER_FS2_PER_KCAL }),
  },
});

export const cscorr = declareCorrelation({
  name: "cscorr",
  extension: ".QScorr",
  summary: "Correlation of charge and orientation",
  group,
  definition:
    "As --corr, for each object's charge at time 0 and cos θ at time t. θ lies between --axis and the vector (--dipoleX, --dipoleY, --dipoleZ) of its body.",
  example: "fq.dump --cscorr --sele1 H_TIP4P_FQ",
  columns: "time (fs), covariance (e), normalized, product (e)",
  options: {
    dipoleX: option.number("Of the vector in the body frame", { default: 0 }),
    dipoleY: option.number("Of the vector in the body frame", { default: 0 }),
    dipoleZ: option.number("Of the vector in the body frame", { default: -1 }),
    axis: axisOption,
  },
  settle: ({ axis }, first) => ({ axis: settleAxis(axis, first) }),
  recipe({ dipoleX, dipoleY, dipoleZ, axis }) {
    const inBody: Vec3 = [dipoleX, dipoleY, dipoleZ];
    if (norm(inBody) === 0) throw new UsageError("--dipoleX, --dipoleY and --dipoleZ are all 0", "Give a direction.");
    const [place] = placesOf(axis);
    const cosines: Observable["values"] = ({ all, frame }, indices) =>
      Float64Array.from(indices, (index) => rotate(orientationOf(all, frame, index), normalize(inBody))[place]);
    return fluctuations(ofQuantity(charge), { width: 1, needs: ORIENTATION, values: cosines });
  },
  table: (curves) => fluctuationTable("Correlation of charge and orientation", curves, charge.unit(curves.units)),
});
