// The flags by which a user names a quantity.
import { type Frame, option, quote, suggest, UsageError } from "@simpipe/core";
import { common } from "../common-options.ts";
import type { Snapshot } from "../snapshot.ts";
import { quantitiesIn } from "./index.ts";
import { LOCAL_QUANTITIES } from "./local.ts";
import { cutoffOption, neighboursOption, requireCutoff } from "./neighbours.ts";
import type { Quantity } from "./quantity.ts";

const LOCAL_NAMES = LOCAL_QUANTITIES.map(({ name }) => name);

export const quantityOptions = {
  quantity: option.text(`mass, charge, a column such as velocity.z, or with --rcut: ${LOCAL_NAMES.join(", ")}`),
  sele1: common.sele1,
  sele2: neighboursOption,
  rcut: cutoffOption,
};

export interface QuantityChoice {
  readonly quantity?: string;
  readonly sele2?: string;
  readonly rcut?: number;
}

/** A column of the frame wins over a quantity of the same name, unless a cutoff asks for that to be worked out. */
export function chosenQuantity(frame: Frame, { quantity: name, sele2, rcut }: QuantityChoice): Quantity {
  const stored = quantitiesIn(frame);
  const names = [...stored.keys(), ...LOCAL_NAMES];
  if (name === undefined) throw new UsageError("no --quantity is named", `Give one of ${names.join(", ")}.`);
  const local = LOCAL_QUANTITIES.find((each) => each.name === name);
  const direct = stored.get(name);
  if (direct && !(local && rcut !== undefined)) return direct;
  if (!local) {
    throw new UsageError(`the frame at time ${frame.time} has no quantity ${quote(name)}`, suggest(name, names));
  }
  const neighbourhood = { sele2, rcut: requireCutoff(rcut, `--quantity ${name}`) };
  return {
    name,
    label: local.label,
    unit: (units) => local.unit?.(units),
    measure: (snapshot, indices) => local.measure(snapshot, indices, neighbourhood),
  };
}

/** Adds how the chosen quantity's column is headed, in an object so that it stays out of a table's notes. */
export function settleQuantity<O extends QuantityChoice>(options: O, { frame, header }: Snapshot) {
  const { name, label, unit } = chosenQuantity(frame, options);
  return { ...options, heading: { name, label, unit: unit(header.units) } };
}
