import { InputError, type Place, quote } from "@simpipe/core";
import { freeColumnName } from "../object-columns.ts";
import { type RowField, Rows } from "../text/rows.ts";
import { XYZ_NAMES } from "./properties.ts";

const MOST_FIELDS = 10_000;
const PLAIN = "species:S:1:pos:R:3";

interface Property {
  readonly name: string;
  /** S for text, R for a real, I for an integer, and L for a truth value. */
  readonly kind: string;
  readonly offsets: readonly number[];
}

/** Where things stand in the rows of a frame. An offset of −1 stands for an absent column. */
export interface XyzLayout {
  readonly rows: Rows;
  readonly species: number;
  readonly atomicNumber: number;
  /** The column that tells types apart, and whether it holds names. */
  readonly type: number;
  readonly typeIsWord: boolean;
  /** Every column of numbers but the type, by a frame's name for it. */
  readonly numeric: readonly Property[];
}

function parseProperties(text: string, place: Place): Property[] {
  const parts = text.split(":");
  const properties: Property[] = [];
  for (let at = 0, offset = 0; at < parts.length; at += 3) {
    const [written, kind = "", count = ""] = parts.slice(at, at + 3);
    if (!written || !/^[SRIL]$/i.test(kind) || !/^[1-9]\d*$/.test(count) || offset + Number(count) > MOST_FIELDS) {
      throw new InputError(place, `Properties is ${quote(text)}`, `Write name:kind:count for each, as in ${PLAIN}.`);
    }
    const name = [...XYZ_NAMES].find(([, names]) => names.includes(written.toLowerCase()))?.[0] ?? written;
    properties.push({ name, kind: kind.toUpperCase(), offsets: Array.from({ length: Number(count) }, () => offset++) });
  }
  return properties;
}

/** Without `Properties` a row is an element and a position, and whatever follows them is passed over. */
export function layoutOf(text: string | undefined, place: Place): XyzLayout {
  const properties = parseProperties(text ?? PLAIN, place);
  const isWord = ({ kind }: Property): boolean => kind === "S" || kind === "L";
  const find = (name: string, kind: string): number =>
    properties.find((each) => each.name.toLowerCase() === name && each.kind === kind)?.offsets[0] ?? -1;
  const species = Math.max(find("species", "S"), find("element", "S"));
  const numbered = Math.max(find("type", "I"), species < 0 ? find("z", "I") : -1);
  const type = [find("name", "S"), find("type", "S"), numbered, species].find((offset) => offset >= 0) ?? -1;
  const numeric = properties.filter((each) => !isWord(each) && each.offsets[0] !== type);
  const position = numeric.find(({ name, offsets }) => name === "position" && offsets.length === 3);
  if (!position) throw new InputError(place, "Properties names no positions", "Add pos:R:3.");
  const fields = properties.flatMap((each) =>
    each.offsets.map(
      (): RowField => ({
        name: each.name,
        isWord: isWord(each),
        mayBeNonFinite: each.kind === "R" && !XYZ_NAMES.has(each.name) && each.name !== "quaternion",
      }),
    ),
  );
  return {
    rows: new Rows(fields, text === undefined),
    species,
    atomicNumber: find("z", "I"),
    type,
    typeIsWord: type !== numbered,
    numeric: numeric.map((each) =>
      each === position ? { ...each, kind: "R" } : { ...each, name: freeColumnName(each.name, each.offsets.length) },
    ),
  };
}
