// Densities in columns, against a sphere's, and of smeared charges.

import {
  axisBinOptions,
  axisOption,
  type Binning,
  binCounts,
  binningAlong,
  binsOf,
  common,
  defineAverage,
  domainOf,
  meansIn,
  ratios,
  required,
  type Snapshot,
  settleAxis,
  slabsAcross,
  sumsIn,
  vanDerWaalsRadius,
  volumesOf,
  withoutDoubles,
} from "@simpipe/analysis";
import {
  atomsOf,
  chargesOf,
  G_PER_CM3_PER_AMU_PER_A3,
  isSameColumn,
  kindOf,
  maskOf,
  option,
  pickRows,
  RunError,
  vectorAt,
} from "@simpipe/core";
import type { TableColumn } from "@simpipe/tables";
import {
  axesAcross,
  molecularMasses,
  perVolume,
  profileTable,
  requireCharges,
  settleShells,
  settleSlabs,
  shellOptions,
  slabOptions,
} from "../profiles.ts";

const group = "Profiles";

export const pipeDensity = defineAverage({
  name: "pipe_density",
  extension: ".PipeDensity",
  summary: "Mass density in columns along an axis",
  group,
  definition: "g/cm³ in columns along --axis, with --nbins_x, --nbins_y and --nbins_z bins along the other two.",
  example: "water.ndjson --pipe_density --nbins 8",
  needs: "volume",
  options: { sele1: common.sele1, ...axisBinOptions, axis: axisOption },
  settle: (options, first) => ({
    sele1: options.sele1,
    ...binningAlong(axesAcross(settleAxis(options.axis, first)), options),
  }),
  measure(snapshot, settings) {
    const objects = withoutDoubles(snapshot.all, snapshot.select(settings.sele1));
    const masses = molecularMasses(snapshot, objects, "--pipe_density");
    const bins = binsOf(snapshot, snapshot.positions(objects), settings);
    const [rows, columns] = binCounts(settings);
    return (
      bins && {
        density: ratios(
          sumsIn(bins.binOf, rows * columns, masses),
          volumesOf(bins, rows * columns),
          G_PER_CM3_PER_AMU_PER_A3,
        ),
        extents: bins.extents,
      }
    );
  },
  table: ({ density, extents }, settings, trajectory) =>
    profileTable("Density in columns", settings, extents, trajectory, {
      name: "density",
      unit: "g/cm³",
      values: density,
    }),
});

export const relativeDensity = defineAverage({
  name: "rho_r",
  extension: ".RhoR",
  summary: "Number density in shells, over that of a sphere of all the molecules",
  group,
  definition:
    "The selected objects per volume in shells around the system's centre of mass, over the density that all the system's molecules would have in a sphere of --radius.",
  example: "nanoparticle.ndjson --rho_r --radius 10 --length 12 --nrbins 12",
  needs: "mass",
  options: { sele1: common.sele1, ...shellOptions, radius: option.length("The radius of the particle of --rho_r") },
  settle: (options, first) => ({
    ...settleShells(options, first, "all"),
    radius: required(options.radius, "--radius", "--rho_r", "the particle's radius"),
  }),
  measure(snapshot, settings) {
    const { radius, nbins } = settings;
    const bins = binsOf(snapshot, snapshot.positions(snapshot.select(settings.sele1)), settings);
    const sphere = snapshot.header.dimensions === 2 ? Math.PI * radius ** 2 : (4 / 3) * Math.PI * radius ** 3;
    return (
      bins && {
        relative: ratios(
          sumsIn(bins.binOf, nbins),
          volumesOf(bins, nbins),
          sphere / new Set(snapshot.all.molecule).size,
        ),
      }
    );
  },
  table: ({ relative }, settings, trajectory) =>
    profileTable("Relative density", settings, [settings.length], trajectory, {
      name: "relative_density",
      label: "relative density",
      values: relative,
    }),
});

/** For each atom and slab, the share per volume of a Gaussian along the axis that falls in the slab's middle. */
function gaussianDensities(snapshot: Snapshot, atoms: Int32Array, widths: Float64Array, { along, nbins }: Binning) {
  const domain = domainOf(snapshot);
  const { heights, width, periodic } = slabsAcross(domain, along);
  const places = heights(snapshot.positions(atoms));
  const area = domain.volume / width;
  const densities = new Float64Array(atoms.length * nbins).map((_, k) => {
    const n = Math.floor(k / nbins);
    const apart = (((k % nbins) + 0.5) * width) / nbins - places[n];
    const nearest = periodic ? apart - width * Math.round(apart / width) : apart;
    return Math.exp(-0.5 * (nearest / widths[n]) ** 2) / (Math.sqrt(2 * Math.PI) * widths[n] * area);
  });
  return { densities, width };
}

