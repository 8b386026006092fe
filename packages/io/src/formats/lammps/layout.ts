import { InputError, type Place, tryNumber } from "@simpipe/core";
import { freeColumnName } from "../object-columns.ts";
import { Rows } from "../text/rows.ts";

const AXES = ["x", "y", "z"];
/** The endings of the coordinates' names, best first: unwrapped, scaled and unwrapped, and then wrapped ones too. */
const COORDINATE_ENDINGS = [["u"], ["su"], ["u", ""], ["su", "s"]];
const COORDINATE = /^(?:[xyz]s?u?|i[xyz])$/;
/** From a compute, a fix or a variable. */
const COMPUTED = /^[cfv]_/;

/** The columns of a frame that LAMMPS has under other names. */
export const LAMMPS_NAMES: ReadonlyMap<string, readonly string[]> = new Map([
  ["velocity", ["vx", "vy", "vz"]],
  ["force", ["fx", "fy", "fz"]],
  ["torque", ["tqx", "tqy", "tqz"]],
  ["quaternion", ["quatw", "quati", "quatj", "quatk"]],
  ["dipole", ["mux", "muy", "muz"]],
  ["charge", ["q"]],
]);

/** Where things stand in the rows below one "ITEM: ATOMS" line. An offset of −1 stands for an absent column. */
export interface LammpsLayout {
  readonly rows: Rows;
  readonly id: number;
  readonly molecule: number;
  readonly element: number;
  /** The column that tells types apart, and whether it holds names. */
  readonly type: number;
  readonly typeIsWord: boolean;
  readonly label: number;
  readonly position: readonly number[];
  readonly scaled: boolean;
  /** The image flag of each coordinate that needs one. */
  readonly image: readonly number[];
  /** For each coordinate: it is wrapped, and has no image flag. */
  readonly wrapped: readonly boolean[];
  /** Every other column of numbers, by a frame's name for it. */
  readonly others: ReadonlyMap<string, readonly number[]>;
}

function findCoordinates(names: readonly string[], place: Place, needsPositions: boolean): string[] {
  const axes = names.some((name) => /^zs?u?$/.test(name)) ? AXES : AXES.slice(0, 2);
  for (const endings of COORDINATE_ENDINGS) {
    const found = axes.flatMap((axis) => endings.map((end) => axis + end).find((name) => names.includes(name)) ?? []);
    if (found.length === axes.length) return found;
  }
  if (!needsPositions) return [];
  throw new InputError(place, "the columns hold no positions", "Dump xu yu zu, or x y z, or xs ys zs.");
}

function otherColumns(names: readonly string[], isTaken: (offset: number) => boolean): Map<string, number[]> {
  const others = new Map<string, number[]>();
  for (const [name, parts] of LAMMPS_NAMES) {
    const offsets = parts.map((part) => names.indexOf(part));
    // A two-dimensional dump has no z.
    if (offsets.every((offset, k) => offset >= 0 || parts[k].endsWith("z"))) others.set(name, offsets);
  }
  const grouped = [...others.values()].flat();
  names.forEach((name, offset) => {
    if (!isTaken(offset) && !grouped.includes(offset)) others.set(freeColumnName(name, 1), [offset]);
  });
  return others;
}

/** `names` are in lower case. `firstRow` shows whether types are numbers or labels. */
export function layoutOf(
  names: readonly string[],
  firstRow: readonly string[],
  place: Place,
  needsPositions = true,
): LammpsLayout {
  const [id, molecule, element, numbered, label] = ["id", "mol", "element", "type", "typelabel"].map((name) =>
    names.indexOf(name),
  );
  const hasLabels = /^\p{L}/u.test(firstRow[numbered] ?? "") && tryNumber(firstRow[numbered]) === undefined;
  const words = [element, label, hasLabels ? numbered : -1];
  const type = [numbered, label, element].find((offset) => offset >= 0) ?? -1;
  const coordinates = findCoordinates(names, place, needsPositions);
  const isWrapped = AXES.map((_, axis) => coordinates[axis]?.endsWith("u") === false);
  const image = AXES.map((axis, k) => (isWrapped[k] ? names.indexOf(`i${axis}`) : -1));
  const taken = [id, molecule, element, numbered, label];
  return {
    rows: new Rows(
      names.map((name, offset) => ({ name, isWord: words.includes(offset), mayBeNonFinite: COMPUTED.test(name) })),
    ),
    id,
    molecule,
    element,
    type,
    typeIsWord: type >= 0 && words.includes(type),
    label: label < 0 && hasLabels ? numbered : label,
    position: AXES.map((_, axis) => names.indexOf(coordinates[axis])),
    scaled: coordinates[0]?.includes("s") ?? false,
    image,
    wrapped: isWrapped.map((wrapped, axis) => wrapped && image[axis] < 0),
    others: otherColumns(names, (offset) => taken.includes(offset) || COORDINATE.test(names[offset])),
  };
}
