// Curvature keeps chains of compartments straight. For each three in a row, E = λ/R, where R is the radius of the circle
// through their centres and λ the mean of the two links'. Its links form where compartments touch, and never break.
import { cross, InputError, norm, subtract, sum, type Vec3 } from "@simpipe/core";
import type { Site } from "../api.ts";
import type { LatticeCell } from "../cell.ts";
import { neighbourhood, type Range } from "../grid.ts";
import { readModuleRange } from "../input/potts-element.ts";
import type { Section } from "../input/section.ts";
import type { Lattice } from "../lattice.ts";
import type { LatticeLink } from "../links.ts";
import type { Rules } from "../rules.ts";
import type { LatticeCopy } from "../term.ts";
import { inLinkOrder, readByPair } from "./focal-points.ts";

/** `undefined` for a cell that is gone. */
type Centres = (cell: LatticeCell) => Vec3 | undefined;

interface TypeRule {
  readonly most: number;
  readonly range: Range;
}

const present: Centres = (cell) => cell.centre;

function chainLinks({ links }: Lattice, cell: LatticeCell): LatticeLink[] {
  return links.of(cell).filter(({ kind }) => kind === "curvature");
}

/** 1/R = 2·sin(the angle at the middle) / (the distance between the ends), from the vectors to the ends. */
function curvature(left: Vec3, right: Vec3): number {
  const lengths = norm(left) * norm(right) * norm(subtract(right, left));
  return lengths === 0 ? 0 : (2 * norm(cross(left, right))) / lengths;
}

function bendAt(lattice: Lattice, middle: LatticeCell, centreOf: Centres): number {
  const centre = centreOf(middle);
  const arms = chainLinks(lattice, middle).flatMap((link) => {
    const end = centreOf(link.otherThan(middle) ?? middle);
    return centre && end ? { vector: lattice.grid.between(centre, end), lambda: link.lambda } : [];
  });
  let energy = 0;
  for (const [i, a] of arms.entries()) {
    for (const b of arms.slice(i + 1)) energy += ((a.lambda + b.lambda) / 2) * curvature(a.vector, b.vector);
  }
  return energy;
}

function centreAfter({ grid }: Lattice, { centre, volume }: LatticeCell, site: Site, sign: number): Vec3 | undefined {
  const [x, y, z] = centre.map(
    (part, axis) => (part * volume + sign * grid.unwrapped(site, axis, part)) / (volume + sign),
  );
  return volume + sign > 0 ? [x, y, z] : undefined;
}

function bendChange(lattice: Lattice, { gainer, loser, target }: LatticeCopy): number {
  const middles = new Set<LatticeCell>();
  for (const cell of [gainer, loser]) {
    for (const { cells } of cell ? chainLinks(lattice, cell) : []) for (const end of cells) if (end) middles.add(end);
  }
  const after: Centres = (cell) =>
    cell === gainer || cell === loser ? centreAfter(lattice, cell, target, cell === gainer ? 1 : -1) : cell.centre;
  return sum(Array.from(middles, (middle) => bendAt(lattice, middle, after) - bendAt(lattice, middle, present)));
}

function readTypeRule(entry: Section, rules: Rules): TypeRule {
  const most = entry.number("MaxNumberOfJunctions", entry.element ? 100 : 0, { whole: true, min: 0 });
  return { most, range: readModuleRange(entry, rules) };
}

export function readCurvature(section: Section, rules: Rules): void {
  const pairs = readByPair(section, "InternalParameters", rules, (entry) => ({
    lambda: entry.number("Lambda", 0),
    activation: entry.number("ActivationEnergy", 0),
  }));
  const entries = section.child("InternalTypeSpecificParameters").byType("Parameters", "TypeName", rules.types);
  const lacking = entries.findIndex((entry, type) => !entry.element && pairs[type].some(Boolean));
  if (lacking >= 0) {
    const problem = `Curvature has no InternalTypeSpecificParameters for ${rules.types[lacking].name}`;
    throw new InputError(section.place, problem, "Add <Parameters TypeName MaxNumberOfJunctions> there.");
  }
  const byType = entries.map((entry) => readTypeRule(entry, rules));
  const steps = byType.map(({ most, range }) => (most > 0 ? inLinkOrder(neighbourhood(rules, range)) : []));
  rules.links.curvature = {
    isLocal: false,
    springOf: (a, b) => ({ lambda: pairs[a][b]?.lambda ?? 0, targetLength: 0, maxLength: 0 }),
  };

  /** The first neighbour of the target that the gainer would link with. */
  const partnerOf = (lattice: Lattice, { gainer, target }: LatticeCopy): LatticeCell | undefined => {
    const { grid, owners, cells, links } = lattice;
    const hasRoom = (cell: LatticeCell): boolean => chainLinks(lattice, cell).length < byType[cell.typeIndex].most;
    if (!gainer || !hasRoom(gainer)) return undefined;
    for (const offset of grid.offsets(steps[gainer.typeIndex])) {
      const other = cells.bySlot[owners[target + offset]];
      if (!other || other === gainer || other.cluster !== gainer.cluster) continue;
      if (hasRoom(other) && !links.between(gainer, other, "curvature")) return other;
    }
    return undefined;
  };
  rules.terms.push(({ lattice }) => ({
    name: "Curvature",
    change(copy) {
      const partner = partnerOf(lattice, copy);
      return partner && copy.gainer
        ? (pairs[copy.gainer.typeIndex][partner.typeIndex]?.activation ?? 0)
        : bendChange(lattice, copy);
    },
    total: () => sum(lattice.cells.all().map((cell) => bendAt(lattice, cell, present))),
  }));
  rules.watchers.push(({ lattice }, copy) => {
    const partner = copy.source === copy.target ? undefined : partnerOf(lattice, copy);
    if (partner && copy.gainer) lattice.links.add("curvature", copy.gainer, partner);
  });
}
