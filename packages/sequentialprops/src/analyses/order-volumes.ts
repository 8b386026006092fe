// A volume of tetrahedral order for each frame, for VMD.
import {
  common,
  cutoffOption,
  defineSettledSeries,
  gaussWidthOption,
  gridIn,
  ratios,
  requireCutoff,
  seriesTable,
  settleGrid,
  tetrahedralityField,
  voxelSizeOption,
} from "@simpipe/analysis";
import { mean, vectorAt } from "@simpipe/core";
import type { Grid } from "@simpipe/tables";

function openDx({ counts, origin, steps }: Grid, values: readonly number[]): string {
  const lines = Array.from({ length: Math.ceil(values.length / 3) }, (_, line) =>
    values
      .slice(3 * line, 3 * line + 3)
      .map((value) => value.toExponential(6))
      .join(" "),
  );
  return [
    `object 1 class gridpositions counts ${counts.join(" ")}`,
    `origin ${origin.join(" ")}`,
    ...steps.map((step) => `delta ${step.join(" ")}`),
    `object 2 class gridconnections counts ${counts.join(" ")}`,
    `object 3 class array type double rank 0 items ${values.length} data follows`,
    ...lines,
    'attribute "dep" string "positions"',
    'object "tetrahedral order" class field\n',
  ].join("\n");
}

/** Loads the volumes that lie in the working folder, and shows that of the current frame. */
function vmdScript(stem: string): string {
  const quoted = stem.replace(/[^\w.-]/g, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`);
  return `set stem "${quoted}"
set volumes [mol new]
for {set n 0} {[file exists $stem.[format %04d $n].dx]} {incr n} {
  mol addfile $stem.[format %04d $n].dx type dx waitfor all molid $volumes
}
mol representation Isosurface 0.85 0 0 0 1 1
mol addrep $volumes
proc show_volume {n} { mol modstyle 0 $::volumes Isosurface 0.85 $n 0 0 1 1 }
puts "show_volume N shows frame N, from 0 to [expr {$n - 1}]"
`;
}

export const orderVolumes = defineSettledSeries({
  name: "qsurf",
  extension: ".Qsurf",
  summary: "An OpenDX volume of tetrahedral order for each frame",
  group: "Contacts and order",
  definition:
    "The field of staticprops --tet_param_xyz for each frame, as x.0000.dx and so on beside the table, with x.vmd to load them. The table has the field's mean and range. A point with no object near has 0.",
  example: "water.ndjson --qsurf --sele1 'O*' --rcut 3.5 --gaussWidth 1.5 -o order.csv",
  needs: "object with two neighbours within --rcut",
  options: {
    sele1: common.sele1,
    sele2: common.sele2,
    rcut: cutoffOption,
    voxelSize: { ...voxelSizeOption, default: 2 },
    gaussWidth: { ...gaussWidthOption, default: 3 },
  },
  settle(options, first) {
    const { voxelSize = 2, gaussWidth = 3 } = options;
    return { ...options, gaussWidth, rcut: requireCutoff(options.rcut, "--qsurf"), grid: settleGrid(first, voxelSize) };
  },
  measure(snapshot, settings) {
    const { total, weight } = tetrahedralityField(snapshot, settings);
    const field = ratios(total, weight);
    const known = field.filter((value) => !Number.isNaN(value)).sort();
    const { origin, steps } = gridIn(snapshot, settings.grid.counts);
    const summary = known.length ? [mean(known), known[0], known[known.length - 1]] : [0, 0, 0];
    return [
      ...summary,
      snapshot.index,
      ...origin,
      ...steps.flat(),
      ...field.map((value) => (Number.isNaN(value) ? 0 : value)),
    ];
  },
  table(time, rows, _trajectory, { grid: { counts } }) {
    const volumes = rows.map(([, , , index, ...rest]) => {
      const [origin, ...steps] = [0, 1, 2, 3].map((k) => vectorAt(rest, k));
      return [`.${String(index).padStart(4, "0")}.dx`, () => openDx({ counts, origin, steps }, rest.slice(12))];
    });
    const table = seriesTable("Tetrahedral order", time, rows, [{ name: "q" }, { name: "min" }, { name: "max" }], 1);
    return { ...table, attachments: { ...Object.fromEntries(volumes), ".vmd": vmdScript } };
  },
});
