// What the views of links share.
import { option, suggest, UsageError } from "@simpipe/core";

export const lineWidthOption = option.number("Multiply the width of the lines", {
  bounds: { positive: true, max: 100 },
});

/** What `--color` names among a view's quantities. */
export function linkQuantity<Quantity>(quantities: ReadonlyMap<string, Quantity>, color: string): Quantity {
  const quantity = quantities.get(color);
  if (quantity) return quantity;
  throw new UsageError(`links cannot be coloured by "${color}"`, suggest(color, quantities.keys()));
}
