const NUMBER = /^[+-]?(\d*)(?:\.(\d*))?(?:[eEdD]([+-]?\d+))?$/;

interface Shape {
  readonly significant: number;
  readonly decimals: number;
  /** Characters in the exponent. */
  readonly exponent: number;
}

function shapeOf(field: string): Shape | undefined {
  const [, whole, fraction = "", exponent = ""] = NUMBER.exec(field) ?? [];
  if (!whole && !fraction) return undefined;
  const significant = Math.max(1, (whole + fraction).replace(/^0+/, "").length);
  return { significant, decimals: fraction.length, exponent: exponent.length };
}

/**
 * Text that lacks its final newline was either saved so, or cut off. A program writes a whole column in one way, so
 * the last number counts as cut if it is shorter than that way allows.
 */
export function endsInsideNumber(text: string): boolean {
  if (/\s$/.test(text)) return false;
  const rows = text.split("\n").map((line) => line.trim().split(/\s+/));
  const fields = rows.pop() as string[];
  const last = shapeOf(fields.at(-1) as string);
  const block = rows.slice(Math.max(1, rows.findLastIndex((row) => row.length !== fields.length) + 1));
  const above = block.flatMap((row) => shapeOf(row.at(-1) as string) ?? []);
  if (!last || above.length === 0) return false;
  const most = (part: keyof Shape): number => Math.max(...above.map((shape) => shape[part]));
  const always = (part: keyof Shape): boolean => above.every((shape) => shape[part] === above[0][part]);
  if (last.exponent > 0 || (most("exponent") > 0 && always("exponent"))) return last.exponent < most("exponent");
  // Whole numbers differ in length anyway; a cut shows only where most of them are longer.
  if (most("decimals") === 0)
    return above.filter((shape) => shape.significant > last.significant).length > above.length / 2;
  return last.decimals < most("decimals") && (always("decimals") || last.significant < most("significant"));
}
