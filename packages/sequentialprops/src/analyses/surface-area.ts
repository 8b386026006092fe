// Shrake and Rupley: the share of points on each atom's sphere, widened by the probe, that no other sphere holds.
import {
  common,
  defineSeries,
  domainOf,
  forEachNeighbour,
  type Snapshot,
  seriesTable,
  vanDerWaalsRadius,
} from "@simpipe/analysis";
import { atomsOf, GOLDEN_ANGLE, kindOf, option, quote, RunError, tabulatedRadius } from "@simpipe/core";

function radiusOf({ all }: Snapshot, atom: number): number {
  const { name, element, radius } = all.topology.atomTypes[kindOf(all, atom).atomType];
  const known = vanDerWaalsRadius(element) ?? radius ?? tabulatedRadius(element);
  if (known !== undefined) return known;
  throw new RunError(`--sasa knows no radius for ${quote(name)}`, "Leave it out of --sele1, or give --topology.");
}

/** Unit vectors on a spiral, each with an equal share of the sphere. */
function evenDirections(count: number): Float64Array {
  const directions = new Float64Array(3 * count);
  for (let n = 0; n < count; n++) {
    const z = 1 - (2 * n + 1) / count;
    const across = Math.sqrt(1 - z * z);
    directions.set([across * Math.cos(n * GOLDEN_ANGLE), across * Math.sin(n * GOLDEN_ANGLE), z], 3 * n);
  }
  return directions;
}

/** Each cap is four numbers, d and h, and holds the directions u with u·d > h. */
function openShare(directions: Float64Array, caps: readonly number[]): number {
  let open = 0;
  for (let at = 0; at < directions.length; at += 3) {
    const x = directions[at];
    const y = directions[at + 1];
    const z = directions[at + 2];
    let cap = 0;
    while (cap < caps.length && x * caps[cap] + y * caps[cap + 1] + z * caps[cap + 2] <= caps[cap + 3]) cap += 4;
    if (cap === caps.length) open += 1;
  }
  return (3 * open) / directions.length;
}

function accessibleArea(snapshot: Snapshot, atoms: Int32Array, probe: number, points: number): number {
  const radii = new Float64Array(snapshot.all.count);
  for (const atom of atoms) radii[atom] = radiusOf(snapshot, atom) + probe;
  const reach = 2 * radii.reduce((a, b) => Math.max(a, b));
  if (reach > domainOf(snapshot).reach) {
    const problem = `--sasa needs a box at least ${(2 * reach).toPrecision(3)} Å wide`;
    throw new RunError(problem, "Enlarge it with simpipe transform --replicate.");
  }
  const directions = evenDirections(points);
  const shares = new Float64Array(radii.length).fill(1);
  let centre = -1;
  let caps: number[] = [];
  const moveTo = (next: number): void => {
    if (centre >= 0) shares[centre] = openShare(directions, caps);
    centre = next;
    caps = [];
  };
  // A copy, so that each pair is met from both of its ends.
  forEachNeighbour(snapshot, atoms, atoms.slice(), reach, (i, j, x, y, z, r) => {
    if (i !== centre) moveTo(i);
    if (r < radii[i] + radii[j]) caps.push(x, y, z, (radii[i] ** 2 + r * r - radii[j] ** 2) / (2 * radii[i]));
  });
  moveTo(-1);
  return atoms.reduce((total, atom) => total + 4 * Math.PI * radii[atom] ** 2 * shares[atom], 0);
}

export const surfaceArea = defineSeries({
  name: "sasa",
  summary: "Solvent-accessible surface area",
  group: "Size and shape",
  definition:
    "The surface that the centre of a --probe can reach, around the selected atoms alone, from --points on each. Radii are Bondi's for H, C, N, O, P, S, Se and the halogens, and otherwise the atom type's own, or else the element's as hydro has it (2 Å for a rare one).",
  example: "butane.ndjson --sasa --sele1 0",
  needs: "atoms",
  options: {
    sele1: common.sele1,
    probe: option.number("The solvent's radius, in Å", { default: 1.4, bounds: { min: 0 } }),
    points: option.count("Points on each atom's sphere", { default: 256 }),
  },
  measure(snapshot, { sele1, probe, points }) {
    const { all, header } = snapshot;
    if (header.units.length !== "Å")
      throw new RunError("--sasa needs lengths in Å", "Use a trajectory that states so.");
    const atoms = atomsOf(all, snapshot.select(sele1)).filter((atom) => kindOf(all, atom).mass !== 0);
    return atoms.length ? [accessibleArea(snapshot, atoms, probe, points)] : undefined;
  },
  table: (time, rows) => seriesTable("Solvent-accessible surface", time, rows, [{ name: "area", unit: "Å²" }]),
});
