// How a user names a quantity: `velocity.z`, or with the cutoff of its neighbours, `q6@3.4`.
import { type Frame, kindOf, option, quote, suggest, tryNumber, UsageError } from "@simpipe/core";
import { common } from "../common-options.ts";
import type { Snapshot } from "../snapshot.ts";
import { QUANTITIES, quantitiesIn } from "./index.ts";
import { cutoffOption, neighboursOption } from "./neighbours.ts";
import type { LocalQuantity, Neighbourhood, Quantity } from "./quantity.ts";

const LOCAL = QUANTITIES.filter((quantity) => "measureAmong" in quantity);
const LOCAL_NAMES = LOCAL.map(({ name }) => name);

export const quantityOptions = {
  quantity: option.text(
    `mass, charge, kinetic_energy, a column such as velocity.z, or with --rcut: ${LOCAL_NAMES.join(", ")}`,
  ),
  sele1: common.sele1,
  sele2: neighboursOption,
  rcut: cutoffOption,
};

export interface QuantityChoice {
  readonly quantity?: string;
  readonly sele2?: string;
  readonly rcut?: number;
}

type Measurer = (local: LocalQuantity, snapshot: Snapshot, indices: Int32Array, around: Neighbourhood) => Float64Array;

const together: Measurer = (local, snapshot, indices, around) => local.measureAmong(snapshot, indices, around);

/** As if each name were selected by itself, so that a water's oxygen does not take hydrogens for its neighbours. */
const nameByName: Measurer = (local, snapshot, indices, around) => {
  if (local.isCollective) return local.measureAmong(snapshot, indices, around);
  const { all } = snapshot;
  const values = new Float64Array(all.count);
  for (const name of new Set(all.kinds.map((kind) => kind.name))) {
    const named = indices.filter((index) => kindOf(all, index).name === name);
    if (named.length === 0) continue;
    local.measureAmong(snapshot, named, around).forEach((value, n) => {
      values[named[n]] = value;
    });
  }
  return Float64Array.from(indices, (index) => values[index]);
};

function nameAndCutoff(text: string): [name: string, rcut?: number] {
  const [name, cutoff] = text.split("@");
  if (cutoff === undefined || !LOCAL_NAMES.includes(name)) return [text];
  const rcut = tryNumber(cutoff);
  if (rcut !== undefined && rcut > 0) return [name, rcut];
  throw new UsageError(`the cutoff of ${quote(text)} is not a number above 0`, `Write such as ${name}@3.4.`);
}

/** A column of the frame wins over a quantity of the same name, unless a cutoff asks for that to be worked out. */
function findQuantity(frame: Frame, text: string, given: QuantityChoice, measurer: Measurer): Quantity | undefined {
  const [name, rcut = given.rcut] = nameAndCutoff(text);
  const found = (rcut !== undefined && LOCAL.find((each) => each.name === name)) || quantitiesIn(frame).get(name);
  if (!found || "measure" in found) return found;
  if (rcut === undefined) {
    const remedy = `Give --rcut, or write such as ${name}@3.4: the distance of the first minimum of g(r).`;
    throw new UsageError(`${name} needs --rcut`, remedy);
  }
  return {
    name,
    label: found.label,
    unit: (units) => found.unit?.(units),
    measure: (snapshot, indices) => measurer(found, snapshot, indices, { sele2: given.sele2, rcut }),
  };
}

/** For objects of any kinds: all of a frame's, or of a picture's. Undefined if there is no such quantity. */
export function quantityOfAny(frame: Frame, text: string): Quantity | undefined {
  return findQuantity(frame, text, {}, nameByName);
}

/** For the objects of one selection. */
export function chosenQuantity(frame: Frame, choice: QuantityChoice): Quantity {
  const found = choice.quantity === undefined ? undefined : findQuantity(frame, choice.quantity, choice, together);
  if (found) return found;
  const names = [...quantitiesIn(frame).keys()];
  if (choice.quantity === undefined) throw new UsageError("no --quantity is named", `Give one of ${names.join(", ")}.`);
  const problem = `the frame at time ${frame.time} has no quantity ${quote(choice.quantity)}`;
  throw new UsageError(problem, suggest(choice.quantity, names));
}

const WITHOUT_CUTOFF = new RegExp(`(?<![^\\s(!&|,;])(${LOCAL_NAMES.join("|")})(?=\\s*(?:[<>=]|!=))`, "g");

/** Writes what --rcut says into a selection: `q6 > 0.5` becomes `q6@3.4 > 0.5`. */
export function selectionWithCutoff(selection: string, rcut: unknown): string {
  return rcut === undefined ? selection : selection.replace(WITHOUT_CUTOFF, (name) => `${name}@${rcut}`);
}

/** The same for the name of a quantity. */
export function quantityWithCutoff(name: string, rcut: unknown): string {
  return rcut !== undefined && LOCAL_NAMES.includes(name) ? `${name}@${rcut}` : name;
}

/** Adds how the chosen quantity's column is headed, in an object so that it stays out of a table's notes. */
export function settleQuantity<O extends QuantityChoice>(options: O, { frame, header }: Snapshot) {
  const { name, label, unit } = chosenQuantity(frame, options);
  return { ...options, heading: { name, label, unit: unit(header.units) } };
}
