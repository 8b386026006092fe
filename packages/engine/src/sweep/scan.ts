import { dirname } from "node:path";
import { InputError } from "@simpipe/core";
import { extensionOf, scanParameters } from "@simpipe/io";
import { parseOverride } from "../settings.ts";
import type { Axis } from "./grid.ts";

/** The axes of a CompuCell3D project's own parameter scan, less those that --set gives. */
export function scanAxes(input: string, sets: readonly string[]): Axis[] {
  const given = sets.map((set) => parseOverride(set).key);
  const listed = extensionOf(input) === ".cc3d" ? scanParameters(dirname(input)) : [];
  return listed
    .filter(({ name }) => !given.includes(name))
    .map(({ name, file, values }) => {
      if (values?.length) return { key: name, values: [...new Set(values)] };
      throw new InputError({ file }, `the values of ${name} are not listed`, `Give them with --set ${name}=a,b,c.`);
    });
}
