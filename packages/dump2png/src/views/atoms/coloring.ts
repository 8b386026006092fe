import {
  type AtomType,
  type Frame,
  type Header,
  kindOf,
  moleculeNumbers,
  orientationOf,
  type ResidueMembers,
  residuesOf,
  rotate,
  STICKY_WATER_ATOMS,
  UNIT_VECTORS,
  UsageError,
  warn,
} from "@simpipe/core";
import {
  type Color,
  type ColorScale,
  categoryColor,
  colorScale,
  emptyRange,
  GREY,
  type Key,
  type Legend,
  rgb,
  widenRange,
} from "../../draw/index.ts";
import type { ViewSettings } from "../../view.ts";
import { elementColor } from "./elements.ts";
import { quantityNamed, type Shot, type ShownQuantity } from "./quantities.ts";

/** A way to colour the visible atoms. It sees every shot before it is asked for keys or colours. */
export interface Coloring {
  survey?(shot: Shot): void;
  keys(): Key[];
  colorsOf(shot: Shot): Uint32Array;
  /** Atoms that stand in for a site have their elements' colours, not the site's. */
  readonly byElement?: boolean;
}

type Entry = Legend["entries"][number];

/** `entriesOf` gives what the legend says of a type. The first entry has its colour. */
function byType(entriesOf: (type: AtomType, index: number, all: readonly AtomType[]) => Entry[]): Coloring {
  let types: readonly AtomType[] = [];
  const seen = new Set<number>();
  const entriesAt = (index: number): Entry[] => (index < 0 ? [] : entriesOf(types[index], index, types));
  return {
    survey({ visible: { all, shown } }) {
      types = all.topology.atomTypes;
      const isSeen = new Uint8Array(all.kinds.length);
      for (const index of shown) isSeen[all.kind[index]] = 1;
      for (const [k, kind] of all.kinds.entries()) if (isSeen[k]) seen.add(kind.atomType);
    },
    keys() {
      const named = [...seen].sort((a, b) => a - b).flatMap(entriesAt);
      const entries = [...new Map(named.map((entry) => [entry.name, entry])).values()];
      return entries.length > 1 ? [{ entries }] : [];
    },
    colorsOf({ visible: { all, shown } }) {
      const colors = all.kinds.map(({ atomType }) => entriesAt(atomType)[0]?.color ?? GREY);
      return new Uint32Array(shown).map((index) => colors[all.kind[index]]);
    },
  };
}

function byElement(showsWater: boolean): Coloring {
  const isWater = (type: AtomType): boolean => showsWater && type.sticky === true;
  const isOther = (type: AtomType): boolean => type.element === "X" && !isWater(type);
  const entriesOf = (type: AtomType, _index: number, all: readonly AtomType[]): Entry[] => {
    const others = all.filter(isOther);
    if (isOther(type)) return [{ name: type.name, color: categoryColor(others.indexOf(type)) }];
    const atoms = isWater(type) ? STICKY_WATER_ATOMS.toReversed() : [type];
    return atoms.map(({ element }) => ({ name: element, color: elementColor(element) }));
  };
  return { ...byType(entriesOf), byElement: true };
}

const byMolecule: Coloring = {
  keys: () => [],
  colorsOf({ visible: { all, shown }, frame }) {
    const molecule = moleculeNumbers(all, frame);
    return new Uint32Array(shown).map((index) => categoryColor(molecule[index]));
  },
};

function residuesShown({ visible: { all, shown } }: Shot): ResidueMembers[] {
  const { residues, residue } = residuesOf(all);
  return Array.from(shown, (index) => residues[residue[index]]);
}

/** A colour for each label, in the order in which they first appear. What has no label is grey. */
function byLabel(labelOf: (residue: ResidueMembers) => string): Coloring {
  const colors = new Map<string, Color>();
  return {
    survey(shot) {
      for (const label of residuesShown(shot).map(labelOf)) {
        if (label !== "" && !colors.has(label)) colors.set(label, categoryColor(colors.size));
      }
    },
    keys: () => (colors.size > 1 ? [{ entries: [...colors].map(([name, color]) => ({ name, color })) }] : []),
    colorsOf: (shot) => Uint32Array.from(residuesShown(shot), (residue) => colors.get(labelOf(residue)) ?? GREY),
  };
}

/** A file that names no chains, as a PSF may not, has segments in their place. */
function byChain(header: Header): Coloring {
  const { chains = [], segments = [] } = header.topology.hierarchy ?? {};
  if (chains.some(({ name }) => name !== "")) return byLabel(({ chain }) => chain);
  if (segments.some((name) => name !== "")) return byLabel(({ segment }) => segment);
  throw new UsageError("--color chain: the trajectory names no chains", "Name a structure that does with --topology.");
}

const RESIDUE_NUMBER: ShownQuantity = {
  title: "residue",
  valuesOf: (shot) => Float64Array.from(residuesShown(shot), ({ number }) => number),
};

/** Body z along the lab's x, y or z is red, green or blue, whichever way it points. */
const byAxis: Coloring = {
  keys: () => [
    { entries: ["x", "y", "z"].map((axis, k) => ({ name: `along ${axis}`, color: directionColor(UNIT_VECTORS[k]) })) },
  ],
  colorsOf: ({ frame, visible: { all, shown } }) =>
    new Uint32Array(shown).map((index) => {
      const { directional, member } = kindOf(all, index);
      return directional || member ? directionColor(rotate(orientationOf(all, frame, index), [0, 0, 1])) : GREY;
    }),
};

function directionColor(direction: readonly number[]): Color {
  const [red, green, blue] = direction.map((component) => 70 + 170 * Math.abs(component));
  return rgb(red, green, blue);
}

/** A quantity that reaches well to both sides of zero gets a diverging map with zero in its middle. */
function byQuantity({ title, unit, valuesOf }: ShownQuantity, settings: ViewSettings): Coloring {
  const seen = emptyRange();
  const scale = (): ColorScale => {
    const reach = Math.max(-seen.min, seen.max);
    const isSigned = reach > 0 && Math.min(-seen.min, seen.max) > reach / 5;
    if (!isSigned) return colorScale(seen, settings);
    return colorScale({ min: -reach, max: reach }, settings, "coolwarm");
  };
  return {
    survey: (shot) => widenRange(seen, valuesOf(shot)),
    keys() {
      if (seen.min <= seen.max) return [{ title, unit, scale: scale() }];
      warn(`no object has a known ${title}, so all are grey.`);
      return [];
    },
    colorsOf: (shot) => new Uint32Array(valuesOf(shot).map(scale().colorOf)),
  };
}

/** `frame` tells which columns there are. `showsWater`: single-site waters are drawn as molecules. */
export function coloringFor(header: Header, frame: Frame, settings: ViewSettings, showsWater: boolean): Coloring {
  const { color = "element" } = settings;
  const named = new Map<string, () => Coloring>([
    ["element", () => byElement(showsWater)],
    ["type", () => byType(({ name }, index) => [{ name, color: categoryColor(index) }])],
    ["molecule", () => byMolecule],
    ["residue", () => byQuantity(RESIDUE_NUMBER, settings)],
    ["resname", () => byLabel(({ name }) => name)],
    ["chain", () => byChain(header)],
    ["axis", () => byAxis],
  ]);
  return named.get(color)?.() ?? byQuantity(quantityNamed(color, header, frame, [...named.keys()]), settings);
}
