// The two modules that keep cells in one piece. kernel/connectivity.as.ts judges the copies.
import { InputError, norm, subtract, sum } from "@simpipe/core";
import { axesOf, neighbourhood } from "../grid.ts";
import type { Section } from "../input/section.ts";
import { BY_NEIGHBOURS, BY_SEARCH, BY_SEARCH_ALWAYS, RING } from "../kernel/layout.as.ts";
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
  section.ignore("Penalty");
  terms.push(ringTerm);
}

function configureAround({ grid, heap, kernel, tables }: Lattice): void {
  const steps = neighbourhood(grid, { order: grid.hexagonal ? 1 : grid.axes.length });
  const adjacency = steps.map((step) =>
    sum(steps.map((other, k) => (Math.abs(norm(subtract(step, other)) - 1) < 1e-9 ? 2 ** k : 0))),
  );
  kernel.configure({
    aroundOffsets: tables.i32("around", grid.offsets(steps)),
    aroundAdjacency: tables.i32("adjacency", adjacency),
    aroundCount: steps.length,
    searchQueue: tables.room("queue", () => heap.i32(grid.sites + 1)),
    searchMarks: tables.room("marks", () => heap.u8(grid.length)),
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
  const search = section.flag("DoNotPrecheckConnectivity") ? BY_SEARCH_ALWAYS : BY_SEARCH;
  const connectivity = section.flag("FastAlgorithm") ? BY_NEIGHBOURS : search;
  setups.push(({ lattice }) => {
    configureAround(lattice);
    lattice.kernel.configure({ connectivity, connectivityValue });
  });
}
