import { QUANTITIES, type Quantity, quantitiesIn, quantityOfAny, Snapshots } from "@simpipe/analysis";
import { type Frame, type Header, suggest, UsageError } from "@simpipe/core";
import { kindAt, type VisibleAtoms } from "./visible-atoms.ts";

/** A frame as it is drawn. */
export interface Shot {
  readonly frame: Frame;
  readonly visible: VisibleAtoms;
  readonly positions: Float64Array;
}

/** A number for each visible atom, to colour it by. */
export interface ShownQuantity {
  readonly title: string;
  readonly unit?: string;
  valuesOf(shot: Shot): Float64Array;
}

function shown(quantity: Quantity, header: Header): ShownQuantity {
  const snapshots = new Snapshots(header);
  function valuesOf({ frame, visible, positions }: Shot): Float64Array {
    const stored = snapshots.of(frame, 0);
    // Coordinates count as they are drawn, after any wrapping.
    const drawn = {
      ...stored,
      all: visible.all,
      positions: (indices: ArrayLike<number>) => (indices === visible.shown ? positions : stored.positions(indices)),
    };
    const values = quantity.measure(drawn, visible.shown);
    // A rigid body is drawn as its members, so its total must not widen the scale.
    return QUANTITIES.some(({ name }) => name === quantity.name)
      ? values.map((value, n) => (kindAt(visible, n).atomType < 0 ? Number.NaN : value))
      : values;
  }
  return { title: quantity.label ?? quantity.name, unit: quantity.unit(header.units), valuesOf };
}

/** `frame` tells which columns there are. `others` are for the message. */
export function quantityNamed(name: string, header: Header, frame: Frame, others: readonly string[]): ShownQuantity {
  const known = quantitiesIn(frame);
  const quantity = quantityOfAny(frame, name);
  if (quantity) return shown(quantity, header);
  throw new UsageError(`there is no "${name}" to colour by`, suggest(name, [...others, ...known.keys()]));
}
