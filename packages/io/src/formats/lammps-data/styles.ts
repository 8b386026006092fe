import { InputError, quote } from "@simpipe/core";
import type { DataFile, Section } from "./sections.ts";

const MOLECULAR = "id molecule type x y z";
/** The fields of a row of Atoms, before any image flags. Those named _ are passed over. */
const STYLES = new Map(
  Object.entries({
    atomic: "id type x y z",
    charge: "id type charge x y z",
    bond: MOLECULAR,
    angle: MOLECULAR,
    molecular: MOLECULAR,
    full: "id molecule type charge x y z",
    sphere: "id type _ _ x y z",
    ellipsoid: "id type _ _ x y z",
    body: "id type _ _ x y z",
    dipole: "id type charge x y z _ _ _",
  }),
);

/** Where the file names no style: the usual one of that many fields, if no other usual one fits. */
function styleByShape({ rows }: Section, hasBonds: boolean): string | undefined {
  const width = rows[0]?.fields.length ?? 5;
  const isThirdWhole = rows.every(({ fields }) => /^[1-9]\d*$/.test(fields[2]));
  if (width === 5 || width === 8) return "atomic";
  if (width === 7 || width === 10) return isThirdWhole ? "full" : undefined;
  if (width !== 6 && width !== 9) return undefined;
  if (!isThirdWhole) return "charge";
  return hasBonds ? "molecular" : undefined;
}

export function atomFields(file: DataFile, atoms: Section): string[] {
  const stated = /^[a-z]\S*/.exec(atoms.title.comment)?.[0] ?? /\batom_style\s+(\w+)/.exec(file.title)?.[1];
  const style = stated?.replace(/\/kk$/, "") ?? styleByShape(atoms, file.sections.has("Bonds"));
  const fields = STYLES.get(style ?? "");
  if (fields) return fields.split(" ");
  const problem = style ? `the atom style ${quote(style)} cannot be read` : "the rows do not show their atom style";
  const remedy = `Write it as in "Atoms # full". These are known: ${[...STYLES.keys()].join(", ")}.`;
  throw new InputError(atoms.title.place, problem, remedy);
}
