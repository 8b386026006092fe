// Smooth fields on a grid in the box.

import {
  common,
  type Description,
  defineAverage,
  domainOf,
  gaussWidthOption,
  gridColumns,
  mapVectors,
  ratios,
  requireCutoff,
  required,
  type Snapshot,
  settleGrid,
  smear,
  tetrahedralityField,
  voxelSizeOption,
  withoutDoubles,
} from "@simpipe/analysis";
import { G_PER_CM3_PER_AMU_PER_A3, pickRows, unitOf, type ValuesOf, velocitiesOf } from "@simpipe/core";
import type { Grid, Table, TableColumn } from "@simpipe/tables";
import { valuesNamed, zeroFilled } from "../openmd-tables.ts";
import { molecularMasses } from "../profiles.ts";

const shared = { group: "Fields", needs: "objects", isGrid: true };
const options = { sele1: common.sele1, voxelSize: { ...voxelSizeOption, aliases: ["v"] } };
const SMEARING =
  "Each object is a Gaussian whose standard deviation is (V/N)^⅓ for the N selected in the first frame, out to three of those. The grid has a point at the lower corner of each cell, and its coordinates are the first frame's.";

function settleVoxels<O extends ValuesOf<typeof options>>(given: O, first: Snapshot, asker: string) {
  return {
    ...given,
    grid: settleGrid(first, required(given.voxelSize, "--voxelSize", asker, "the spacing of the grid")),
  };
}

function settleField(given: ValuesOf<typeof options>, first: Snapshot, asker: string) {
  const objects = withoutDoubles(first.all, first.select(given.sele1)).length;
  return { ...settleVoxels(given, first, asker), width: Math.cbrt(domainOf(first).volume / Math.max(1, objects)) };
}

function smeared(
  snapshot: Snapshot,
  { sele1, grid, width }: ReturnType<typeof settleField>,
  valuesOf: (objects: Int32Array) => Float64Array[],
) {
  const objects = withoutDoubles(snapshot.all, snapshot.select(sele1));
  return smear(snapshot, snapshot.positions(objects), valuesOf(objects), {
    counts: grid.counts,
    widthOf: () => width,
    reach: 3,
  });
}

function fieldTable(
  title: string,
  grid: Grid,
  { units }: Description,
  ...columns: readonly TableColumn[]
): Omit<Table, "notes"> {
  return { title, axes: 3, grid, columns: [...gridColumns(grid, units.length), ...columns] };
}

/** OpenMD's rows run with x fastest. */
function firstAxisFastest(table: Table): Table {
  const [nx, ny, nz] = (table.grid as Grid).counts;
  const rows = new Int32Array(nx * ny * nz).map(
    (_, n) => ((n % nx) * ny + (Math.floor(n / nx) % ny)) * nz + Math.floor(n / (nx * ny)),
  );
  return zeroFilled({
    ...table,
    columns: table.columns.map((column) => ({ ...column, values: pickRows(valuesNamed(table, column.name), rows) })),
  });
}

export const densityField = defineAverage({
  ...shared,
  name: "densityfield",
  extension: ".densityField",
  summary: "Mass density on a grid",
  definition: `g/cm³ at each point of the grid. ${SMEARING}`,
  example: "argon.ndjson --densityfield --voxelSize 4",
  openmdFiles: { "": firstAxisFastest },
  options,
  settle: (given, first) => settleField(given, first, "--densityfield"),
  measure(snapshot, settings) {
    const [masses] = smeared(snapshot, settings, (objects) => [molecularMasses(snapshot, objects, "--densityfield")]);
    const perCell = (G_PER_CM3_PER_AMU_PER_A3 * masses.length) / domainOf(snapshot).volume;
    return { density: masses.map((inCell) => inCell * perCell) };
  },
  table: ({ density }, { grid }, trajectory) =>
    fieldTable("Density field", grid, trajectory, { name: "density", unit: "g/cm³", values: density }),
});

export const velocityField = defineAverage({
  ...shared,
  isGrid: false,
  name: "velocityfield",
  extension: ".velocityField",
  summary: "Mean velocity on a grid",
  definition: `The weighted mean of the velocities at each point of the grid. ${SMEARING}`,
  example: "argon.ndjson --velocityfield --voxelSize 4",
  openmdFiles: { "": firstAxisFastest },
  options,
  settle: (given, first) => settleField(given, first, "--velocityfield"),
  measure(snapshot, settings) {
    const [weight, x, y, z] = smeared(snapshot, settings, (objects) => {
      const velocities = velocitiesOf(snapshot.all, snapshot.frame, objects);
      return [new Float64Array(objects.length).fill(1), ...[0, 1, 2].map((k) => mapVectors(velocities, (v) => v[k]))];
    });
    return { weight, x, y, z };
  },
  table({ weight, x, y, z }, { grid }, trajectory) {
    const unit = unitOf(trajectory.units, "velocity");
    return fieldTable(
      "Velocity field",
      grid,
      trajectory,
      ...[x, y, z].map((total, k) => ({ name: `v${"xyz"[k]}`, unit, values: ratios(total, weight) })),
    );
  },
});

/** Legacy VTK, in which the grid's points are listed, so that the box may be skewed. */
function asVtk(table: Table): string {
  const ordered = firstAxisFastest(table);
  const [x, y, z, q] = ["x", "y", "z", "q"].map((name) => valuesNamed(ordered, name));
  return [
    `# vtk DataFile Version 2.0\n${table.title}\nASCII\nDATASET STRUCTURED_GRID`,
    `DIMENSIONS ${table.grid?.counts.join(" ")}\nPOINTS ${q.length} float`,
    ...Array.from(x, (_, n) => [x[n], y[n], z[n]].map((value) => value.toPrecision(7)).join(" ")),
    `POINT_DATA ${q.length}\nSCALARS scalars float\nLOOKUP_TABLE default`,
    `${Array.from(q, (value) => value.toPrecision(7)).join("\n")}\n`,
  ].join("\n");
}

export const tetrahedralityVolume = defineAverage({
  ...shared,
  name: "tet_param_xyz",
  extension: ".Qxyz",
  summary: "Tetrahedral order on a grid",
  definition:
    "The mean tetrahedral order, as for --tet_param_z, with the weight exp(−d²/4w²) at a distance d up to 5w from the point, for w = --gaussWidth. x.Qxyz is a VTK file.",
  example: "water.ndjson --tet_param_xyz --sele1 'O*' --rcut 3.5 --voxelSize 3 --gaussWidth 1",
  openmdFiles: { "": asVtk },
  options: { ...options, sele2: common.sele2, rcut: common.rcut, gaussWidth: gaussWidthOption },
  settle: (given, first) => ({
    ...settleVoxels(given, first, "--tet_param_xyz"),
    rcut: requireCutoff(given.rcut, "--tet_param_xyz"),
    gaussWidth: required(
      given.gaussWidth,
      "--gaussWidth",
      "--tet_param_xyz",
      "the width over which each object is spread",
    ),
  }),
  measure: (snapshot, settings) => tetrahedralityField(snapshot, settings),
  table: ({ total, weight }, { grid }, trajectory) =>
    fieldTable("Tetrahedral order", grid, trajectory, { name: "q", values: ratios(total, weight) }),
});