export const smearedCharge = defineAverage({
  name: "charge_density_z",
  extension: ".ChargeDensityZ",
  summary: "Density of smeared charge along an axis, and of its fluctuation",
  group,
  definition:
    "Each atom is a Gaussian along --axis as wide as its element's van der Waals radius (Bondi's, or else its type's own), or --v_radius if it is of no element. The densities are of the charge q; of δq and δq², from the atom's own mean charge; and of Δq and Δq², from the mean of its type in the first frame. --gen_xyz also writes the last frame's atoms with their charges, those of the selection --atom_name with their mean charges.",
  example: "salt-water.ndjson --charge_density_z --sele1 'Na+ or Cl-' --nbins 20",
  needs: "atoms",
  keepsLast: ["lastPositions", "lastCharges"],
  options: {
    sele1: common.sele1,
    ...slabOptions,
    v_radius: option.length("The width of a site that is of no element", { default: 1.52 }),
    gen_xyz: option.switch("Also write an .xyz file of the last frame's charges"),
    atom_name: option.selection("The atoms that have their mean charge in that file"),
  },
  settle(options, first) {
    const { all } = first;
    const atoms = atomsOf(all, first.select(options.sele1));
    const types = Array.from(atoms, (index) => kindOf(all, index).atomType);
    const typeMeans = meansIn(
      Int32Array.from(types),
      all.topology.atomTypes.length,
      requireCharges(first, atoms, "--charge_density_z"),
    );
    const elements = types.map((type) => all.topology.atomTypes[type].element);
    const averaged = maskOf(all.count, first.select(options.atom_name ?? "none"));
    return {
      ...settleSlabs(options, first),
      atoms,
      elements,
      isAveraged: pickRows(averaged, atoms),
      firstCharges: pickRows(typeMeans, types),
      widths: Float64Array.from(
        elements,
        (element, n) =>
          vanDerWaalsRadius(element) ??
          (element === "X" ? options.v_radius : all.topology.atomTypes[types[n]].radius || options.v_radius),
      ),
    };
  },
  measure(snapshot, settings) {
    const { atoms, nbins } = settings;
    if (!isSameColumn(atomsOf(snapshot.all, snapshot.select(settings.sele1)), atoms)) {
      throw new RunError(
        `the atoms of --charge_density_z have changed at time ${snapshot.frame.time}`,
        "Select by name.",
      );
    }
    if (atoms.length === 0) return undefined;
    const charges = chargesOf(snapshot.all, snapshot.frame, atoms);
    const { densities, width } = gaussianDensities(snapshot, atoms, settings.widths, settings);
    const [ofCharge, ofSquare] = [1, 2].map((power) =>
      densities.map((density, k) => density * charges[Math.floor(k / nbins)] ** power),
    );
    return {
      densities,
      ofCharge,
      ofSquare,
      charges,
      lastCharges: charges,
      lastPositions: snapshot.positions(atoms),
      extents: [width],
    };
  },
  table(means, settings, trajectory) {
    const { densities, ofCharge, ofSquare, charges, lastCharges, lastPositions } = means;
    const { nbins, elements, isAveraged } = settings;
    const slabOf = new Int32Array(densities.length).map((_, k) => k % nbins);
    const unit = (power: string): string => `e${power} ${perVolume(trajectory)}`;
    const deviations = (name: string, from: Float64Array): TableColumn[] => {
      const at = (k: number): number => from[Math.floor(k / nbins)];
      const first = ofCharge.map((value, k) => value - at(k) * densities[k]);
      const second = ofSquare.map((value, k) =>
        Math.max(0, value - 2 * at(k) * ofCharge[k] + at(k) ** 2 * densities[k]),
      );
      return [
        { name, unit: unit(""), values: sumsIn(slabOf, nbins, first) },
        { name: `${name}_squared`, unit: unit("²"), values: sumsIn(slabOf, nbins, second) },
      ];
    };
    const xyz = (): string => {
      const rows = elements.map((element, n) =>
        [element, ...vectorAt(lastPositions, n), (isAveraged[n] ? charges : lastCharges)[n]].join(" "),
      );
      return `${rows.length}\nProperties=species:S:1:pos:R:3:charge:R:1\n${rows.join("\n")}\n`;
    };
    return {
      ...profileTable(
        "Charge density",
        settings,
        means.extents,
        trajectory,
        { name: "density", label: "charge density", unit: unit(""), values: sumsIn(slabOf, nbins, ofCharge) },
        ...deviations("from_own_mean", charges),
        ...deviations("from_first_frame", settings.firstCharges),
      ),
      attachments: settings.gen_xyz ? { ".charges.xyz": xyz } : undefined,
    };
  },
});
