// The first cells. A later one takes the sites of an earlier one.
import { add, describePlace, InputError, norm, type Random, subtract, type Vec3, warn, ZERO } from "@simpipe/core";
import { parsePif, readText } from "@simpipe/io";
import type { LatticeCell } from "../cell.ts";
import { indexOfType, type Section } from "../input/section.ts";
import { MEDIUM } from "../kernel/layout.as.ts";
import type { PottsState, Rules } from "../rules.ts";

/** Cubes on a grid, whose low corners run from `low` to below `high`. Only the lattice clips a cube. */
interface Tiling {
  readonly low: Vec3;
  readonly high: Vec3;
  includes(corner: Vec3, pitch: number): boolean;
  /** `top` is the cube's highest site. */
  typeOf(top: readonly number[], random: Random): number;
}

function* cornersOf({ low, high }: Tiling, pitch: number): Generator<Vec3> {
  for (let z = low[2]; z < high[2]; z += pitch) {
    for (let y = low[1]; y < high[1]; y += pitch) {
      for (let x = low[0]; x < high[0]; x += pitch) yield [x, y, z];
    }
  }
}

export function addTiling(region: Section, rules: Rules, tiling: Tiling): void {
  const width = region.number("Width", 1, { whole: true, min: 1 });
  const pitch = width + region.number("Gap", 0, { whole: true, min: 0 });
  rules.initializers.push(({ lattice: { grid, owners, cells }, random }) => {
    let placed = 0;
    for (const corner of cornersOf(tiling, pitch)) {
      if (!tiling.includes(corner, pitch)) continue;
      const end = corner.map((start, axis) => Math.min(start + width, grid.size[axis]));
      const top = end.map((beyond) => beyond - 1);
      const type = tiling.typeOf(top, random);
      grid.fillBox(owners, type === 0 ? MEDIUM : cells.add(type).slot, corner, end);
      placed++;
    }
    if (placed === 0) warn(`${describePlace(region.place)}: the region holds no cell.`);
  });
}

/** In the old form the module itself is the one region. Several are told apart by number, from 1. */
export function regionsOf(section: Section): Section[] {
  const regions = section.fixed().children("Region");
  if (regions.length === 0) return [section.fixed()];
  return regions.length === 1 ? regions : regions.map((region, i) => region.under(`${i + 1}`));
}

/** Each cube draws from Types. Without a list it is of TypeId 1, or with CellSortInit of 1 or 2. */
export function typeDrawer(region: Section, { types }: Rules): Tiling["typeOf"] {
  const listed = region.typeList("Types", types);
  const sorting = /^yes$/i.test(region.text("CellSortInit")?.text ?? "");
  const choices = listed.length ? listed : (sorting ? [1, 2] : [1]).map((id) => types.findIndex((t) => t.id === id));
  if (choices.includes(-1)) region.lacks("Types");
  return (_, random) => choices[random.below(choices.length)];
}

/** TopType for the cubes that reach the cutoff along an axis, and BottomType for the rest. */
function engulfment(section: Section, { types }: Rules): Tiling["typeOf"] {
  const [bottom, top] = ["BottomType", "TopType"].map((key) => section.typeList(key, types)[0] ?? section.lacks(key));
  const axis = "xyz".indexOf(section.choice("EngulfmentCoordinate", ["x", "y", "z"]));
  const cutoff = section.requiredNumber("EngulfmentCutoff");
  return (highest) => (highest[axis] >= cutoff ? top : bottom);
}

export function readUniformInitializer(section: Section, rules: Rules): void {
  const { size } = rules;
  for (const region of regionsOf(section)) {
    const corner = (name: string, fallback: Vec3): Vec3 =>
      region
        .child(name)
        .under(name)
        .vector(fallback, (axis) => ({ whole: true, min: 0, max: size[axis] }));
    const [low, high] = [corner("BoxMin", ZERO), corner("BoxMax", size)];
    addTiling(region, rules, { low, high, includes: () => true, typeOf: typeDrawer(region, rules) });
  }
}

/** A cube is placed if its low corner is nearer the centre than Radius. */
export function readBlobInitializer(section: Section, rules: Rules): void {
  const { size } = rules;
  const layers = section.fixed().child("Engulfment");
  const layered = layers.element && engulfment(layers, rules);
  for (const region of regionsOf(section)) {
    const middle: Vec3 = [size[0] >> 1, size[1] >> 1, size[2] >> 1];
    const centre = region.child("Center").under("Center").vector(middle);
    const radius = region.requiredNumber("Radius", { positive: true });
    const includes = (corner: Vec3): boolean => norm(subtract(corner, centre)) < radius;
    const drawn = typeDrawer(region, rules);
    addTiling(region, rules, { low: ZERO, high: size, includes, typeOf: layered ?? drawn });
  }
}

/** Cells are numbered from 1 as they first appear. The first line of a cell gives its type and cluster. */
function placePif({ lattice: { grid, owners, cells, rules } }: PottsState, file: string): void {
  const cellOfId = new Map<number, LatticeCell>();
  const clusterOfId = new Map<number | undefined, number>();
  for (const { cell: id, cluster, type, low, high, place } of parsePif(readText(file), file, grid.size)) {
    const typeIndex = indexOfType({ text: type, place }, rules.types);
    if (typeIndex > 0 && !cellOfId.has(id)) {
      const cell = cells.add(typeIndex, clusterOfId.get(cluster));
      cellOfId.set(id, cell);
      if (cluster !== undefined) clusterOfId.set(cluster, cell.cluster);
    }
    const cell = typeIndex > 0 ? cellOfId.get(id) : undefined;
    grid.fillBox(owners, cell?.slot ?? MEDIUM, low, add(high, [1, 1, 1]));
  }
  if (cellOfId.size === 0) throw new InputError({ file }, "it lists no cell", "Check that it is the right file.");
}

export function readPifInitializer(section: Section, { initializers }: Rules): void {
  const name = section.fixed().text("PIFName") ?? section.lacks("PIFName");
  initializers.push((state) => placePif(state, section.file(name)));
}
