// The two modules that keep cells in one piece. kernel/connectivity.as.ts judges from the sites round the target.
import { InputError, norm, subtract, sum } from "@simpipe/core";
import type { Site } from "../api.ts";
import type { LatticeCell } from "../cell.ts";
import { axesOf, neighbourhood } from "../grid.ts";
import type { Section } from "../input/section.ts";
import { BY_NEIGHBOURS, BY_SEARCH, BY_SEARCH_ALWAYS, MEDIUM, RING } from "../kernel/layout.as.ts";
import type { Lattice } from "../lattice.ts";
import type { PottsState, Rules } from "../rules.ts";
import { kernelTerm, type Term } from "../term.ts";

function ringTerm({ lattice: { grid, kernel, tables } }: PottsState): Term {
  const [u, v] = grid.axes.map((axis) => grid.stride[axis]);
  kernel.configure({ circle: tables.i32("circle", [u, u + v, v, v - u, -u, -u - v, -v, u - v]) });
  return kernelTerm(kernel, "Connectivity", RING);
}

/** A penalty on the copies that may cut a cell. */
export function readConnectivity(section: Section, { size, hexagonal, terms }: Rules): void {
  if (axesOf(size).length !== 2 || hexagonal) {
    throw new InputError(
      section.place,
      "Connectivity works only in 2D, on the square lattice",
      "Use ConnectivityGlobal.",
    );
  }
  section.written("Penalty");
  terms.push(ringTerm);
}

/** How many of the cell's sites are reached from `start`, from face to face and never through `gap`. */
function reachedFrom({ grid, owners }: Lattice, { slot }: LatticeCell, start: Site, gap?: Site): number {
  const reached = new Set([start]);
  for (const site of reached) {
    for (const offset of grid.faceOffsets) {
      if (owners[site + offset] !== slot) continue;
      const next = grid.home(site + offset);
      if (next !== gap) reached.add(next);
    }
  }
  return reached.size;
}

/** Whether a guarded cell would be in pieces, or get a hole of medium. With `sparesBroken`, one that is in pieces is free. */
function breaksCell(lattice: Lattice, value: number, sparesBroken: boolean, source: Site, target: Site): boolean {
  const { grid, owners, cells } = lattice;
  const isGuarded = (cell: LatticeCell | null, site: Site): cell is LatticeCell =>
    cell !== null && cell.value(value) !== 0 && (!sparesBroken || reachedFrom(lattice, cell, site) === cell.volume);
  const faceOf = (slot: number): number | undefined =>
    grid.faceOffsets.find((offset) => owners[target + offset] === slot);
  const gainer = cells.bySlot[owners[source]];
  const loser = cells.bySlot[owners[target]];
  if (isGuarded(gainer, source) && reachedFrom(lattice, gainer, target) !== gainer.volume + 1) return true;
  if (!isGuarded(loser, target)) return false;
  if (!gainer && faceOf(MEDIUM) === undefined) return true;
  const face = faceOf(loser.slot);
  return (face === undefined ? 0 : reachedFrom(lattice, loser, grid.home(target + face), target)) !== loser.volume - 1;
}

function configureAround({ grid, kernel, tables }: Lattice): void {
  const steps = neighbourhood(grid, { order: grid.hexagonal ? 1 : grid.axes.length });
  const adjacency = steps.map((step) =>
    sum(steps.map((other, k) => (Math.abs(norm(subtract(step, other)) - 1) < 1e-9 ? 2 ** k : 0))),
  );
  kernel.configure({
    aroundOffsets: tables.i32("around", grid.offsets(steps)),
    aroundAdjacency: tables.i32("adjacency", adjacency),
    aroundCount: steps.length,
    faceCount: grid.faces.length,
  });
}

/** A veto on the copies that cut a cell. The size of a Penalty makes no difference, unless it is 0. */
export function readConnectivityGlobal(section: Section, { types, cellValues, setups }: Rules): void {
  const penalties = section.byType("Penalty", "Type", types);
  const byType = section.byType("ConnectivityOn", "Type", types).map((entry, type) => {
    const isOn = entry.element !== undefined || penalties[type].entryNumber("Penalty") !== 0;
    return Number(entry.flagFrom("ConnectivityOn", isOn));
  });
  const connectivityValue = cellValues.push({ name: "ConnectivityGlobal.ConnectivityOn", byType }) - 1;
  const sparesBroken = !section.flag("DoNotPrecheckConnectivity");
  const search = sparesBroken ? BY_SEARCH : BY_SEARCH_ALWAYS;
  const connectivity = section.flag("FastAlgorithm") ? BY_NEIGHBOURS : search;
  setups.push(({ lattice }) => {
    configureAround(lattice);
    lattice.kernel.configure({ connectivity, connectivityValue });
    lattice.breaksCell = (source, target) => breaksCell(lattice, connectivityValue, sparesBroken, source, target);
  });
}
