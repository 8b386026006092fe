// E = λ(S − S₀)² for each cluster, where S counts the faces between its sites and all others.
// A copy goes by the values of its own two cells, and the total by those of each cluster's first.
import { sum } from "@simpipe/core";
import type { Site } from "../api.ts";
import type { LatticeCell } from "../cell.ts";
import type { Section } from "../input/section.ts";
import { WALL } from "../kernel/layout.as.ts";
import type { Lattice } from "../lattice.ts";
import type { Rules } from "../rules.ts";
import type { Term } from "../term.ts";

const KEYS = ["TargetClusterSurface", "LambdaClusterSurface"];

/** As the lattice's table of clusters has it: 0 for the medium. */
function clusterOf(cell: LatticeCell | null): number {
  return cell ? cell.cluster + 1 : 0;
}

/** The faces of each cluster. They are counted anew when a cell has changed its cluster, and follow each copy otherwise. */
class ClusterFaces {
  private faces = new Map<number, number>();
  private countedAt = -1;
  private readonly lattice: Lattice;

  constructor(lattice: Lattice) {
    this.lattice = lattice;
  }

  /** What a cluster gains with a site: its foreign neighbours, less its own. */
  gain(site: Site, cluster: number): number {
    const { grid, owners, cells } = this.lattice;
    let gain = 0;
    for (const offset of grid.faceOffsets) {
      const owner = owners[site + offset];
      if (owner !== WALL) gain += cells.clusters[owner] === cluster ? -1 : 1;
    }
    return gain;
  }

  of(cluster: number): number {
    if (this.countedAt !== this.lattice.cells.regroupings) this.count();
    return this.faces.get(cluster) ?? 0;
  }

  copied(site: Site, gainer: number, loser: number): void {
    this.add(gainer, this.gain(site, gainer));
    this.add(loser, -this.gain(site, loser));
  }

  private add(cluster: number, faces: number): void {
    this.faces.set(cluster, (this.faces.get(cluster) ?? 0) + faces);
  }

  private count(): void {
    const { grid, owners, cells } = this.lattice;
    this.faces = new Map();
    this.countedAt = cells.regroupings;
    grid.forEachSite((site) => {
      const cluster = cells.clusters[owners[site]];
      // No site is in the cluster −1, so its gain counts all the neighbours.
      if (cluster > 0) this.add(cluster, (this.gain(site, -1) + this.gain(site, cluster)) / 2);
    });
  }
}

const tracked = new WeakMap<Lattice, ClusterFaces>();

function clusterTerm(lattice: Lattice, start: number, scale: number): Term {
  const faces = tracked.get(lattice) ?? new ClusterFaces(lattice);
  tracked.set(lattice, faces);
  const energy = (cell: LatticeCell, more: number): number =>
    cell.value(start + 1) *
    (scale * lattice.grid.faceArea * (faces.of(clusterOf(cell)) + more) - cell.value(start)) ** 2;
  const change = (cell: LatticeCell | null, site: Site, sign: number): number =>
    cell ? energy(cell, sign * faces.gain(site, clusterOf(cell))) - energy(cell, 0) : 0;
  return {
    name: "ClusterSurface",
    change: ({ gainer, loser, target }) =>
      gainer?.cluster === loser?.cluster ? 0 : change(gainer, target, 1) + change(loser, target, -1),
    total() {
      const firsts = new Map(
        lattice.cells
          .all()
          .toReversed()
          .map((cell) => [cell.cluster, cell]),
      );
      return sum(Array.from(firsts.values(), (cell) => energy(cell, 0)));
    },
  };
}

export function readClusterSurface(section: Section, { types, cellValues, terms, watchers }: Rules): void {
  const start = cellValues.length;
  const isGiven = KEYS.some((key) => section.written(key));
  for (const key of KEYS) {
    const value = isGiven ? section.requiredNumber(key) : section.number(key, 0);
    cellValues.push({ name: `ClusterSurface.${key}`, byType: types.map(() => value) });
  }
  const scale = section.number("ScaleClusterSurface", 1);
  terms.push(({ lattice }) => clusterTerm(lattice, start, scale));
  watchers.push(({ lattice }, { target, gainer, loser }) =>
    tracked.get(lattice)?.copied(target, clusterOf(gainer), clusterOf(loser)),
  );
}
