// First cells that grow from seeds by the Eden model: many at random places, or one that then divides.
import { InputError, option, parseOption, type Random, subtract, sum, type Vec3, ZERO } from "@simpipe/core";
import type { Site } from "../api.ts";
import { divide } from "../division.ts";
import { neighbourhood } from "../grid.ts";
import type { Section } from "../input/section.ts";
import { MEDIUM } from "../kernel/layout.as.ts";
import type { PottsState, Rules } from "../rules.ts";

const COUNT = { whole: true, min: 0 };

interface Growth {
  /** The box that the cells stay in, from `low` to below `high`. */
  readonly low: Vec3;
  readonly high: Vec3;
  readonly steps: readonly Vec3[];
  readonly rounds: number;
}

function readGrowth(section: Section, rules: Rules): Growth {
  section.refuse("borderType");
  const { size, periodic } = rules;
  const low = section
    .child("offset")
    .under("offset")
    .vector(ZERO, (axis) => ({ ...COUNT, max: (size[axis] - 1) >> 1 }));
  const isWide = section.number("order", 1, { whole: true, min: 1, max: 2 }) === 2;
  const steps = neighbourhood({ size, periodic, hexagonal: false }, { distance: isWide ? Math.sqrt(3) : 1 });
  return { low, high: subtract(size, low), steps, rounds: section.number("growsteps", 0, COUNT) };
}

/** Returns what deals out `count` types in a random order. A bias below 1 is a type's share, and another its number of cells. */
function readDealer(section: Section, rules: Rules, count: number): (random: Random) => () => number {
  const types = section.typeList("types", rules.types);
  if (types.length === 0 || types.includes(0))
    throw new InputError(section.place, "types must list types of cells", "Name them, with commas.");
  const { text = "", place = section.place } = section.text("bias") ?? {};
  const setting = option.number("", { bounds: { min: 0 } });
  const biases = text
    ? text.split(",").map((item) => parseOption(setting, item.trim(), "bias", place) ?? 0)
    : types.map(() => 1 / types.length);
  if (biases.length !== types.length)
    throw new InputError(place, "bias and types differ in length", "Give a number for each type.");
  const counts = biases.map((bias) => Math.floor(bias < 1 || sum(biases) === 1 ? bias * count : bias));
  return (random) => {
    const left = [...counts];
    for (let i = 0; sum(left) < count; i++) left[i % left.length]++;
    return () => {
      let drawn = random.below(sum(left));
      let index = 0;
      while (drawn >= left[index]) drawn -= left[index++];
      left[index]--;
      return types[index];
    };
  };
}

function forEachInBox(
  { lattice: { grid } }: PottsState,
  low: readonly number[],
  high: readonly number[],
  visit: (site: Site, x: number, y: number, z: number) => void,
): void {
  for (let z = low[2]; z < high[2]; z++) {
    for (let y = low[1]; y < high[1]; y++) for (let x = low[0]; x < high[0]; x++) visit(grid.index(x, y, z), x, y, z);
  }
}

/** In each round, every site of medium looks at one neighbour, and joins its cell. */
function grow(state: PottsState, { low, high, steps, rounds }: Growth): void {
  const { lattice, random } = state;
  const { grid, owners, cells } = lattice;
  for (let round = 0; round < rounds; round++) {
    const joining = new Map<Site, number>();
    forEachInBox(state, low, high, (site, x, y, z) => {
      if (owners[site] !== MEDIUM) return;
      const step = steps[random.below(steps.length)];
      const owner = owners[grid.index(x + step[0], y + step[1], z + step[2])];
      if (cells.bySlot[owner]) joining.set(site, owner);
    });
    for (const [site, owner] of joining) lattice.give(site, cells.bySlot[owner]);
  }
}

export function readRandomFieldInitializer(module: Section, rules: Rules): void {
  const section = module.fixed();
  const growth = readGrowth(section, rules);
  const count = section.requiredNumber("ncells", COUNT);
  const dealer = readDealer(section, rules, count);
  rules.growers.push((state) => {
    const { lattice, random } = state;
    const deal = dealer(random);
    const free: Site[] = [];
    forEachInBox(state, growth.low, growth.high, (site) => lattice.owners[site] === MEDIUM && free.push(site));
    if (count > free.length)
      throw new InputError(section.place, `there is room for only ${free.length} cells`, "Lower ncells.");
    for (let i = 0; i < count; i++) {
      const drawn = i + random.below(free.length - i);
      lattice.give(free[drawn], lattice.cells.add(deal()));
      free[drawn] = free[i];
    }
    grow(state, growth);
  });
}

/** The blob is halved `ndiv` times over, across its long axes. */
export function readRandomBlobInitializer(module: Section, rules: Rules): void {
  const section = module.fixed();
  const { size } = rules;
  const growth = readGrowth(section, rules);
  const divisions = section.number("ndiv", 0, { ...COUNT, max: 22 });
  const dealer = readDealer(section, rules, 2 ** divisions);
  const sides = section
    .child("initBlobSize")
    .under("initBlobSize")
    .vector(ZERO, () => COUNT);
  const middle = section
    .child("blobPos")
    .under("blobPos")
    .vector([size[0] >> 1, size[1] >> 1, size[2] >> 1], (axis) => ({ ...COUNT, max: size[axis] - 1 }));
  const low = middle.map((value, axis) => Math.max(0, value - (sides[axis] >> 1)));
  const high = low.map((value, axis) => Math.min(size[axis], value + Math.max(1, sides[axis])));
  rules.growers.push((state) => {
    const { lattice, random } = state;
    const deal = dealer(random);
    const blob = [lattice.cells.add(deal())];
    forEachInBox(state, low, high, (site) => lattice.give(site, blob[0]));
    grow(state, growth);
    for (let round = 0; round < divisions; round++) {
      for (const cell of blob.filter(({ volume }) => volume > 2)) {
        const child = divide(state, cell, "long");
        child.type = rules.types[deal()].name;
        blob.push(child);
      }
    }
    // These divisions are no events of the run.
    state.events.length = 0;
  });
}
