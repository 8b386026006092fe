import { InputError } from "@simpipe/core";
import { parseExpression } from "@simpipe/io";
import { indexOfName, type Section, type Written } from "./section.ts";

/** A function of up to three numbers. */
export type Law = (a: number, b: number, c?: number) => number;

/** `constants` follow the arguments among the `names`. A result that is no number ends the run. */
export function lawOf(
  { text, place }: Written,
  names: readonly string[],
  constants: readonly number[] = [],
  range = "finite",
): Law {
  const expression = parseExpression(text, place, names);
  const count = names.length - constants.length;
  const values = Float64Array.of(...names.slice(0, count).map(() => 0), ...constants);
  return (a, b, c = 0) => {
    values[0] = a;
    values[1] = b;
    if (count > 2) values[2] = c;
    const result = expression(values);
    if (range === "finite" ? Number.isFinite(result) : !Number.isNaN(result)) return result;
    const at = names.slice(0, count).map((name, i) => `${name} = ${values[i]}`);
    throw new InputError(
      place,
      `the expression is ${result} at ${at.join(", ")}`,
      "Change it so that it has a value there.",
    );
  };
}

/** An element with an Expression, constants in `Variable`s, and other names for its arguments in `BuiltinVariable`s. */
export function readExpression(section: Section, builtIn: readonly string[], range?: "may be infinite"): Law {
  const names = [...builtIn];
  for (const alias of section.children("BuiltinVariable")) {
    names[indexOfName(alias.label("builtinName"), builtIn, "variable")] = alias.label("Alias").text;
  }
  const constants = section.children("Variable").map((variable) => {
    const { text: name } = variable.label("Name");
    names.push(name);
    return variable.numberFrom(name, variable.label("Value"), 0);
  });
  return lawOf(section.text("Expression") ?? section.lacks("Expression"), names, constants, range);
}
